// A failure here means that a library has moved something that src/nest/host/ or src/nest/pipeline.ts relies on.
import 'reflect-metadata';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Header,
  Next,
  Param,
  ParseArrayPipe,
  Post,
  Query,
  Redirect,
  Render,
  Res,
  SerializeOptions,
  Sse,
  UseFilters,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { ApplicationConfig, Reflector } from '@nestjs/core';
import { ContextCreator } from '@nestjs/core/helpers/context-creator.js';
import { EventPattern, MessagePattern, Payload } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage } from '@nestjs/websockets';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform } from 'class-transformer';
import { of } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as metadata from '../../src/nest/host/metadata.js';
import * as transformer from '../../src/nest/host/transformer.js';
import { askPipe } from '../../src/nest/host/validator.js';
import { startApp } from './support/app.js';

class Dto {}
const filter = { catch() {} };

@UsePipes(ValidationPipe)
@UseInterceptors(ClassSerializerInterceptor)
@SerializeOptions({ version: 1 })
class Host {
  @Get()
  @UsePipes(ParseArrayPipe)
  @UseFilters(filter)
  @SerializeOptions({ version: 2 })
  @Header('Content-Type', 'text/csv')
  route(@Body() _whole: Dto, @Body('name', ValidationPipe) _name: string, @Query() _query: Dto, @Param() _p: Dto): Dto {
    return {};
  }
  @MessagePattern('a') message(@Payload() _payload: Dto) {}
  @EventPattern('a') event() {}
  @SubscribeMessage('a') frame(@MessageBody() _body: Dto) {}
  res(@Res() _response) {}
  next(@Next() _next) {}
  through(@Res({ passthrough: true }) _response) {}
  @Sse() sse() {}
  @Render('page') render() {}
  @Redirect('/') redirect() {}
}

const { route, message, event, frame } = Host.prototype;

test('the metadata of parameters', () => {
  const whole = { index: 0, key: undefined, declared: Dto, pipes: [] };
  const name = { index: 1, key: 'name', declared: String, pipes: [ValidationPipe] };
  expect(metadata.parametersOf(Host, 'route', 'body')).toEqual([name, whole]);
  expect(metadata.parametersOf(Host, 'route', 'query')).toEqual([{ ...whole, index: 2 }]);
  expect(metadata.parametersOf(Host, 'route', 'params')).toEqual([{ ...whole, index: 3 }]);
  expect(metadata.parametersOf(Host, 'message', 'body')).toEqual([whole]);
  expect(metadata.parametersOf(Host, 'frame', 'body')).toEqual([whole]);
});

test('the metadata of handlers and their results', () => {
  const callbacks = [route, message, event, frame, Host.prototype.res];
  expect(callbacks.filter(metadata.isRoute)).toEqual([route]);
  expect(callbacks.filter(metadata.takesPatterns)).toEqual([message, event]);
  expect(callbacks.filter(metadata.takesFrames)).toEqual([frame]);
  const uses = (...methods) => methods.map((method) => metadata.resultUseOf(Host, method));
  expect(uses('route', 'through', 'sse')).toEqual(['body', 'body', 'events']);
  expect(uses('res', 'next', 'render', 'redirect')).toEqual(Array(4).fill(undefined));
  expect([metadata.returnTypeOf(Host, 'route'), metadata.contentTypeOf(route)]).toEqual([Dto, 'text/csv']);
  expect([route, frame].map((one) => metadata.serializeOptionsOf(Host, one).version)).toEqual([2, 1]);
});

test('the pipes, filters and interceptors that are bound', () => {
  expect(metadata.boundTo(Host, 'route', 'pipes')).toEqual([ValidationPipe, ParseArrayPipe]);
  expect(metadata.boundTo(Host, 'route', 'exceptionFilters')).toEqual([filter]);
  const [config, global] = [new ApplicationConfig(), { intercept() {} }];
  config.useGlobalInterceptors(global);
  config.addGlobalRequestInterceptor({ metatype: Dto });
  expect(metadata.interceptorsOf(config, Host, 'route')).toEqual([global, Dto, ClassSerializerInterceptor]);
});

