import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import {
  ClassSerializerInterceptor,
  Controller,
  type INestApplicationContext,
  Module,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ClientsModule, Ctx, EventPattern, MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import { Exclude } from 'class-transformer';
import { ValidateBy } from 'class-validator';
import { array, NsonField, string } from 'nson';
import { NsonBody } from 'nson/nest';
import type { NsonTcpClient } from 'nson/nest/tcp';
import { concat, firstValueFrom, lastValueFrom, map, NEVER, of, throwError, toArray } from 'rxjs';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { Account, account, freePort, Sample, sample } from './messages.js';

export interface TransportUnderTest {
  Server: new (options: never) => object;
  Client: new (options: never) => object;
  Context: new (args: never) => unknown;
  /** The options that reach a port on loopback. */
  at(port: number): object;
  /** The broker's port. Without a broker, each server takes a free one. */
  brokerPort?: () => number;
}

class Entity {
  id = 1;
  @Exclude() secret = 'hunter2';
}

function failToLookUp(when: string) {
  if (when === 'later') return Promise.reject(new Error('secret'));
  throw when === 'on purpose' ? new RpcException({ reason: 'busy' }) : new Error('secret');
}

class LookedUp {
  @NsonField(string) @ValidateBy({ name: 'lookedUp', validator: { validate: failToLookUp } }) when = '';
}

const MAX_BYTES = 100_000;
const seen: unknown[][] = [];

const addLate = {
  intercept: (_, next) => next.handle().pipe(map((first) => ({ first, late: account(), entity: new Entity() }))),
};

@Controller()
class Handlers {
  @MessagePattern('echo')
  echo(@Payload() value: Sample, @Ctx() context: unknown) {
    seen.push([value, context]);
    return value;
  }

  @MessagePattern('piped')
  @UsePipes(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }))
  piped(@Payload() value: Sample) {
    return value;
  }

  @MessagePattern('lenient')
  @UsePipes(new ValidationPipe({ groups: ['other'] }))
  lenient(@Payload() value: Sample) {
    return value.level;
  }

  @MessagePattern('batch')
  @NsonBody(array(Sample))
  batch(@Payload() values: Sample[]) {
    seen.push(values);
    return values;
  }

  @MessagePattern({ cmd: 'sum' })
  sum(@Payload('terms') terms: number[]) {
    return terms.reduce((sum, term) => sum + term);
  }

  @MessagePattern('part')
  part(@Payload('sample') value: Sample, @Payload('raw') raw: Buffer) {
    seen.push([value, raw]);
    return { raw };
  }

  @MessagePattern('several')
  several() {
    return of(1, 2, 3, 0, false, null);
  }

  @MessagePattern('nothing')
  nothing() {}

  @MessagePattern('account')
  account() {
    return account();
  }

  @MessagePattern('wrapped')
  wrapped() {
    return { accounts: [account()] };
  }

  @MessagePattern('serialized')
  @UseInterceptors(ClassSerializerInterceptor)
  serialized(@Payload() value: Sample) {
    return of(value, account());
  }

  @MessagePattern('late')
  @UseInterceptors(addLate, ClassSerializerInterceptor)
  late() {
    return account();
  }

  @MessagePattern('refuse')
  refuse() {
    return concat(
      of(1),
      throwError(() => new RpcException({ reason: 'no', who: account() })),
    );
  }

  @MessagePattern('crash')
  crash() {
    throw new Error('secret');
  }

  @MessagePattern('lookUp')
  lookUp(@Payload() _: LookedUp) {}

  @MessagePattern('lookUpPart')
  lookUpPart(@Payload('part') _: LookedUp) {}

  @MessagePattern('huge')
  huge() {
    return new Uint8Array(MAX_BYTES);
  }

  @MessagePattern('hang')
  hang() {
    seen.push(['hang']);
    return NEVER;
  }

  @EventPattern('sampled')
  sampled(@Payload() value: Sample) {
    seen.push([value]);
  }

  @EventPattern('twice')
  asSample(@Payload() value: Sample) {
    seen.push([value]);
  }

  @EventPattern('twice')
  asPlain(@Payload() value: object) {
    seen.push([value]);
  }
}

