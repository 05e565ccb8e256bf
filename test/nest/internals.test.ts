// A failure here means that Nest has moved something that src/nest/internals.ts relies on.
import 'reflect-metadata';
import {
  Body,
  ClassSerializerInterceptor,
  Get,
  Next,
  ParseArrayPipe,
  Redirect,
  Render,
  Res,
  SerializeOptions,
  Sse,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { ApplicationConfig, Reflector } from '@nestjs/core';
import { Payload } from '@nestjs/microservices';
import { MessageBody } from '@nestjs/websockets';
import { lastValueFrom, of } from 'rxjs';
import { expect, test, vi } from 'vitest';
import * as internals from '../../src/nest/internals.js';

class Dto {}

@UsePipes(ValidationPipe)
class Host {
  @Get() @UsePipes(ParseArrayPipe) @SerializeOptions({ version: 2 }) route(
    @Body() _whole: Dto,
    @Body('name', ValidationPipe) _name: string,
  ) {}
  message(@Payload() _payload: Dto) {}
  frame(@MessageBody() _body: Dto) {}
  res(@Res() _response) {}
  next(@Next() _next) {}
  through(@Res({ passthrough: true }) _response) {}
  @Sse() sse() {}
  @Render('page') render() {}
  @Redirect('/') redirect() {}
}

test('the metadata of body and payload parameters', () => {
  const whole = { index: 0, key: undefined, declared: Dto, pipes: [] };
  const name = { index: 1, key: 'name', declared: String, pipes: [ValidationPipe] };
  expect(internals.bodyParametersOf(Host, 'route')).toEqual([name, whole]);
  expect(internals.bodyParametersOf(Host, 'message')).toEqual([whole]);
  expect(internals.bodyParametersOf(Host, 'frame')).toEqual([whole]);
});

test('the metadata of routes, pipes and serializer options', () => {
  expect([Host.prototype.route, Host.prototype.message].map(internals.isRoute)).toEqual([true, false]);
  const methods = ['route', 'through', 'res', 'next', 'sse', 'render', 'redirect'];
  expect(methods.filter((method) => internals.sendsResult(Host, method))).toEqual(['route', 'through']);
  expect(internals.boundPipesOf(Host, 'route')).toEqual([ValidationPipe, ParseArrayPipe]);
  expect(internals.serializeOptionsOf(Host, Host.prototype.route)).toEqual({ version: 2 });
  expect(internals.itemClassOf(new ParseArrayPipe({ items: Dto }))).toBe(Dto);
});

test('the lists of ApplicationConfig', () => {
  const config = new ApplicationConfig();
  const [first, own, last] = [1, 2, 3].map((id) => ({ id, intercept() {} }));
  config.useGlobalInterceptors(own);
  const guards = [1, 2].map((id) => ({ id, canActivate: () => true }));
  config.useGlobalGuards(guards[1]);
  internals.surroundRoutes(config, guards[0], first, last);
  expect(config.getGlobalGuards()).toEqual(guards);
  expect(config.getGlobalInterceptors()).toEqual([first, own, last]);
  const pipe = new ValidationPipe();
  config.useGlobalPipes(pipe);
  expect(internals.globalPipesOf(config, {})).toEqual([pipe]);
});

test('ValidationPipe.transform goes through validate and exceptionFactory', async () => {
  const pipe = new ValidationPipe({ groups: ['a'], expectedType: Dto, transformOptions: { version: 1 } });
  expect(pipe).toMatchObject({ expectedType: Dto, transformOptions: { version: 1 }, toValidate: expect.any(Function) });
  const findErrors = vi.fn(async () => [{ property: 'a', constraints: { max: 'too big' } }]);
  const judging = internals.judgeWith(pipe, internals.pipePrototype.transform, findErrors);
  await expect(judging).rejects.toMatchObject({ response: { message: ['too big'] } });
  expect(findErrors).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ groups: ['a'] }));
});

test('ValidationPipe hands validatorPackage to loadValidator', () => {
  const load = vi.spyOn(internals.pipePrototype, 'loadValidator');
  const validatorPackage = { validate: () => [] };
  new ValidationPipe({ validatorPackage });
  expect(load).toHaveBeenCalledExactlyOnceWith(validatorPackage);
  load.mockRestore();
});

test('ClassSerializerInterceptor hands getContextOptions on to transformToPlain, for each item', async () => {
  const key = Symbol();
  const serializer = Object.assign(new ClassSerializerInterceptor(new Reflector()), {
    getContextOptions: () => ({ [key]: 'seen' }),
    transformToPlain: (item, options) => [item, options[key]],
  });
  const result = await lastValueFrom(await serializer.intercept({}, { handle: () => of([1]) }));
  expect(result).toEqual([[1, 'seen']]);
});
