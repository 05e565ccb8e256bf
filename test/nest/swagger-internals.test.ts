// The facts about @nestjs/swagger, and those that only Swagger needs, in src/nest/host/metadata.ts.
import 'reflect-metadata';
import { Get, HttpCode, Module, Post } from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import * as swagger from '@nestjs/swagger';
import { expect, test } from 'vitest';
import { modulesOf, SWAGGER, successStatusOf } from '../../src/nest/host/metadata.js';

@swagger.ApiSchema({ name: 'Named' })
class Model {
  @swagger.ApiProperty({ description: 'text' }) shown!: string;
  @swagger.ApiHideProperty() hidden!: string;
}

class Routes {
  @Get()
  @swagger.ApiExtension('x-mark', 1)
  @swagger.ApiExtraModels(Model)
  @swagger.ApiBody({ type: Model })
  @swagger.ApiOkResponse({ type: Model })
  get() {}
  @Post() post() {}
  @Post() @HttpCode(202) accept() {}
}

const { get, post, accept } = Routes.prototype;

test("Swagger's decorators keep their data under the keys in SWAGGER", () => {
  expect(Reflect.getMetadata(SWAGGER.property, Model.prototype, 'shown')).toMatchObject({ description: 'text' });
  expect(Reflect.getMetadata(SWAGGER.properties, Model.prototype)).toEqual([':shown']);
  expect(Boolean(Reflect.getMetadata(SWAGGER.hidden, Model.prototype, 'hidden'))).toBe(process.env.NEST_MAJOR !== '11');
  expect(Reflect.getMetadata(SWAGGER.schema, Model)).toEqual([{ name: 'Named' }]);
  expect(Reflect.getMetadata(SWAGGER.extension, get)).toEqual({ 'x-mark': 1 });
  expect(Reflect.getMetadata(SWAGGER.extraModels, get)).toEqual([Model]);
  expect(Reflect.getMetadata(SWAGGER.parameters, get)).toMatchObject([{ in: 'body', type: Model }]);
  expect(Reflect.getMetadata(SWAGGER.response, get)).toMatchObject({ 200: { type: Model } });
  expect(swagger.PickType(Model, [])).toHaveProperty(SWAGGER.pluginFactory);
});

test('successStatusOf reads the method and @HttpCode', () => {
  expect([get, post, accept].map(successStatusOf)).toEqual([200, 201, 202]);
});

test('modulesOf gives the ModulesContainer that providers get', async () => {
  @Module({})
  class App {}
  const app = await NestFactory.create(App, { logger: false });
  expect(modulesOf(app)).toBe(app.get(ModulesContainer));
  await app.close();
});
