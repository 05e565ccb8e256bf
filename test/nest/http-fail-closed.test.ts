// Each test changes a library as a later release might.
import 'reflect-metadata';
import { Body, Controller, Post } from '@nestjs/common';
import { GuardsContextCreator } from '@nestjs/core/guards/guards-context-creator.js';
import { ContextCreator } from '@nestjs/core/helpers/context-creator.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { SwaggerModule } from '@nestjs/swagger';
import { TransformOperationExecutor } from 'class-transformer/cjs/TransformOperationExecutor.js';
import { NsonField, u8 } from 'nson';
import { NsonModule } from 'nson/nest';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startApp } from './support/app.js';

class Lamp {
  @NsonField(u8) level!: number;
}

const handled = vi.fn();

@Controller()
class Lamps {
  @Post() add(@Body() lamp: Lamp) {
    handled(lamp);
  }
}

const { createContext } = ContextCreator.prototype;

function replace(owner, method, value) {
  const before = Object.getOwnPropertyDescriptor(owner, method);
  Object.defineProperty(owner, method, { value, writable: true, configurable: true });
  onTestFinished(() => void (before ? Object.defineProperty(owner, method, before) : delete owner[method]));
}

async function expectNoStart(reason, Module = NsonModule) {
  for (const mode of ['layout', 'additive']) {
    const starting = startApp('express', { imports: [Module.forRoot({ mode })], controllers: [Lamps] });
    await expect(starting).rejects.toThrow(reason);
  }
}

test.each([
  ['ContextCreator', 'createContext', ContextCreator.prototype],
  ['SwaggerModule', 'createDocument', SwaggerModule],
])('the app does not start without %s.%s', async (name, method, owner) => {
  replace(owner, method, undefined);
  await expectNoStart(`${name} has no method ${method}`);
});

test('the app does not start if the patch does not reach the pipes', async () => {
  replace(PipesContextCreator.prototype, 'createContext', createContext);
  await expectNoStart('sets a handler up in another order');
});

test.each([GuardsContextCreator, InterceptorsContextCreator])(
  'the app does not start if the patch does not reach the guards or the interceptors: %#',
  async ({ prototype }) => {
    replace(prototype, 'createContext', createContext);
    await expectNoStart("it cannot run around this Nest's routes");
  },
);

test('no handler runs if Nest joins the pipes without concat', async () => {
  replace(PipesContextCreator.prototype, 'createContext', function (...args) {
    return [...ContextCreator.prototype.createContext.apply(this, args)];
  });
  const { postJson, logged } = await startApp('express', { controllers: [Lamps] });
  expect((await postJson('/', { level: 256 })).status).toBe(500);
  expect(logged).toEqual([expect.stringContaining('cannot run after the pipes')]);
  expect(handled).not.toHaveBeenCalled();
});

test.each([
  ['without transform', undefined, 'executor has no method transform'],
  ['with a transform that cannot be patched', () => ({}), 'cannot read the decorators'],
])("the app does not start with class-transformer's executor %s", async (_, transform, reason) => {
  replace(TransformOperationExecutor.prototype, 'transform', transform);
  Object.defineProperty(TransformOperationExecutor.prototype, 'transform', { writable: false });
  // nson loads class-transformer once, and keeps the outcome.
  vi.resetModules();
  await expectNoStart(reason, (await import('nson/nest')).NsonModule);
});
