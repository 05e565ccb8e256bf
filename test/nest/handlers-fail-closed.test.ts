// Each test changes Nest as a later release might. A method is patched once, so those that remove one come first.
import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { BaseWsExceptionFilter, WebSocketGateway } from '@nestjs/websockets';
import { NsonError } from 'nson';
import { NsonTcpServer } from 'nson/nest/tcp';
import { NsonWsAdapter } from 'nson/nest/ws';
import { of } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';

@WebSocketGateway()
class Gateway {}

@Module({ providers: [Gateway] })
class Live {}

function replace(Owner, method, replacement) {
  const before = Owner.prototype[method];
  Owner.prototype[method] = replacement;
  onTestFinished(() => {
    Owner.prototype[method] = before;
  });
}

async function listen() {
  const server = new NsonTcpServer({ host: '127.0.0.1', port: 0 });
  const error = await new Promise((resolve) => server.listen(resolve));
  await server.close();
  return error;
}

test('an adapter is not made without BaseWsExceptionFilter.catch', () => {
  replace(BaseWsExceptionFilter, 'catch', undefined);
  expect(() => new NsonWsAdapter()).toThrow(/BaseWsExceptionFilter.*catch/);
});

test.each([
  [ExecutionContextHost, 'setType'],
  [InterceptorsConsumer, 'intercept'],
])('nothing starts without a method that is patched: %#', async (Owner, method) => {
  replace(Owner, method, undefined);
  expect(() => new NsonWsAdapter()).toThrow(NsonError);
  expect(await listen()).toMatchObject({ name: 'NsonError', message: expect.stringContaining(method) });
});

test('this Nest starts', async () => {
  expect(await listen()).toBeUndefined();
});

test.each([
  [ExecutionContextHost, 'getArgs', () => []],
  [InterceptorsConsumer, 'createContext', (args, ...rest) => new ExecutionContextHost([...args], ...rest)],
])('nothing starts if a patch has no effect: %#', async (Owner, method, replacement) => {
  replace(Owner, method, replacement);
  expect(await listen()).toMatchObject({ name: 'NsonError', message: expect.stringContaining('RpcContextCreator') });
  const app = await NestFactory.create(Live, { logger: false, abortOnError: false });
  const onError = vi.fn();
  const adapter = new NsonWsAdapter(app, { onError });
  app.useWebSocketAdapter(adapter);
  // A frame that comes while the check runs waits for it.
  const [callback, send] = [vi.fn(), vi.fn((_frame, sent) => sent())];
  const frame = { target: { readyState: 1, bufferedAmount: 0, send }, data: '{"event":"a"}' };
  await adapter.bindMessageHandler(frame, new Map([['a', { callback }]]), of).forEach(() => {});
  expect([callback.mock.calls.length, send.mock.calls.length]).toEqual([0, 1]);
  expect(onError).toHaveBeenCalledWith(expect.any(NsonError), 'start-up');
  await expect(app.init().then(() => 'started')).rejects.toThrow('WsContextCreator');
});
