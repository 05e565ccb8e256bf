import 'reflect-metadata';
import { once } from 'node:events';
import { get } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Module } from '@nestjs/common';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { binary, m, NsonField, serialize } from 'nson';
import { broadcast, NsonIoAdapter, push } from 'nson/nest/socket.io';
import type { Socket } from 'socket.io';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { until } from './support/beside-nest.js';
import { useSocketIo } from './support/socket-io.js';

class Page {
  @NsonField(binary) data = new Uint8Array(1e6);
}

/** Pages that add up to more than the limit and the buffers of the operating system. */
const PAGES = 100;
let peer: Socket;

@WebSocketGateway({ namespace: 'live' })
class Live {
  handleConnection(client) {
    peer = client;
  }

  @SubscribeMessage('ack')
  ack() {
    return new Page();
  }

  @SubscribeMessage('result')
  result() {
    return { event: 'page', data: new Page() };
  }
}

@Module({ providers: [Live] })
class App {}

const { start, connect } = useSocketIo();
let url: string;
beforeAll(async () => {
  url = await start(App, (app) => new NsonIoAdapter(app));
});

describe.each(['websocket', 'polling'])('%s', (transport) => {
  test.each([
    ['acknowledgements', (socket) => socket.emit('ack', serialize(m({})), () => {})],
    ['results', (socket) => socket.emit('result', serialize(m({})))],
    ['push', () => push(peer, 'page', new Page())],
    ['broadcast', () => broadcast(peer.nsp, 'page', new Page())],
    ["socket.io's own broadcast of text", () => peer.nsp.emit('page', 'x'.repeat(1e6))],
  ])('a client that reads nothing is disconnected: %s', async (_, send) => {
    const { socket } = await connect(`${url}/live`, transport);
    const own = socket.io.engine.transport;
    if (transport === 'websocket') own.ws.pause();
    else own.doPoll = () => {};
    const [slow, raw] = [peer, peer.conn.transport.socket];
    const left = once(slow, 'disconnect');
    for (let count = 0; count < PAGES; count++) await nextTurn(send(socket));
    expect((await left)[0]).toBe('forced close');
    if (raw) await until(() => expect(raw.readyState).toBe(raw.CLOSED));
    own.ws?.terminate();
  });

  test('a client that reads stays connected', async () => {
    const { socket, ask } = await connect(`${url}/live`, transport);
    socket.offAny();
    for (let count = 0; count < PAGES; count++)
      expect((await ask('ack', serialize(m({})))).length).toBeGreaterThan(1e6);
    expect(peer.connected).toBe(true);
  });
});

test('a client that polls and reads no response is disconnected', async () => {
  const endpoint = `${url}/socket.io/?EIO=4&transport=polling`;
  const { sid } = JSON.parse((await (await fetch(endpoint)).text()).slice(1));
  peer = undefined;
  await fetch(`${endpoint}&sid=${sid}`, { method: 'POST', body: '40/live,' });
  await until(() => expect(peer).toBeDefined());
  for (let round = 0; round < 12 && peer.connected; round++) {
    for (let count = 0; count < 10; count++) push(peer, 'page', new Page());
    const poll = get(`${endpoint}&sid=${sid}`, { agent: false }).on('error', () => {});
    onTestFinished(() => void poll.destroy());
    await once(poll, 'response');
  }
  expect(peer.connected).toBe(false);
});