/** Forwards to a port, and can cut every connection. */
async function relayTo(port: number) {
  const sockets: Socket[] = [];
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => socket.destroy()));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    for (const socket of sockets.splice(0)) socket.destroy();
  };
  return { port: (server.address() as AddressInfo).port, cut, close: () => server.close() };
}

const until = (check: () => void) => vi.waitFor(check, { timeout: 20_000 });

/** What every transport has to do. */
export function testTransport({ Server, Client, Context, at, brokerPort }: TransportUnderTest) {
  describe.each(['standalone', 'hybrid', 'hybrid with inheritAppConfig'])('%s', (kind) => {
    const reported = [];
    let app: INestApplicationContext;
    let client: NsonTcpClient;
    let port: number;
    const ask = (pattern: unknown, data: unknown = {}, options?: object) =>
      lastValueFrom(client.send(pattern, data, options));
    const askAll = (pattern: string, data: unknown = {}) => lastValueFrom(client.send(pattern, data).pipe(toArray()));

    beforeAll(async () => {
      port = brokerPort?.() ?? (await freePort());
      @Module({
        imports: [ClientsModule.register([{ name: 'CLIENT', customClass: Client, options: at(port) }])],
        controllers: [Handlers],
      })
      class App {}
      const strategy = new Server({ ...at(port), maxBytes: MAX_BYTES, onError: (error) => reported.push(error) });
      if (kind === 'standalone') {
        app = await NestFactory.createMicroservice(App, { strategy, logger: false });
        await app.listen();
      } else {
        app = await NestFactory.create(App, { logger: false });
        app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
        app.connectMicroservice({ strategy }, { inheritAppConfig: kind !== 'hybrid' });
        await app.startAllMicroservices();
        await app.init();
      }
      client = app.get('CLIENT');
    });
    afterAll(() => app.close());
    beforeEach(() => {
      seen.length = reported.length = 0;
    });

    test('a request and its response are whole instances, with the usual context', async () => {
      expect(await ask('echo', sample(), { response: Sample })).toStrictEqual(sample());
      expect(seen).toStrictEqual([[sample(), expect.any(Context)]]);
    });

    test('the stock ValidationPipe validates and damages nothing', async () => {
      const large = sample({ raw: new Uint8Array(90_000).fill(200) });
      expect(await ask('piped', large, { response: Sample })).toStrictEqual(large);
      await expect(ask('piped', sample({ level: 101 }))).rejects.toMatchObject({ status: 'error' });
    });

    test("a pipe's own options decide what is valid", async () => {
      expect(await ask('lenient', sample({ level: 101 }))).toBe(101);
    });

    test('an explicit type', async () => {
      const samples = [sample(), sample({ level: 7 })];
      expect(await ask('batch', samples, { response: array(Sample) })).toStrictEqual(samples);
      expect(seen).toStrictEqual([samples]);
    });

    test('parts of plain data: an instance, which is validated, and bytes', async () => {
      const raw = Uint8Array.of(0, 255);
      expect(await ask('part', { sample: sample(), raw })).toStrictEqual({ raw });
      expect(seen).toStrictEqual([[sample(), Buffer.from(raw)]]);
      await expect(ask('part', { sample: sample({ level: 101 }) })).rejects.toMatchObject({
        code: 'VALIDATION_FAILED',
      });
    });

    test('a request hides what is excluded, in a class without a layout too', async () => {
      await ask('part', { sample: sample(), raw: [account(), new Entity()] });
      expect(seen[0][1]).toStrictEqual([{ name: 'ada' }, { id: 1 }]);
    });

    test('plain data, an object as the pattern, several responses and none', async () => {
      expect(await ask({ cmd: 'sum' }, { terms: [1, 2, 3] })).toBe(6);
      expect(await askAll('several')).toEqual([1, 2, 3, 0, false, null]);
      expect(await askAll('nothing')).toEqual([]);
    });

    test('an excluded field never leaves', async () => {
      expect(await ask('account')).toStrictEqual({ name: 'ada' });
      expect(await ask('account', {}, { response: Account })).toBeInstanceOf(Account);
      expect(await ask('wrapped')).toStrictEqual({ accounts: [{ name: 'ada' }] });
      expect(await askAll('serialized', sample())).toStrictEqual([{ ...sample(), tags: { a: 1 } }, { name: 'ada' }]);
    });

    test('nor does one that an interceptor adds after the serializer', async () => {
      expect(await ask('late')).toStrictEqual({ first: { name: 'ada' }, late: { name: 'ada' }, entity: { id: 1 } });
    });

    test('errors reach the caller, without what is private', async () => {
      await expect(ask('refuse')).rejects.toStrictEqual({ reason: 'no', who: { name: 'ada' } });
      await expect(ask('crash')).rejects.toStrictEqual({ status: 'error', message: 'Internal server error' });
    });

    test("a validator's own exception counts as the handler's", async () => {
      const internal = { status: 'error', message: 'Internal server error' };
      await expect(ask('lookUp', { when: 'now' })).rejects.toStrictEqual(internal);
      await expect(ask('lookUp', { when: 'later' })).rejects.toStrictEqual(internal);
      await expect(ask('lookUpPart', { part: { when: 'now' } })).rejects.toStrictEqual(internal);
      await expect(ask('lookUp', { when: 'on purpose' })).rejects.toStrictEqual({ reason: 'busy' });
    });

    test('a bad request is answered with its code and path', async () => {
      await expect(ask('echo', sample({ level: 101 }))).rejects.toMatchObject({
        code: 'VALIDATION_FAILED',
        path: 'level',
      });
      await expect(ask('echo', { level: 'high' })).rejects.toMatchObject({ code: 'TYPE_MISMATCH', path: 'level' });
      expect(seen).toEqual([]);
    });

    test('a bad event is reported, and the next is handled', async () => {
      for (const data of ['text', sample({ level: 101 }), sample()]) await lastValueFrom(client.emit('sampled', data));
      await until(() => expect(seen).toStrictEqual([[sample()]]));
      expect(reported.map(({ code }) => code)).toEqual(['TYPE_MISMATCH', 'VALIDATION_FAILED']);
    });

    test('each handler of one event gets its own type', async () => {
      client.emit('twice', sample());
      await until(() => expect(seen).toHaveLength(2));
      expect(seen.map(([value]) => value?.constructor)).toEqual(expect.arrayContaining([Sample, Object]));
    });

    test('the size limit holds in both directions', async () => {
      await expect(ask('huge')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
      await expect(ask('echo', new Uint8Array(2 ** 20))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
      reported.length = 0;
      const tooLarge = sample({ raw: new Uint8Array(MAX_BYTES) });
      await expect(ask('echo', tooLarge)).rejects.toBeDefined();
      await lastValueFrom(client.emit('sampled', tooLarge)).catch(() => {});
      await until(() => expect(reported.map(({ code }) => code)).toEqual(['LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']));
      expect(seen).toEqual([]);
      await vi.waitFor(() => ask('echo', sample()));
    });

    test('a lost connection fails the pending requests, and the next call connects anew', async () => {
      const relay = await relayTo(port);
      const relayed = new Client(at(relay.port));
      const pending = firstValueFrom(relayed.send('hang', {}));
      await until(() => expect(seen).toHaveLength(1));
      relay.cut();
      await expect(pending).rejects.toThrow('The connection was lost');
      expect(await firstValueFrom(relayed.send('account', {}))).toEqual({ name: 'ada' });
      await relayed.close();
      relay.close();
    });

    test('a closing server fails the requests that are open', async () => {
      const other = new Client(at(port));
      const pending = firstValueFrom(other.send('hang', {})).catch((error) => error);
      await until(() => expect(seen).toHaveLength(1));
      await app.close();
      app = { close() {} };
      expect(await pending).toMatchObject({ message: 'The server is closing' });
      await other.close();
    });
  });

  test('a client fails when nothing listens', async () => {
    const client = new Client(at(await freePort()));
    await expect(firstValueFrom(client.send('echo', {}))).rejects.toThrow();
    await client.close();
  });
}
