// One app runs on Nest's own transports and on ours, and the answers are compared.
import 'reflect-metadata';
import { on, once } from 'node:events';
import {
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Inject,
  Module,
  Scope,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ClientProxyFactory,
  CONTEXT,
  Ctx,
  EventPattern,
  MessagePattern,
  Payload,
  RpcException,
  Transport,
} from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import {
  BaseWsExceptionFilter,
  MessageBody,
  SubscribeMessage,
  WebSocketGateway,
  WsException,
} from '@nestjs/websockets';
import { Exclude, Expose } from 'class-transformer';
import { IsString, Max } from 'class-validator';
import { array, deserialize, dynamic, m, NsonField, serialize, string, toPlain, u8 } from 'nson';
import { NsonBody, NsonResponse } from 'nson/nest';
import { NsonTcpClient, NsonTcpServer } from 'nson/nest/tcp';
import { NsonWsAdapter } from 'nson/nest/ws';
import { firstValueFrom, of } from 'rxjs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Account, account, freePort, Sample } from './support/messages.js';

class Member {
  @NsonField(string, { name: 'r' }) @IsString() role = 'user';
  @NsonField(u8) @Max(100) level = 1;
}

class Badge {
  @NsonField(string) @Expose({ name: 'label' }) text = 'gold';
}

class Profile {
  @NsonField(string) @IsString() name = '';
  @NsonField(string) @Exclude() role = 'user';
}

const member = (role: string) => Object.assign(new Member(), { role });
const dataOf = (host) => (host.getType() === 'ws' ? host.switchToWs() : host.switchToRpc()).getData();
const refusing = (isBad) => UseGuards({ canActivate: (context) => !isBad(dataOf(context)) });
const noAdmin = refusing((data) => data.role === 'admin');
const events = [];

@Catch()
class Telling {
  catch(_error, host) {
    const told = { told: dataOf(host).role ?? dataOf(host) };
    return host.getType() === 'ws' ? host.switchToWs().getClient().send(JSON.stringify(told)) : of(told);
  }
}

@Catch()
class Extending extends BaseWsExceptionFilter {
  override catch(_error, host) {
    super.catch(new WsException('Reworded'), host);
  }
}

@Controller()
class Members {
  @MessagePattern('typed') @noAdmin typed(@Payload() value: Member, @Ctx() context) {
    return [value.role, context.getPattern()];
  }
  @MessagePattern('plain') @noAdmin plain(@Payload() value) {
    return value;
  }
  @MessagePattern('part') @refusing((data) => data.who.role === 'admin') part(@Payload('who') who: Member) {
    return who.role;
  }
  @MessagePattern('list')
  @NsonBody(array(Member))
  @refusing((data) => !Array.isArray(data) || data.some(({ role }) => role === 'admin'))
  list(@Payload() list) {
    return list.length;
  }
  @MessagePattern('word') @refusing((data) => data === 'admin') word(@Payload() word) {
    return word;
  }
  @MessagePattern('demoted')
  @refusing((data) => void Object.assign(data, { role: 'guest' }))
  demoted(@Payload() value: Member) {
    return value.role;
  }
  @MessagePattern('filtered') @noAdmin @UseFilters(new Telling()) filtered(@Payload() _value: Member) {}
  @MessagePattern('thrown') @UseFilters(new Telling()) thrown(@Payload() _value) {
    throw new RpcException('No');
  }
  @EventPattern('joined') @noAdmin joined(@Payload() value: Member) {
    events.push(`typed ${value.role}`);
  }
}

