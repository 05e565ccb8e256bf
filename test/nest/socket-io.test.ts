import 'reflect-metadata';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import {
  Catch,
  ClassSerializerInterceptor,
  Module,
  SerializeOptions,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { IoAdapter } from '@nestjs/platform-socket.io';
import {
  Ack,
  BaseWsExceptionFilter,
  ConnectedSocket,
  MessageBody,
  SubscribeMessage,
  WebSocketGateway,
  WebSocketServer,
  WsException,
} from '@nestjs/websockets';
import { Exclude, Expose } from 'class-transformer';
import { Allow } from 'class-validator';
import { array, deserialize, m, NsonField, serialize, string, struct, u8 } from 'nson';
import { NsonBody, NsonResponse } from 'nson/nest';
import { broadcast, NsonIoAdapter, push } from 'nson/nest/socket.io';
import { map, Observable, of, throwError } from 'rxjs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { account, Sample, sample } from './support/messages.js';
import { plain, useSocketIo } from './support/socket-io.js';

class Member {
  @NsonField(string) @Allow() name = 'ada';
  @NsonField(string, { optional: true }) @Exclude() @Allow() role = 'user';
  @NsonField(u8, { optional: true }) @Expose({ groups: ['staff'] }) @Allow() rank = 1;
}

@Catch()
class Acknowledging {
  catch(error, host) {
    host.getArgByIndex(2)({ refused: error.message });
  }
}

@Catch()
class Extending extends BaseWsExceptionFilter {}

const Receipt = struct({ size: u8 });
const strict = new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true });
const lowOnly = { canActivate: (context) => context.switchToWs().getData().level < 50 };
const wrapping = { intercept: (_context, next) => next.handle().pipe(map((data) => ({ wrapped: data }))) };

@WebSocketGateway()
class Typed {
  @WebSocketServer() server;

  @SubscribeMessage('echo') @UsePipes(strict) echo(@MessageBody() value: Sample) {
    return value;
  }
  @SubscribeMessage('level') level(_client: unknown, value: Sample) {
    return value.level;
  }
  @SubscribeMessage('names') @NsonBody(array(string)) names(@MessageBody() names) {
    return names.length;
  }
  @SubscribeMessage('member') @UsePipes(strict) member(@MessageBody() member: Member) {
    return `${member.name} ${member.role} ${member.rank}`;
  }
  @SubscribeMessage('part') @UsePipes(strict) part(@MessageBody('member') member: Member) {
    return member.role;
  }
  @SubscribeMessage('hidden') hidden() {
    return [new Member()];
  }
  @SubscribeMessage('staff')
  @SerializeOptions({ groups: ['staff'] })
  @UseInterceptors(ClassSerializerInterceptor)
  staff() {
    return new Member();
  }
  @SubscribeMessage('manual') manual(@MessageBody() value: Sample, @Ack() ack) {
    setImmediate(() => ack(value.level === 1 ? account() : sample({ level: -1 })));
    return 'not the answer';
  }
  @SubscribeMessage('stream') stream(@MessageBody() _value: Sample) {
    return of({ event: 'one', data: account() }, 'acknowledged', { event: 'two', data: 2 });
  }
  @SubscribeMessage('guarded') @UseGuards(lowOnly) @UseInterceptors(wrapping) guarded(@MessageBody() value: Sample) {
    return value.level;
  }
  @SubscribeMessage('filtered') @UseFilters(Acknowledging) filtered(@MessageBody() _value: Sample) {
    throw new WsException('No');
  }
  @SubscribeMessage('extended') @UseFilters(new Extending()) extended(@MessageBody() _value: Sample) {
    return throwError(() => new Error('Secret'));
  }
  @SubscribeMessage('receipt') @NsonResponse(Receipt) receipt(@MessageBody() file: Buffer) {
    return { size: file.length };
  }
  @SubscribeMessage('join') join(@ConnectedSocket() client) {
    client.join('room');
    return true;
  }
  @SubscribeMessage('tell') tell(@ConnectedSocket() client) {
    push(client, 'you', new Member(), { groups: ['staff'] });
    broadcast(this.server.to('room'), 'room', account());
    broadcast(this.server.of('/other'), 'other', { size: 1 }, { type: Receipt });
    broadcast(this.server, 'all', [account()]);
  }
}

const farewell = { guarding: vi.fn(), handled: vi.fn(), subscribers: 0 };
const untilGone = {
  canActivate(context) {
    farewell.guarding();
    return once(context.switchToWs().getClient(), 'disconnect').then(() => setTimeout(10, true));
  },
};

