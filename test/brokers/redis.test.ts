import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Ctx, EventPattern, Payload, RedisContext } from '@nestjs/microservices';
import { Redis } from 'ioredis';
import { serialize } from 'nson';
import { NsonRedisClient, NsonRedisServer } from 'nson/nest/redis';
import { expect, test, vi } from 'vitest';
import { Sample, sample } from '../nest/support/messages.js';
import { testTransport } from '../nest/support/transport-suite.js';
import { useBroker } from './broker.js';
import { testRestart } from './restart.js';

const broker = useBroker('redis-server');
const at = (port: number) => ({ url: `redis://127.0.0.1:${port}` });
const transport = { Server: NsonRedisServer, Client: NsonRedisClient, Context: RedisContext, at };

testTransport({ ...transport, brokerPort: broker.port });
testRestart(transport, broker);

test('a bare message reaches a handler through a glob', async () => {
  const seen = [];
  @Controller()
  class Sensors {
    @EventPattern('sensors:*')
    take(@Payload() value: Sample, @Ctx() context: RedisContext) {
      seen.push([value, context.getChannel()]);
    }
  }
  @Module({ controllers: [Sensors] })
  class App {}
  const strategy = new NsonRedisServer({ ...at(broker.port()), wildcards: true });
  const app = await NestFactory.createMicroservice(App, { strategy, logger: false });
  await app.listen();
  const redis = new Redis(at(broker.port()).url);
  await redis.publish('sensors:a', Buffer.from(serialize(sample())));
  await vi.waitFor(() => expect(seen).toStrictEqual([[sample(), 'sensors:a']]), { timeout: 20_000 });
  await Promise.all([redis.quit(), app.close()]);
});
