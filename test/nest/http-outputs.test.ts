// Results that a cache keeps, that go out as events or chunks, or that have private state.
import 'reflect-metadata';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { ClassSerializerInterceptor, Controller, Get, Sse, UseInterceptors } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude, Expose, Transform } from 'class-transformer';
import Keyv from 'keyv';
import * as n from 'nson';
import { NsonField } from 'nson';
import { NsonModule, NsonResponse } from 'nson/nest';
import { mergeMap, of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, platforms, startApp } from './support/app.js';

const optional = { optional: true };

class User {
  @NsonField(n.string, { name: 'full_name' }) name = 'ada';
  @NsonField(n.string) @Transform(({ value }) => `*${value.slice(6)}`, { toPlainOnly: true }) card = 'SECRET42';
  @NsonField(n.string, optional) @Exclude() password = 'SECRET';
  @NsonField(n.string, optional) @Expose({ groups: ['admin'] }) email = 'SECRET';
  salt = 'SECRET';
}
class Member extends User {
  @NsonField(n.u64) id = 2n ** 60n;
}
const user = { full_name: 'ada', card: '*42' };
const member = { ...user, id: String(2n ** 60n) };

class Account {
  #balance = 5;
  #notes = new Map([['a', 'b']]);
  @NsonField(n.u8) get balance() {
    return this.#balance;
  }
  set balance(balance) {
    this.#balance = balance;
  }
  @NsonField(n.string, optional) @Exclude() pin = 'SECRET';
  note(key) {
    return this.#notes.get(key);
  }
  async load() {
    return this.#notes.size;
  }
}

const serializers = {
  'no serializer': () => {},
  'a global serializer': (app) => app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector())),
};
const dataOf = async (response) => n.toPlain(n.deserialize(n.dynamic, await bytesOf(response)));

describe.each(Object.entries(serializers))('with %s', (_, setUp) => {
  test('a hit of a text cache hides all that the miss hid', async () => {
    @Controller()
    @UseInterceptors(CacheInterceptor)
    class Cached {
      @Get('typed') @NsonResponse(User) typed() {
        return new User();
      }
      @Get('rows') @NsonResponse(n.struct({ users: n.array(User) })) rows() {
        return { users: [{ ...new User() }] };
      }
      @Get('untyped') untyped() {
        return { users: [new User()] };
      }
    }
    const stores = [new Keyv({ store: new Map(), serialize: JSON.stringify, deserialize: JSON.parse })];
    const imports = [NsonModule.forRoot(), CacheModule.register({ stores })];
    const { get } = await startApp('express', { imports, controllers: [Cached], setUp });
    for (const [path, miss, hit = miss] of [
      ['/typed', user],
      ['/rows', { users: [user] }],
      ['/untyped', { users: [user] }, { users: [{ name: 'ada', card: '*42' }] }],
    ]) {
      const [first, second] = [await get(path), await get(path)];
      expect([first.headers.get('x-cache'), await first.json()], path).toEqual(['MISS', miss]);
      expect([second.headers.get('x-cache'), await second.json()], path).toEqual(['HIT', hit]);
      if (hit === miss) expect(await dataOf(await get(path, NSON)), path).toEqual(hit);
    }
  });

  test.each(platforms)('%s: an event has its bigints, and no hidden field', async (platform) => {
    @Controller()
    class Events {
      @Sse('own') own() {
        return of({ id: '7', type: 'joined', data: new Member() });
      }
      @Sse('nested') async nested() {
        return of({ data: { members: [new Member()] } }, { data: 'text' });
      }
      @Sse('rows') @NsonResponse(Member) rows() {
        return of({ data: { ...new Member() } });
      }
      @Sse('bare') bare() {
        return of(new Member());
      }
    }
    const { get } = await startApp(platform, { controllers: [Events], setUp });
    const textOf = async (path) => (await get(path)).text();
    const data = `data: ${JSON.stringify(member)}\n`;
    expect(await textOf('/own')).toContain(`event: joined\nid: 7\n${data}`);
    expect(await textOf('/rows')).toContain(data);
    expect((await textOf('/nested')).match(/(?<=^data: ).*/gm)).toEqual([
      JSON.stringify({ members: [member] }),
      'text',
    ]);
    expect(await textOf('/bare')).not.toContain('SECRET');
  });

  test.runIf(process.env.NEST_MAJOR === '12').each(platforms)(
    '%s: a chunk of an async generator has its bigints, and no hidden field',
    async (platform) => {
      @Controller()
      class Chunks {
        @Get('own') async *own() {
          yield* [new Member(), { members: [new Member()] }];
        }
        @Get('rows') @NsonResponse(Member) async *rows() {
          yield { ...new Member() };
        }
      }
      const { get } = await startApp(platform, { controllers: [Chunks], setUp });
      const linesOf = async (path) =>
        (await (await get(path)).text())
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line));
      expect(await linesOf('/own')).toEqual([member, { members: [member] }]);
      expect(await linesOf('/rows')).toEqual([member]);
    },
  );

  test('an interceptor can use the private state of a result', async () => {
    const seen = [];
    async function look(account) {
      account.balance += 1;
      seen.push([account instanceof Account, account.balance, account.note('a'), await account.load(), account.pin]);
      return account;
    }
    @Controller()
    @UseInterceptors({ intercept: (_, next) => next.handle().pipe(mergeMap(look)) })
    class Accounts {
      @Get() get() {
        return new Account();
      }
    }
    const { get, logged } = await startApp('express', { controllers: [Accounts], setUp });
    expect([await (await get('/')).json(), logged]).toEqual([{ balance: 6 }, []]);
    expect(await dataOf(await get('/', NSON))).toEqual({ balance: 6 });
    expect(seen).toEqual(Array(2).fill([true, 6, 'b', 1, 'SECRET']));
  });

  test("a result's type may name a property that the instance's class does not declare", async () => {
    @Controller()
    class Salts {
      @Get() @NsonResponse(n.struct({ name: n.string, salt: n.string })) get() {
        return Object.assign(new User(), { salt: 'public' });
      }
    }
    const { get } = await startApp('express', { controllers: [Salts], setUp });
    expect(await (await get('/')).json()).toEqual({ name: 'ada', salt: 'public' });
  });
});
