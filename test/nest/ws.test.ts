import { on, once } from 'node:events';
import {
  ClassSerializerInterceptor,
  type INestApplication,
  Module,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ConnectedSocket,
  MessageBody,
  SubscribeMessage,
  WebSocketGateway,
  WebSocketServer,
  WsException,
} from '@nestjs/websockets';
import { deserialize, dynamic, m, serialize, string, struct, toPlain } from 'nson';
import { broadcast, NsonWsAdapter, push } from 'nson/nest/ws';
import { of } from 'rxjs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Account, account, Sample, sample } from './support/messages.js';

@WebSocketGateway()
class Gateway {
  @WebSocketServer() server;

  @SubscribeMessage('echo')
  @UsePipes(new ValidationPipe({ transform: true, whitelist: true }))
  echo(@MessageBody() value: Sample) {
    return value;
  }

  @SubscribeMessage('level')
  level(_client: unknown, value: Sample) {
    return { event: 'leveled', data: value.level };
  }

  @SubscribeMessage('save')
  save(@MessageBody() { name, password }: Account) {
    return `${name} ${password}`;
  }

  @SubscribeMessage('accounts')
  @UseInterceptors(ClassSerializerInterceptor)
  accounts() {
    return of(account(), { event: 'named', data: account() }, { event: 'sample', data: sample() });
  }

  @SubscribeMessage('tell')
  tell(@ConnectedSocket() client) {
    push(client, 'you', account());
    broadcast(this.server, 'all', [account()]);
  }

  @SubscribeMessage('unsendable')
  unsendable() {
    return sample({ level: -1 });
  }

  @SubscribeMessage('forbidden')
  forbidden() {
    throw new WsException('Not for you');
  }
}

@WebSocketGateway()
class SamePath {
  @SubscribeMessage('ping')
  ping() {
    return 'pong';
  }
}

@Module({ providers: [Gateway, SamePath] })
class App {}

let app: INestApplication;
beforeAll(async () => {
  app = await NestFactory.create(App, { logger: false });
  app.useWebSocketAdapter(new NsonWsAdapter(app, { maxBytes: 100_000 }));
  await app.listen(0, '127.0.0.1');
});
afterAll(() => app.close());

async function open() {
  const socket = new WebSocket((await app.getUrl()).replace('http', 'ws'));
  const frames = on(socket, 'message');
  await once(socket, 'open');
  const raw = async () => (await frames.next()).value;
  const next = async () => toPlain(deserialize(dynamic, (await raw())[0]));
  const send = (event: string, data?: unknown) => socket.send(serialize(m({ event, data })));
  return { socket, raw, next, send };
}

test('a frame that the core builds comes back byte for byte, under the stock ValidationPipe', async () => {
  const { socket, raw } = await open();
  const type = struct({ event: string, data: Sample });
  const frame = { event: 'echo', data: sample({ raw: new Uint8Array(90_000).fill(200) }) };
  for (const document of [false, true]) {
    socket.send(serialize(frame, { type, document }));
    const [bytes, isBinary] = await raw();
    expect([bytes.equals(serialize(frame, { type })), isBinary]).toEqual([true, true]);
  }
});

test('text frames are JSON, as before', async () => {
  const { socket, raw } = await open();
  socket.send(JSON.stringify({ event: 'level', data: { level: 5 } }));
  const [bytes, isBinary] = await raw();
  expect([String(bytes), isBinary]).toEqual(['{"event":"leveled","data":5}', false]);
});

test('results may name their event, and hide what is excluded', async () => {
  const { send, next } = await open();
  send('accounts');
  expect(await next()).toStrictEqual({ event: 'accounts', data: { name: 'ada' } });
  expect(await next()).toStrictEqual({ event: 'named', data: { name: 'ada' } });
  expect(await next()).toStrictEqual({ event: 'sample', data: { ...sample(), tags: { a: 1 } } });
});

test('push reaches one client, and broadcast all', async () => {
  const [teller, other] = [await open(), await open()];
  teller.send('tell');
  expect(await teller.next()).toStrictEqual({ event: 'you', data: { name: 'ada' } });
  for (const { next } of [teller, other]) expect(await next()).toStrictEqual({ event: 'all', data: [{ name: 'ada' }] });
});

test.each([
  ['TRUNCATED', serialize(m({ event: 'level', data: sample() })).subarray(0, 30)],
  ['TRUNCATED', new Uint8Array()],
  ['MISSING_FIELD', serialize(m({ data: 1 }))],
  ['TYPE_MISMATCH', serialize(m({ event: 'level', data: 'text' }))],
  ['VALIDATION_FAILED', serialize(m({ event: 'level', data: sample({ level: 101 }) }))],
])('a bad frame is reported once, to its sender alone: %s', async (code, frame) => {
  const [sender, other] = [await open(), await open()];
  sender.socket.send(frame);
  expect(await sender.next()).toMatchObject({ event: 'exception', data: { status: 'error', code } });
  for (const { send, next } of [sender, other]) {
    send('ping');
    expect(await next()).toEqual({ event: 'ping', data: 'pong' });
  }
});

test.each([
  ['unsendable', 'Internal server error'],
  ['forbidden', 'Not for you'],
])('a failure of the handler %s is a binary frame too', async (event, message) => {
  const { send, next } = await open();
  send(event);
  expect(await next()).toMatchObject({ event: 'exception', data: { message } });
  send('ping');
  expect(await next()).toEqual({ event: 'ping', data: 'pong' });
});

test("a ValidationPipe's refusal reaches the sender", async () => {
  const { send, next } = await open();
  send('echo', sample({ level: 101 }));
  expect(await next()).toMatchObject({ event: 'exception', data: { message: 'level must not be greater than 100' } });
});

test('a frame over the limit closes that connection only', async () => {
  const [sender, other] = [await open(), await open()];
  sender.send('echo', new Uint8Array(100_000));
  expect((await once(sender.socket, 'close'))[0]).toBe(1009);
  other.send('ping');
  expect(await other.next()).toEqual({ event: 'ping', data: 'pong' });
});

test('a binary frame cannot set a hidden field', async () => {
  const { send, next } = await open();
  send('save', { name: 'eve', password: 'chosen' });
  expect(await next()).toEqual({ event: 'save', data: 'eve undefined' });
});

test('a field that whitelist would strip is reported at start-up', async () => {
  @WebSocketGateway({ path: '/one' })
  class Accounts {
    @SubscribeMessage('save') save(@MessageBody(new ValidationPipe({ whitelist: true })) _account: Account) {}
  }
  @Module({ providers: [Accounts, Gateway] })
  class Stripping {}

  const onError = vi.fn();
  const stripping = await NestFactory.create(Stripping, { logger: false });
  await stripping.useWebSocketAdapter(new NsonWsAdapter(stripping, { onError })).listen(0, '127.0.0.1');
  await stripping.close();
  const message = expect.stringMatching(/Accounts.save: whitelist would strip Account.name, .*@Allow\(\).*@Exclude/);
  expect(onError.mock.calls).toMatchObject([[{ message }, 'start-up']]);
});
