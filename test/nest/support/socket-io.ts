import { NestFactory } from '@nestjs/core';
import { deserialize, dynamic, toPlain } from 'nson';
import { io } from 'socket.io-client';
import { afterAll, afterEach, expect, vi } from 'vitest';

/** NSON as plain data. Anything but bytes fails. */
export const plain = (bytes) => toPlain(deserialize(dynamic, bytes));

/** Starts apps on loopback and connects real clients. Clients close after each test, and apps after the file. */
export function useSocketIo() {
  const [apps, sockets] = [[], []];
  afterEach(() => {
    for (const socket of sockets.splice(0)) socket.close();
  });
  afterAll(() => Promise.all(apps.map((app) => app.close())));

  async function start(App, adapterFor) {
    const app = await NestFactory.create(App, { logger: false, forceCloseConnections: true });
    apps.push(app.useWebSocketAdapter(adapterFor(app)));
    await app.listen(0, '127.0.0.1');
    return app.getUrl();
  }

  async function connect(url: string, transport = 'websocket') {
    const socket = io(url, { transports: [transport], forceNew: true, reconnection: false });
    const events = [];
    sockets.push(socket.onAny((event, data) => events.push([event, data])));
    await new Promise((resolve, reject) => socket.once('connect', resolve).once('connect_error', reject));
    return {
      socket,
      ask: (event, data) => socket.timeout(10_000).emitWithAck(event, data),
      async next(read = (data) => data) {
        await vi.waitFor(() => expect(events).not.toEqual([]), { timeout: 10_000, interval: 5 });
        const [event, data] = events.shift();
        return [event, read(data)];
      },
    };
  }
  return { start, connect };
}
