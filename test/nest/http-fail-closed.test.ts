// Each test takes a method away, as a later release of its library might.
import 'reflect-metadata';
import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import { TransformOperationExecutor } from 'class-transformer/cjs/TransformOperationExecutor.js';
import { NsonModule } from 'nson/nest';
import { expect, onTestFinished, test } from 'vitest';
import { startApp } from './support/app.js';

// class-transformer is loaded once, with its outcome, so it comes first.
test.each([
  ['transform', TransformOperationExecutor],
  ['transform', ValidationPipe],
  ['loadValidator', ValidationPipe],
  ['validate', ValidationPipe],
  ['toValidate', ValidationPipe],
  ['getContextOptions', ClassSerializerInterceptor],
])('the app does not start without %s: %#', async (method, { prototype, name }) => {
  const before = Object.getOwnPropertyDescriptor(prototype, method);
  delete prototype[method];
  onTestFinished(() => void Object.defineProperty(prototype, method, before));
  const owner = name === 'TransformOperationExecutor' ? 'executor' : name;
  for (const mode of ['layout', 'additive']) {
    const start = async () => startApp('express', { imports: [NsonModule.forRoot({ mode })] });
    await expect(start()).rejects.toThrow(`${owner} has no method ${method}`);
  }
});