@WebSocketGateway({ namespace: 'other' })
class Untyped {
  @SubscribeMessage('bye') @UseGuards(untilGone) bye(@MessageBody() data) {
    farewell.handled(data);
    return new Observable(() => {
      farewell.subscribers++;
      return () => farewell.subscribers--;
    });
  }
  @SubscribeMessage('upload')
  @UseGuards({ canActivate: (context) => context.switchToWs().getData().length > 0 })
  upload(@MessageBody() file: Buffer) {
    return { isBuffer: Buffer.isBuffer(file), file, at: new Date(0) };
  }
  @SubscribeMessage('same') same(_client, data) {
    return data;
  }
  @SubscribeMessage('named') named(@MessageBody('key') key: string) {
    return of({ event: 'first', data: key }, { event: 'second' }, false);
  }
  @SubscribeMessage('several') several(@MessageBody() data, @Ack() ack) {
    ack(null, data, 3);
  }
  @SubscribeMessage('socket') @UseInterceptors({ intercept: (_context, next) => next.handle() }) socket(client, _data) {
    client.data.account = account();
    client.emit('seen');
    return client;
  }
  @SubscribeMessage('fails') fails(@MessageBody() data) {
    throw data === 'known' ? new WsException('No') : new Error('Secret');
  }
}

@Module({ providers: [Typed, Untyped] })
class App {}

const { start, connect } = useSocketIo();
const onError = vi.fn();
const urls = { ours: '', stock: '', large: '' };
beforeAll(async () => {
  urls.ours = await start(App, (app) => new NsonIoAdapter(app, { maxBytes: 50_000, maxMemory: 100_000, onError }));
  urls.stock = await start(App, (app) => new IoAdapter(app));
  urls.large = await start(App, (app) => new NsonIoAdapter(app, { maxBytes: 2_000_000 }));
});

const NOTHING = serialize(m({}));
const intruder = { name: 'eve', role: 'admin', rank: 9 };

