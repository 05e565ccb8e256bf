// Where nson wraps one copy of Nest and the app runs on another, the pipeline is missing from every handler.
import 'reflect-metadata';
import { once } from 'node:events';
import { Controller, Module, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ContextCreator } from '@nestjs/core/helpers/context-creator.js';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { m, serialize } from 'nson';
import { NsonIoAdapter } from 'nson/nest/socket.io';
import { NsonTcpClient, NsonTcpServer } from 'nson/nest/tcp';
import { NsonWsAdapter } from 'nson/nest/ws';
import { firstValueFrom } from 'rxjs';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { freePort, Sample } from './support/messages.js';
import { useSocketIo } from './support/socket-io.js';

const { createContext } = ContextCreator.prototype;
const handled = vi.fn();
const TOO_HIGH = { level: 101 };

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('take') take(@MessageBody() value: Sample) {
    handled(value);
  }
}

@Controller()
class Static {
  @MessagePattern('take') take(@Payload() _value: Sample) {}
}

@Controller({ scope: Scope.REQUEST })
class Scoped {
  @MessagePattern('take') take(@Payload() value: Sample) {
    return value === undefined;
  }
}

@Module({ providers: [Gateway] })
class Live {}

function replaceCreateContext(replacement) {
  const before = ContextCreator.prototype.createContext;
  ContextCreator.prototype.createContext = replacement;
  onTestFinished(() => {
    ContextCreator.prototype.createContext = before;
  });
}

async function serve(Handlers) {
  @Module({ controllers: [Handlers] })
  class Service {}
  const address = { host: '127.0.0.1', port: await freePort() };
  const options = { strategy: new NsonTcpServer(address), logger: false, abortOnError: false };
  const app = await NestFactory.createMicroservice(Service, options);
  onTestFinished(() => app.close());
  await app.listen();
  return address;
}

test.each([NsonWsAdapter, NsonIoAdapter, NsonTcpServer])('nothing is made without createContext: %#', (Class) => {
  replaceCreateContext(undefined);
  expect(() => (Class === NsonTcpServer ? new Class({}) : new Class())).toThrow(/has no method createContext/);
});

test.each([NsonWsAdapter, NsonIoAdapter])('an adapter refuses an app of another copy of Nest: %#', (Adapter) => {
  class NestApplication {
    useWebSocketAdapter() {}
  }
  expect(() => new Adapter(new NestApplication())).toThrow(/another copy of @nestjs\/core/);
});

test('a microservice starts where createContext is wrapped', async () => {
  await expect(serve(Static)).resolves.toBeDefined();
});

describe('where the wrapping of createContext has no effect', () => {
  const { start, connect } = useSocketIo();
  beforeEach(() => {
    // The method is wrapped only once, so that must have happened before it is put back.
    new NsonWsAdapter();
    replaceCreateContext(createContext);
    handled.mockClear();
  });

  test('a microservice does not start', async () => {
    await expect(serve(Static)).rejects.toThrow(/another copy of @nestjs\/core/);
  });

  test('a request-scoped handler gets no payload', async () => {
    const client = new NsonTcpClient(await serve(Scoped));
    onTestFinished(() => client.close());
    expect(await firstValueFrom(client.send('take', TOO_HIGH))).toBe(true);
  });

  test('a ws handler gets no payload', async () => {
    const socket = new WebSocket((await start(Live, (app) => new NsonWsAdapter(app))).replace('http', 'ws'));
    onTestFinished(() => socket.terminate());
    await once(socket, 'open');
    const frame = { event: 'take', data: TOO_HIGH };
    for (const sent of [JSON.stringify(frame), serialize(m(frame))]) socket.send(sent);
    await vi.waitFor(() => expect(handled.mock.calls).toEqual([[undefined], [undefined]]), { timeout: 10_000 });
  });

  test('a socket.io handler gets no payload', async () => {
    const { socket } = await connect(await start(Live, (app) => new NsonIoAdapter(app)));
    for (const sent of [TOO_HIGH, serialize(m(TOO_HIGH))]) socket.emit('take', sent);
    await vi.waitFor(() => expect(handled.mock.calls).toEqual([[undefined], [undefined]]), { timeout: 10_000 });
  });
});
