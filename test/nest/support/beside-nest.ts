import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, Ctx, MessagePattern, Payload, type Transport } from '@nestjs/microservices';
import { lastValueFrom, NEVER } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { TransportUnderTest } from './transport-suite.js';

export const isNest12 = process.env.NEST_MAJOR === '12';
export const until = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000 });

/** Our transport and Nest's own, behind one interface. `connection` holds the options of the client library. */
export function sidesOf({ Server, Client, at }: TransportUnderTest, transport: Transport, nestAt = at) {
  const side = (name: string, serverOptions, newClient) => ({
    name,
    async create(Handlers: new () => object, port: number, options = {}) {
      @Module({ controllers: [Controller()(Handlers) ?? Handlers] })
      class App {}
      const app = await NestFactory.createMicroservice(App, { ...serverOptions(port, options), logger: false });
      onTestFinished(() => app.close());
      return app;
    },
    async serve(Handlers: new () => object, port: number, options = {}) {
      const app = await this.create(Handlers, port, options);
      await app.listen();
      // Nest's own servers do not wait until the broker has their subscriptions.
      if (name === 'Nest') await sleep(300);
      return app;
    },
    client(port: number, options = {}) {
      const client = newClient(port, options);
      onTestFinished(() => client.close());
      return client;
    },
  });
  const nest = (port, { connection, ...rest }) => ({ transport, options: { ...nestAt(port), ...connection, ...rest } });
  return [
    side(
      'NSON',
      (port, options) => ({ strategy: new Server({ ...at(port), onError() {}, ...options }) }),
      (port, options) => new Client({ ...at(port), ...options }),
    ),
    side('Nest', nest, (port, options) => ClientProxyFactory.create(nest(port, options))),
  ];
}

/** Calls `send` with each of 40 numbers, and expects that the two replicas shared them and handled each once. */
export async function expectEachOnce(shares: number[][], send: (number: number) => unknown) {
  const all = Array.from({ length: 40 }, (_, number) => number);
  for (const share of shares) share.length = 0;
  for (const number of all) await send(number);
  await until(() => expect(shares.flat().length).toBeGreaterThanOrEqual(all.length));
  await sleep(200);
  expect(shares.flat().sort((a, b) => a - b)).toEqual(all);
  for (const share of shares) expect(share).not.toEqual([]);
}

/** What all transports share with those of Nest 12. Nest 11 has no dispatch hook, and shuts down gracefully on NATS only. */
export function testCommon(sides: ReturnType<typeof sidesOf>, portOf: () => number | Promise<number>, options = {}) {
  const started = [];
  class Handlers {
    @MessagePattern('traced')
    traced(@Payload() data: object, @Ctx() context) {
      return { data, metadata: context.getMetadata() };
    }

    @MessagePattern('slow')
    slow() {
      started.push('slow');
      return sleep(300, 'finished');
    }

    @MessagePattern('endless')
    endless() {
      started.push('endless');
      return NEVER;
    }
  }

  test.runIf(isNest12).each(sides)('$name: the dispatch hook sees the data, and its metadata arrives', async (side) => {
    const port = await portOf();
    await side.serve(Handlers, port, options);
    const client = side.client(port, options);
    const seen = [];
    client.setOnDispatchHook((packet) => {
      seen.push({ ...packet });
      packet.metadata = { trace: 'abc' };
    });
    expect(await lastValueFrom(client.send('traced', { n: 1 }))).toEqual({
      data: { n: 1 },
      metadata: { trace: 'abc' },
    });
    await lastValueFrom(client.emit('unheard', 2), { defaultValue: undefined });
    expect(seen).toEqual([
      { pattern: 'traced', data: { n: 1 } },
      { pattern: 'unheard', data: 2 },
    ]);
  });

  async function closeDuring(side, pattern: string, gracePeriod: number) {
    const port = await portOf();
    const app = await side.serve(Handlers, port, { gracefulShutdown: true, gracePeriod });
    started.length = 0;
    const answer = lastValueFrom(side.client(port).send(pattern, {})).catch((error) => error);
    await until(() => expect(started).toEqual([pattern]));
    await app.close();
    return answer;
  }

  test.each(isNest12 ? sides : [sides[0]])('$name: a graceful shutdown lets a handler answer', async (side) => {
    expect(await closeDuring(side, 'slow', Number.POSITIVE_INFINITY)).toBe('finished');
  });

  test('a request that outlasts the grace period fails', async () => {
    expect(await closeDuring(sides[0], 'endless', 50)).toMatchObject({ message: 'The server is closing' });
  });
}