describe.each(['polling', 'websocket'])('over %s', (transport) => {
  const open = (url = urls.ours) => connect(url, transport);

  test('an acknowledgement holds the very bytes, and none of their neighbours', async () => {
    const { ask } = await open();
    const bytes = serialize(sample());
    const pool = new Uint8Array(bytes.length + 20).fill(0xee);
    pool.set(bytes, 7);
    for (const sent of [pool.subarray(7, 7 + bytes.length), Buffer.from(bytes), new Uint8Array(bytes).buffer]) {
      expect(await ask('echo', sent)).toEqual(Buffer.from(bytes));
    }
  });

  test('results, @Ack() and Observables are answered in kind', async () => {
    const { ask, next } = await open();
    const bytes = serialize(sample());
    expect(plain(await ask('level', bytes))).toBe(1);
    expect(plain(await ask('manual', bytes))).toStrictEqual({ name: 'ada' });
    expect(await ask('manual', { level: 1 })).toStrictEqual({ name: 'ada' });
    expect(plain(await ask('stream', bytes))).toBe('acknowledged');
    expect([await next(plain), await next(plain)]).toStrictEqual([
      ['one', { name: 'ada' }],
      ['two', 2],
    ]);
    expect(deserialize(Receipt, await ask('receipt', Buffer.of(1, 2, 3)))).toEqual({ size: 3 });
  });

  test('a JSON event is read by the layout, and its bytes stay bytes', async () => {
    const { ask, socket, next } = await open();
    const raw = Buffer.of(1, 255);
    expect(await ask('echo', { count: '5', raw })).toEqual({ level: 1, count: '5', raw, tags: { a: 1 } });
    for (const [data, code] of [
      [{ level: 101 }, 'VALIDATION_FAILED'],
      [{ level: raw }, 'TYPE_MISMATCH'],
      [{ raw: Buffer.alloc(50_001) }, 'LIMIT_EXCEEDED'],
    ]) {
      socket.emit('level', data);
      expect(await next()).toMatchObject(['exception', { code, cause: { pattern: 'level' } }]);
    }
  });

  test('what is hidden, stripped or refused in JSON is so in NSON', async () => {
    const { ask, socket, next } = await open();
    for (const [event, data, answer] of [
      ['member', intruder, 'eve user 1'],
      ['part', { member: intruder }, 'user'],
      ['hidden', {}, [{ name: 'ada' }]],
      ['staff', {}, { name: 'ada', rank: 1 }],
    ]) {
      expect([await ask(event, data), plain(await ask(event, serialize(m(data))))]).toStrictEqual([answer, answer]);
    }
    socket.emit('member', { ...intruder, extra: 1 });
    expect((await next())[0]).toBe('exception');
    const refusal = await ask('member', serialize(m({ ...intruder, extra: 1 })));
    expect(refusal).toEqual({ status: 'error', message: 'property extra should not exist' });
  });

  test('guards, interceptors and filters run, and a waiting client learns of a refusal', async () => {
    const { ask, next } = await open();
    expect(plain(await ask('guarded', serialize(sample())))).toEqual({ wrapped: 1 });
    expect(await ask('filtered', serialize(sample()))).toEqual({ refused: 'No' });
    for (const [pattern, message] of [
      ['guarded', 'Forbidden resource'],
      ['extended', 'Internal server error'],
      ['manual', 'Internal server error'],
    ]) {
      const failure = { status: 'error', message, cause: { pattern } };
      expect(await ask(pattern, serialize(sample({ level: 60 })))).toEqual(failure);
      expect(await next(plain)).toEqual(['exception', failure]);
    }
  });

  test.each([
    ['TRUNCATED', 'level', serialize(sample()).subarray(0, 30)],
    ['TYPE_MISMATCH', 'level', serialize('text', { type: string })],
    ['VALIDATION_FAILED', 'level', serialize(sample({ level: 101 }))],
    ['LIMIT_EXCEEDED', 'level', serialize(sample({ raw: new Uint8Array(50_000) }))],
    ['LIMIT_EXCEEDED', 'names', serialize(Array(8000).fill('a'), { type: array(string) })],
  ])('bad bytes are reported, and harm no later event: %s in %s', async (code, event, bytes) => {
    const { ask, next } = await open();
    onError.mockClear();
    expect(await ask(event, bytes)).toMatchObject({ status: 'error', code });
    expect(await next(plain)).toMatchObject(['exception', { code, cause: { pattern: event } }]);
    expect(onError.mock.calls).toMatchObject([[{ code }, event]]);
    expect(plain(await ask('level', serialize(sample())))).toBe(1);
  });

  test("maxBytes lifts socket.io's own limit", async () => {
    const { ask } = await open(urls.large);
    expect(plain(await ask('level', serialize(sample({ raw: new Uint8Array(1_999_000) }))))).toBe(1);
  });

  test('push reaches one client, and broadcast a room, a namespace or all', async () => {
    const [teller, member, other] = [await open(), await open(), await open(`${urls.ours}/other`)];
    await member.ask('join', NOTHING);
    teller.socket.emit('tell');
    const all = ['all', [{ name: 'ada' }]];
    expect([await teller.next(plain), await teller.next(plain)]).toEqual([['you', { name: 'ada', rank: 1 }], all]);
    expect([await member.next(plain), await member.next(plain)]).toEqual([['room', { name: 'ada' }], all]);
    expect(await other.next()).toEqual(['other', Buffer.from(serialize({ size: 1 }, { type: Receipt }))]);
  });

  test("handlers without a layout answer as with Nest's adapter", async () => {
    const file = Buffer.alloc(60_000, 7);
    const payloads = [
      [file],
      [serialize(sample())],
      [Buffer.of()],
      [{ key: 'k', file }],
      ['known'],
      [1, file],
      [null],
      [],
    ];
    async function transcript(url) {
      const { socket, ask, next } = await open(`${url}/other`);
      const heard = [];
      socket.onAny((...event) => heard.push(event));
      for (const args of payloads) {
        for (const event of ['upload', 'same', 'named', 'several', 'fails']) {
          socket.emit(event, ...args, (...answers) => heard.push([event, answers]));
          await ask('same', 'a round trip');
        }
      }
      socket.emit('socket', 1);
      while ((await next())[0] !== 'seen');
      await ask('same', 'a round trip');
      return heard.map((entry) =>
        JSON.stringify(entry, (_, part) => (part?.data?.length > 99 ? [part.type, part.data.length] : part)),
      );
    }
    const stock = await transcript(urls.stock);
    expect(stock.length).toBeGreaterThan(40);
    expect(await transcript(urls.ours)).toEqual(stock);
  });
});

test.each(['stock', 'ours'])('an event is handled though its sender leaves while a guard runs: %s', async (name) => {
  const { socket } = await connect(`${urls[name]}/other`);
  farewell.guarding.mockImplementation(() => socket.close());
  socket.emit('bye', name);
  await vi.waitFor(() => expect(farewell.handled).toHaveBeenCalledWith(name), { timeout: 3000 });
  await vi.waitFor(() => expect(farewell.subscribers).toBe(0));
});