@Controller({ scope: Scope.REQUEST })
class Scoped {
  early;
  constructor(@Inject(CONTEXT) readonly request) {
    this.early = structuredClone(request.data);
  }
  @MessagePattern({ cmd: 'scoped' }) scoped() {
    return [this.early, this.request.getData(), this.request.pattern];
  }
  @EventPattern('joined') joined(@Payload() value: Member) {
    events.push(`scoped ${value.role} ${this.request.data.role}`);
  }
}

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('echo') echo(@MessageBody() value: Member) {
    return { event: 'echo', data: value, id: 7 };
  }
  @SubscribeMessage('sample') sample(@MessageBody() value: Sample) {
    return value;
  }
  @SubscribeMessage('part') part(@MessageBody('who') who: Member, @MessageBody('note') note) {
    return [who, note];
  }
  @SubscribeMessage('strict')
  @UsePipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }))
  @UseFilters(new Telling())
  strict(@MessageBody() value: Member) {
    return value.level;
  }
  @SubscribeMessage('profile')
  @UsePipes(new ValidationPipe({ transform: true }))
  profile(@MessageBody() value: Profile) {
    return `${value.name} ${value.role}`;
  }
  @SubscribeMessage('guarded') @noAdmin @UseFilters(new Telling()) guarded(@MessageBody() value: Member) {
    return { passed: value.role };
  }
  @SubscribeMessage('loose') @refusing((data) => data === 'admin') @UseFilters(new Telling()) loose(_client, value) {
    return { value, map: new Map([[1, 2]]), at: new Date(0) };
  }
  @SubscribeMessage('badge') @UseInterceptors(ClassSerializerInterceptor) badge(@MessageBody() _value: Member) {
    return [new Badge(), account()];
  }
  @SubscribeMessage('secrets') secrets(@MessageBody() _value: Member) {
    return { list: [Object.assign(account(), { hash: 'x' })], byName: new Map([['ada', account()]]) };
  }
  @SubscribeMessage('me') me() {
    return Object.assign(account(), { hash: 'x' });
  }
  @SubscribeMessage('row') @NsonResponse(Account) row() {
    return { name: 'ada', password: 'hunter2', hash: 'x' };
  }
  @SubscribeMessage('reworded') @UseFilters(new Extending()) reworded() {
    throw new Error('Secret');
  }
}

@Module({ controllers: [Members, Scoped] })
class Service {}

@Module({ providers: [Gateway] })
class Live {}

const closing = [];
afterAll(async () => {
  for (const open of closing) await open.close();
});

describe('a microservice', () => {
  let [stock, ours] = [];
  const ask = (client, pattern, data) => firstValueFrom(client.send(pattern, data)).catch((error) => ({ error }));
  beforeAll(async () => {
    const [a, b] = [await freePort(), await freePort()].map((port) => ({ host: '127.0.0.1', port }));
    [stock, ours] = [ClientProxyFactory.create({ transport: Transport.TCP, options: a }), new NsonTcpClient(b)];
    closing.push(stock, ours);
    for (const options of [{ transport: Transport.TCP, options: a }, { strategy: new NsonTcpServer(b) }]) {
      const app = await NestFactory.createMicroservice(Service, { ...options, logger: false });
      closing.push(app);
      await app.listen();
    }
  });

  test.each([
    ['typed', member],
    ['plain', (role) => ({ role })],
    ['part', (role) => ({ who: member(role) })],
    ['list', (role) => [member('user'), member(role)]],
    ['word', (role) => role],
  ])("a guard refuses what it refuses on Nest's transport: %s", async (pattern, make) => {
    for (const role of ['user', 'admin']) {
      const answer = await ask(ours, pattern, make(role));
      expect(answer).toEqual(await ask(stock, pattern, make(role)));
      expect(answer.error?.message).toBe(role === 'admin' ? 'Forbidden resource' : undefined);
    }
  });

  test.each([
    ['demoted', member('admin'), 'guest'],
    ['filtered', member('admin'), { told: 'admin' }],
    ['thrown', 'word', { told: 'word' }],
    ...[{ role: 'a' }, [1, 2], 'word'].map((data) => [{ cmd: 'scoped' }, data, [data, data, { cmd: 'scoped' }]]),
  ])('guards, filters and CONTEXT have the value: %j %j', async (pattern, data, expected) => {
    for (const client of [stock, ours]) expect(await ask(client, pattern, data)).toEqual(expected);
  });

  test('each handler of an event has its own guards', async () => {
    for (const client of [stock, ours]) {
      for (const role of ['admin', 'user']) client.emit('joined', member(role));
      await vi.waitFor(() => expect(events).toHaveLength(3));
      expect(events.splice(0).sort()).toEqual(['scoped admin admin', 'scoped user user', 'typed user']);
    }
  });
});