test('the protected members of ValidationPipe and ParseArrayPipe', async () => {
  const options = { groups: ['a'], transformOptions: { version: 1 }, disableErrorMessages: true };
  const items = new ParseArrayPipe({ items: Dto, ...options });
  expect(metadata.itemClassOf(items)).toBe(Dto);
  for (const pipe of [new ValidationPipe(options), items]) {
    expect(metadata.validatingPipeIn([pipe])).toMatchObject({
      validatorOptions: { groups: ['a'] },
      transformOptions: { version: 1 },
      isDetailedOutputDisabled: true,
      exceptionFactory: expect.any(Function),
    });
  }
  const validatorPackage = { validate: (_, { groups }) => groups };
  expect(await askPipe(new ValidationPipe({ ...options, validatorPackage }), new Dto())).toEqual(['a']);
});

test('the protected members of ClassSerializerInterceptor, which transforms a result at once', async () => {
  const serializer = new ClassSerializerInterceptor(new Reflector(), { groups: ['a'] });
  const context = { getHandler: () => route, getClass: () => Host };
  expect([serializer.defaultOptions, serializer.getContextOptions(context)]).toEqual([
    { groups: ['a'] },
    { version: 2 },
  ]);
  serializer.transformToPlain = (_, options) => options;
  const results = await serializer.intercept(context, { handle: () => of({}) });
  const next = vi.fn();
  results.subscribe(next);
  expect(next).toHaveBeenCalledExactlyOnceWith({ groups: ['a'], version: 2 });
});

test("createContext gives a route's pipes before its guards and interceptors, and concat joins the pipes", async () => {
  const [shared, own] = [{ transform: () => 'shared' }, { transform: () => 'own' }];
  @Controller()
  class Routes {
    @Post() @UsePipes(shared) add(@Body(own) body) {
      return body;
    }
  }
  const stock = ContextCreator.prototype.createContext;
  const concat = vi.fn(() => [{ transform: () => 'joined' }]);
  const spy = vi.spyOn(ContextCreator.prototype, 'createContext').mockImplementation(function (...args) {
    const list = stock.apply(this, args);
    return args[2] === '__pipes__' ? Object.assign(list, { concat }) : list;
  });
  onTestFinished(() => spy.mockRestore());
  const { app, postJson } = await startApp('express', { imports: [], controllers: [Routes] });
  const isOfRoute = (_, index) => spy.mock.calls[index][1] === Routes.prototype.add;
  const calls = spy.mock.calls.filter(isOfRoute);
  expect(calls.map((call) => call[2])).toEqual(['__pipes__', '__guards__', '__interceptors__', '__exceptionFilters__']);
  expect(calls[0][0]).toBe(app.get(Routes));
  const creators = spy.mock.contexts.filter(isOfRoute);
  for (const { container } of creators) expect(container.applicationConfig).toBe(app.get(ApplicationConfig));
  expect(creators[0].createConcreteContext([own])).toEqual([own]);
  expect([creators[3].getGlobalMetadata(), creators[3].getFilterInstance(filter)]).toEqual([[], filter]);
  expect(await (await postJson('/', {})).text()).toBe('joined');
  expect(concat).toHaveBeenCalledExactlyOnceWith([own]);
});

test("class-transformer's executor takes each nested object through transform, and its storage has the rules", async () => {
  class Ruled {
    @Exclude({ toPlainOnly: true }) hidden;
    @Expose({ name: 'other' }) named;
    @Transform(({ value }) => `${value}!`, { toPlainOnly: true }) masked;
  }
  const { INWARD, OUTWARD } = transformer;
  await transformer.loadTransformer();
  const part = {};
  transformer.guides.set(part, { transform: ({ executor }) => executor.transformationType });
  expect(plainToInstance(Dto, { parts: [part] })).toEqual({ parts: [INWARD] });
  expect(instanceToPlain({ parts: [part] })).toEqual({ parts: [OUTWARD] });
  expect(transformer.ruledKeys(Ruled).sort()).toEqual(['hidden', 'masked', 'named']);
  expect([INWARD, OUTWARD].map((way) => transformer.excludedKeys(Ruled, way))).toEqual([[], ['hidden']]);
  expect([INWARD, OUTWARD].map((way) => transformer.transformsOf(Ruled, 'masked', way).length)).toEqual([0, 1]);
  expect([transformer.exposedKeys(Ruled, OUTWARD), transformer.exposedName(Ruled, 'named')]).toEqual([
    ['named'],
    'other',
  ]);
  const executor = transformer.executorFor(OUTWARD, {});
  expect(executor.getKeys(Ruled, { hidden: 1, masked: 1 }, false)).toEqual(['masked', 'named']);
  expect(executor.applyCustomTransformations('a', Ruled, 'masked', {}, OUTWARD)).toBe('a!');
});
