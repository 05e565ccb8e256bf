import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Ctx, EventPattern, Payload, RedisContext, Transport } from '@nestjs/microservices';
import { Redis } from 'ioredis';
import { serialize } from 'nson';
import { NsonRedisClient, NsonRedisServer } from 'nson/nest/redis';
import { expect, test, vi } from 'vitest';
import { isNest12, sidesOf, testCommon } from '../nest/support/beside-nest.js';
import { freePort, Sample, sample } from '../nest/support/messages.js';
import { testTransport } from '../nest/support/transport-suite.js';
import { useBroker } from './broker.js';
import { testRestart } from './restart.js';

const broker = useBroker('redis-server');
const at = (port: number) => ({ url: `redis://127.0.0.1:${port}` });
const transport = { Server: NsonRedisServer, Client: NsonRedisClient, Context: RedisContext, at };

testTransport({ ...transport, brokerPort: broker.port });
testRestart(transport, broker);

const sides = sidesOf(transport, Transport.REDIS, (port) => ({ host: '127.0.0.1', port }));
testCommon(sides, broker.port);

// Nest 11's own server throws when it is closed after that.
test.each(isNest12 ? sides : [sides[0]])(
  '$name: listen fails when Redis is down, and a listener is told which connection did',
  async (side) => {
    const app = await side.create(class {}, await freePort());
    const seen = new Set();
    app.on('error', (which) => seen.add(which));
    await expect(app.listen()).rejects.toThrow();
    expect(['pub', 'sub']).toContain([...seen][0]);
  },
);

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