describe('a gateway', () => {
  let [stock, ours] = [];
  async function start(Adapter) {
    const app = await NestFactory.create(Live, { logger: false });
    app.useWebSocketAdapter(new Adapter(app));
    await app.listen(0, '127.0.0.1');
    const socket = new WebSocket((await app.getUrl()).replace('http', 'ws'));
    closing.push(socket, app);
    const frames = on(socket, 'message');
    await once(socket, 'open');
    const ask = async (frame) => {
      socket.send(frame);
      const [bytes, isBinary] = (await frames.next()).value;
      return isBinary ? toPlain(deserialize(dynamic, bytes)) : String(bytes);
    };
    return {
      text: (event, data) => ask(JSON.stringify({ event, data })),
      binary: (event, data) => ask(serialize(m({ event, data }))),
    };
  }
  beforeAll(async () => {
    [stock, ours] = [await start(WsAdapter), await start(NsonWsAdapter)];
  });

  test.each([
    ['echo', { role: 'a', level: 2 }],
    ['sample', { level: 2, count: '9223372036854775809', raw: 'AP8=', tags: { b: 2 } }],
    ['part', { who: { role: 'a', level: 2 }, note: 'n' }],
    ['strict', { level: 2 }],
    ['strict', { level: 101, role: 'a' }],
    ['strict', { level: 2, role: 'a', extra: 1 }],
    ['guarded', { role: 'a' }],
    ['guarded', { role: 'admin' }],
    ['profile', { name: 'ada', role: 'admin' }],
    ['badge', {}],
    ...[undefined, null, 0, 'admin', [1], { a: { b: 1 } }].map((data) => ['loose', data]),
  ])("a text client gets what Nest's adapter gives it: %s %j", async (event, data) => {
    expect(await ours.text(event, data)).toBe(await stock.text(event, data));
  });

  test.each([
    ['echo', { r: 'a', level: 101 }, 'VALIDATION_FAILED'],
    ['echo', { level: 'abc' }, 'TYPE_MISMATCH'],
    ['echo', 5, 'TYPE_MISMATCH'],
    // A binary frame without data holds a null.
    ['echo', undefined, expect.stringMatching(/^(MISSING_FIELD|TYPE_MISMATCH)$/)],
    ['part', { who: { r: 'a', level: 101 } }, 'VALIDATION_FAILED'],
    ['part', {}, 'MISSING_FIELD'],
  ])('both types of frame are refused: %s %j', async (event, data, code) => {
    const refusal = { event: 'exception', data: { status: 'error', code } };
    expect(JSON.parse(await ours.text(event, data))).toMatchObject(refusal);
    expect(await ours.binary(event, data)).toMatchObject(refusal);
  });

  test.each([
    { r: 'admin', level: 1 },
    { r: 'admin', role: 'user', level: 1 },
  ])('no spelling gets past a guard: %j', async (data) => {
    for (const ask of [ours.text, ours.binary]) expect(await ask('guarded', data)).toBe('{"told":"admin"}');
  });

  test.each([
    ['secrets', { list: [{ name: 'ada' }], byName: { ada: { name: 'ada' } } }],
    ['me', { name: 'ada' }],
    ['row', { name: 'ada' }],
  ])('both types of frame hide the same: %s', async (event, data) => {
    expect(JSON.parse(await ours.text(event, {}))).toEqual(data);
    expect(await ours.binary(event, { r: 'a', level: 1 })).toEqual({ event, data });
  });

  test("a filter that extends Nest's answers a binary frame in kind", async () => {
    expect(await ours.binary('reworded')).toMatchObject({ event: 'exception', data: { message: 'Reworded' } });
  });
});
