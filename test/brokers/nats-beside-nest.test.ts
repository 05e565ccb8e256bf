import { connect, headers } from '@nats-io/transport-node';
import { Ctx, EventPattern, MessagePattern, NatsRecordBuilder, Payload, Transport } from '@nestjs/microservices';
import { NsonNatsClient, NsonNatsServer } from 'nson/nest/nats';
import { lastValueFrom, of, timeout } from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { expectEachOnce, isNest12, sidesOf, testCommon, until } from '../nest/support/beside-nest.js';
import { useBroker } from './broker.js';

const broker = useBroker('nats-server');
const at = (port: number) => ({ url: `nats://127.0.0.1:${port}` });
const transport = { Server: NsonNatsServer, Client: NsonNatsClient, at };
// Nest 11's own transport needs the older package `nats`.
const sides = sidesOf(transport, Transport.NATS, (port) => ({ servers: at(port).url })).slice(0, isNest12 ? 2 : 1);
const TOO_LARGE = 'x'.repeat(2 ** 21);

class Handlers {
  @MessagePattern('headed')
  headed(@Payload() data: number, @Ctx() context) {
    const seen = [data, context.getHeaders().values('a'), context.getHeaders().get('b')];
    return new NatsRecordBuilder(seen).setHeaders({ c: 'reply' }).build();
  }

  @MessagePattern('large')
  large() {
    return TOO_LARGE;
  }

  @MessagePattern('largeWithin')
  largeWithin() {
    return of('a', TOO_LARGE, 'b');
  }

  @MessagePattern('users.*')
  any() {
    return 'any';
  }

  @MessagePattern('users.me')
  me() {
    return 'me';
  }
}

testCommon(sides, broker.port);

test.each(['>', '*.*.sum'])('an event handler for %s takes no requests from its queue', async (pattern) => {
  const seen = [];
  class Audited {
    @EventPattern(pattern) audit(@Payload() n: number) {
      seen.push(n);
    }
    @MessagePattern('sum') sum(@Payload() n: number) {
      return n + 1;
    }
  }
  const [ours] = sides;
  for (const _ of [0, 1]) await ours.serve(Audited, broker.port(), { queue: 'workers' });
  const client = ours.client(broker.port());
  const all = Array.from({ length: 40 }, (_, n) => n);
  for (const n of all) expect(await lastValueFrom(client.send('sum', n).pipe(timeout(5000)))).toBe(n + 1);
  for (const n of all) await lastValueFrom(client.emit('a.b.sum', n));
  await vi.waitFor(() => expect(seen.sort((a, b) => a - b)).toEqual(all));
});

describe.each(sides)('$name', (side) => {
  const ask = (pattern: string) => lastValueFrom(side.client(broker.port()).send(pattern, {}));

  test("two replicas in a handler's queue handle each event and each request once", async () => {
    const shares = [[], []];
    for (const [index, share] of shares.entries()) {
      class Replica {
        @EventPattern('job', { queue: 'workers' })
        job(@Payload() { n }: { n: number }) {
          share.push(n);
        }

        @MessagePattern('double', { queue: 'workers' })
        double(@Payload() { n }: { n: number }) {
          share.push(n);
          return 2 * n;
        }
      }
      await side.serve(Replica, broker.port(), { queue: `own${index}` });
    }
    const client = side.client(broker.port());
    await expectEachOnce(shares, (n) => lastValueFrom(client.emit('job', { n })));
    await expectEachOnce(shares, async (n) => expect(await lastValueFrom(client.send('double', { n }))).toBe(2 * n));
  });

  test('records carry headers in both directions', async () => {
    await side.serve(Handlers, broker.port());
    const spy = await connect({ servers: at(broker.port()).url });
    onTestFinished(() => spy.close());
    const replies = [];
    spy.subscribe('>', { callback: (_, message) => void replies.push(message.headers?.get('c')) });
    await spy.flush();
    const own = headers();
    for (const value of ['1', '2']) own.append('a', value);
    const client = side.client(broker.port(), { headers: { a: 'client', b: 'client' } });
    const answer = await lastValueFrom(client.send('headed', new NatsRecordBuilder(7).setHeaders(own).build()));
    expect(answer).toEqual([7, ['1', '2'], 'client']);
    await until(() => expect(replies).toContain('reply'));
  });

  test('a request without a responder fails', async () => {
    await expect(ask('nobody')).rejects.toThrow(/no responders|no subscribers/);
  });

  test('a reply above max_payload fails the request', async () => {
    await side.serve(Handlers, broker.port(), { maxBytes: 2 ** 23 });
    await expect(ask('large')).rejects.toMatchObject({ status: 'error' });
  });

  test('the handler for the very subject answers before a wildcard', async () => {
    await side.serve(Handlers, broker.port());
    expect([await ask('users.me'), await ask('users.you')]).toEqual(['me', 'any']);
  });
});

test('a reply above max_payload ends a stream of them, and requests leave no subscription behind', async () => {
  await sides[0].serve(Handlers, broker.port(), { maxBytes: 2 ** 23, queue: 'all' });
  const client = sides[0].client(broker.port());
  const seen = [];
  await expect(client.send('largeWithin', {}).forEach((each) => void seen.push(each))).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
  expect(seen).toEqual(['a']);
  for (let round = 0; round < 20; round++) expect(await lastValueFrom(client.send('users.me', {}))).toBe('me');
  await until(() => expect(client.unwrap().protocol.subscriptions.size()).toBe(1));
});

test.each(sides)('$name: a listener hears that the server has reconnected', async (side) => {
  const app = await side.serve(Handlers, broker.port(), { connection: { reconnectTimeWait: 50 } });
  const seen = [];
  app.on('reconnect', (server) => seen.push(server));
  await broker.restart();
  await until(() => expect(seen).toEqual([`127.0.0.1:${broker.port()}`]));
});
