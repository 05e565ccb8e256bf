import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { EventPattern, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { m, serialize } from 'nson';
import { NsonTcpClient, NsonTcpServer } from 'nson/nest/tcp';
import { lastValueFrom, Observable } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { sidesOf, until } from './support/beside-nest.js';
import { freePort } from './support/messages.js';

const at = (port: number) => ({ host: '127.0.0.1', port });
const [side] = sidesOf({ Server: NsonTcpServer, Client: NsonTcpClient, at }, Transport.TCP);
const numbers = (length: number) => Array.from({ length }, (_, number) => number);
const request = (id: number, pattern = 'request') => serialize(m({ pattern, id, data: id }));
const event = (data: unknown) => serialize(m({ pattern: 'event', data }));

/** A server whose handlers run until `release` is called, and a plain socket to it. */
async function start(options = {}) {
  const state = { started: [], running: 0, most: 0, streams: 0, errors: [] };
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  async function work(data: unknown) {
    state.started.push(data);
    state.most = Math.max(state.most, ++state.running);
    await released;
    state.running--;
    return data;
  }
  class Handlers {
    @MessagePattern('request') request(@Payload() data: unknown) {
      return work(data);
    }
    @EventPattern('event') event(@Payload() data: unknown) {
      return work(data);
    }
    @MessagePattern('large') large() {
      state.started.push('large');
      return new Uint8Array(1e6);
    }
    @MessagePattern('stream') stream() {
      return new Observable(() => {
        state.streams++;
        return () => state.streams--;
      });
    }
  }
  const port = await freePort();
  const app = await side.serve(Handlers, port, { onError: (error) => state.errors.push(error), ...options });
  const socket = connect(at(port)).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const stalled = (limit: string) =>
    until(() =>
      expect(state.errors).toMatchObject([{ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(limit) }]),
    );
  return { state, release, app, port, socket, stalled };
}

test.each([
  ['requests', request],
  ['events', event],
])('1,000 %s of a connection run at a time, and the others wait in order', async (_, message) => {
  const { state, release, socket, port } = await start();
  socket.resume().write(Buffer.concat(numbers(5000).map((number) => message(number))));
  await until(() => expect(state.running).toBeGreaterThanOrEqual(1000));
  const other = lastValueFrom(side.client(port).send('large', {}));
  expect(await other).toHaveLength(1e6);
  release();
  await until(() => expect(state.started.filter((each) => each !== 'large')).toEqual(numbers(5000)));
  expect(state.most).toBe(1000);
});

test('0 lifts the limit', async () => {
  const { state, socket } = await start({ maxConcurrentMessages: 0 });
  socket.write(Buffer.concat(numbers(1500).map(event)));
  await until(() => expect(state.running).toBe(1500));
});

test('events that wait are handled after their sender has left', async () => {
  const { state, release, socket } = await start({ maxConcurrentMessages: 2 });
  await once(socket.resume().end(Buffer.concat(numbers(50).map(event))), 'close');
  release();
  await until(() => expect(state.started).toEqual(numbers(50)));
  expect([state.most, state.errors]).toEqual([2, []]);
});

test('a graceful shutdown answers the requests that wait', async () => {
  const { state, release, app, port } = await start({ maxConcurrentMessages: 1, gracefulShutdown: true });
  const client = side.client(port);
  await client.connect();
  const answers = Promise.all(numbers(5).map((number) => lastValueFrom(client.send('request', number))));
  await until(() => expect(state.running).toBe(1));
  const closed = app.close();
  await sleep(50);
  release();
  expect(await answers).toEqual(numbers(5));
  await closed;
});

test('streams end when a peer leaves while its messages wait', async () => {
  const { state, socket } = await start({ maxConcurrentMessages: 3 });
  socket.write(Buffer.concat(numbers(20_000).map((id) => request(id, 'stream'))));
  await until(() => expect(state.streams).toBe(3));
  socket.end();
  await until(() => expect(state.streams).toBe(0));
});

test('reading stops when 16 MiB wait, and goes on when handlers finish', async () => {
  const { state, release, socket } = await start({ maxConcurrentMessages: 1 });
  for (const _ of numbers(60)) socket.write(event(new Uint8Array(1e6)));
  await sleep(500);
  expect(socket.writableLength).toBeGreaterThan(0);
  release();
  await until(() => expect(state.started).toHaveLength(60));
});

test('a connection whose handlers never finish is closed once reading has stopped', async () => {
  const { socket, stalled } = await start({ maxConcurrentMessages: 1, drainTimeout: 50 });
  for (const _ of numbers(20)) socket.write(event(new Uint8Array(1e6)));
  await stalled('drainTimeout');
});

test('a peer that reads no replies gets no more handled, and is disconnected', async () => {
  const { state, socket, stalled } = await start({ maxConcurrentMessages: 2, drainTimeout: 200 });
  socket.write(Buffer.concat(numbers(200).map((id) => request(id, 'large'))));
  await stalled('drainTimeout');
  expect(state.started.length).toBeLessThan(60);
});

test.each([2, 12])('a peer that is silent after %i bytes of a message is disconnected', async (length) => {
  const { socket, stalled } = await start({ incompleteMessageTimeout: 50 });
  socket.resume().write(event(1).subarray(0, length));
  await once(socket, 'close');
  await stalled('incompleteMessageTimeout');
});

test('a peer that keeps sending one message slowly is disconnected', async () => {
  const { socket, stalled } = await start({ messageReceiveTimeout: 100 });
  socket.resume();
  for (const byte of event(new Uint8Array(1e5))) {
    if (socket.destroyed) break;
    await sleep(5, socket.write(Uint8Array.of(byte)));
  }
  await stalled('messageReceiveTimeout');
});

test('no timeout counts while a connection is idle or its messages wait', async () => {
  const timeouts = { incompleteMessageTimeout: 50, messageReceiveTimeout: 50, drainTimeout: 50 };
  const { state, release, socket } = await start({ ...timeouts, maxConcurrentMessages: 1 });
  socket.write(Buffer.concat([event(0), event(1)]));
  await sleep(200);
  release();
  await sleep(200);
  socket.write(event(2));
  await until(() => expect(state.started).toEqual([0, 1, 2]));
  expect(state.errors).toEqual([]);
});

test('a message that is cut off by the end of the connection is reported', async () => {
  const { state, socket } = await start();
  socket.end(event(1).subarray(0, 12));
  await until(() => expect(state.errors).toMatchObject([{ code: 'TRUNCATED' }]));
});

test('a client gives up on a server that is silent within a reply', async () => {
  const server = createServer((socket) => socket.resume().write(event(1).subarray(0, 12)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const client = side.client(server.address().port, { incompleteMessageTimeout: 200 });
  await expect(lastValueFrom(client.send('request', 1))).rejects.toMatchObject({ cause: { code: 'LIMIT_EXCEEDED' } });
});

test('an unknown option and a limit that is no number are refused', () => {
  expect(() => new NsonTcpServer({ ...at(0), maxBufferSize: 1 })).toThrow(/"maxBufferSize" is not an option/);
  expect(() => new NsonTcpClient({ ...at(0), drainTimeout: 1 })).toThrow(/"drainTimeout" is not an option/);
  expect(() => new NsonTcpServer({ ...at(0), maxConcurrentMessages: Number.NaN })).toThrow(/must be a number/);
});
