import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { MessageBody, SubscribeMessage, WebSocketGateway, WebSocketServer } from '@nestjs/websockets';
import { createAdapter } from '@socket.io/redis-adapter';
import { Redis } from 'ioredis';
import { serialize } from 'nson';
import { broadcast, NsonIoAdapter } from 'nson/nest/socket.io';
import { afterAll, expect, test } from 'vitest';
import { Sample, sample } from '../nest/support/messages.js';
import { useSocketIo } from '../nest/support/socket-io.js';
import { useBroker } from './broker.js';

const broker = useBroker('redis-server');
const connections: Redis[] = [];
afterAll(() => Promise.all(connections.map((redis) => redis.quit())));
const { start, connect } = useSocketIo();

class RedisIoAdapter extends NsonIoAdapter {
  createIOServer(port, options) {
    const [publisher, subscriber] = [0, 1].map(() => new Redis(broker.port(), '127.0.0.1'));
    connections.push(publisher, subscriber);
    return super.createIOServer(port, options).adapter(createAdapter(publisher, subscriber));
  }
}

@WebSocketGateway()
class Relay {
  @WebSocketServer() server;

  handleConnection(client) {
    if (client.conn.transport.name === 'polling') client.join('polling');
  }

  @SubscribeMessage('report')
  report(@MessageBody() value: Sample) {
    broadcast(this.server, 'all', value);
    broadcast(this.server.to('polling'), 'room', value);
    broadcast(this.server, 'end', null);
  }
}

@Module({ providers: [Relay] })
class App {}

test('two gateways behind the Redis adapter deliver one broadcast once', async () => {
  const clients = [];
  for (const _ of [0, 1]) {
    const url = await start(App, (app) => new RedisIoAdapter(app));
    for (const transport of ['websocket', 'polling']) clients.push({ transport, ...(await connect(url, transport)) });
  }
  // Its answer follows those to the subscriptions.
  await Promise.all(connections.map((redis) => redis.ping()));
  for (const [level, sender] of clients.entries()) {
    const bytes = Buffer.from(serialize(sample({ level })));
    sender.socket.emit('report', bytes);
    for (const { transport, next } of clients) {
      expect(await next()).toEqual(['all', bytes]);
      if (transport === 'polling') expect(await next()).toEqual(['room', bytes]);
      expect((await next())[0]).toBe('end');
    }
  }
});
