import 'reflect-metadata';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Header,
  HttpCode,
  Res,
  SerializeOptions,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR, Reflector } from '@nestjs/core';
import { Exclude, Expose, Transform } from 'class-transformer';
import {
  array,
  byFormat,
  deserialize,
  map,
  NsonClass,
  NsonField,
  NsonVariant,
  serialize,
  set,
  string,
  u8,
  u64,
} from 'nson';
import { toJson } from 'nson/json';
import { NsonModule, NsonResponse } from 'nson/nest';
import { map as mapResult, of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, platforms, startApp } from './support/app.js';
import { Part, part, Upload, upload } from './support/upload.js';

const optional = { optional: true };

class User {
  @NsonField(u64) @Expose() id = 7n;
  @NsonField(string, optional) @Exclude() password = 'SECRET';
  @NsonField(string, optional) @Expose({ groups: ['admin'] }) email = 'ADMIN';
  @NsonField(string, optional) @Expose({ since: 2 }) badge = 'NEW';
  @NsonField(string, optional) _note = 'NOTE';
  @NsonField(string, optional) @Transform(({ value }) => value.slice(-2), { toPlainOnly: true }) card = 'SECRET42';
  @Exclude() salt = 'SECRET';
}

class Team {
  @NsonField(array(User)) members = [new User()];
  @NsonField(map(string, User)) byName = new Map([['a', new User()]]);
}

class Twins {
  @NsonField(set(User, { sorted: true })) sorted = new Set([new User()]);
  @NsonField(byFormat({ readable: array(User), compact: array(User, { count: u8 }) })) either = [new User()];
}

class Page {
  items = [new User()];
  @Exclude() cursor = 'SECRET';
}

class Locked {
  @NsonField(string) @Exclude() key = 'SECRET';
}

@NsonClass({ tag: 'type' })
class Command {}
@NsonVariant('On')
class On extends Command {}
@NsonVariant('Dim')
class Dim extends Command {
  @NsonField(u8) level = 3;
}

const big = upload({ bytes: new Uint8Array(1_000_000), samples: new Float32Array(100_000) });
const shared = new User();

function controller({ onClass = [], onRoute = [] } = {}) {
  const Route = (path) => (target, key, descriptor) => {
    Get(path)(target, key, descriptor);
    UseInterceptors(...onRoute)(target, key, descriptor);
  };
  @Controller()
  @UseInterceptors(...onClass)
  class Results {
    @Route('user') user() {
      return shared;
    }
    @Route('users') async users() {
      return [shared, shared];
    }
    @Route('team') team() {
      return of(new Team());
    }
    @Route('twins') twins() {
      return new Twins();
    }
    @Route('admin') @SerializeOptions({ groups: ['admin'] }) admin() {
      return shared;
    }
    @Route('old') @SerializeOptions({ version: 1, excludePrefixes: ['_'] }) old() {
      return shared;
    }
    @Route('exposed') @SerializeOptions({ strategy: 'excludeAll' }) exposed() {
      return shared;
    }
    @Route('named') @NsonResponse(array(User)) named() {
      return [{ ...shared }];
    }
    @Route('typed') @SerializeOptions({ type: User }) typed() {
      return { ...shared };
    }
    @Route('wrapped') wrapped() {
      return { total: 1, data: { user: shared, big } };
    }
    @Route('page') page() {
      return new Page();
    }
    @Route('locked') locked() {
      return new Locked();
    }
    @Route('big') big() {
      return big;
    }
    @Route('part') @Header('Vary', 'Origin') part() {
      return part(1);
    }
    @Route('unfit') unfit() {
      return part(256);
    }
    @Route('commands') commands() {
      return [new On(), new Dim()];
    }
    @Route('none') none() {
      return [];
    }
    @Route('plain') plain() {
      return { a: 1 };
    }
    @Route('gone') @HttpCode(204) gone() {
      return upload();
    }
    @Route('file') @NsonResponse(Part) file() {
      return new StreamableFile(Buffer.from('file'));
    }
    @Route('manual') manual(@Res() response) {
      response.send(part(1));
    }
    @Route('through') through(@Res({ passthrough: true }) response) {
      response.status(202);
      return part(1);
    }
    @Sse('events') events() {
      return of({ data: part(1) }, { data: part(2) });
    }
  }
  return { controllers: [Results] };
}

const serializer = (options = {}) => new ClassSerializerInterceptor(new Reflector(), options);
const global = (...interceptors) => ({ ...controller(), setUp: (app) => app.useGlobalInterceptors(...interceptors) });
const setUps = {
  global: () => global(serializer()),
  APP_INTERCEPTOR: () => ({
    ...controller(),
    providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
  }),
  controller: () => controller({ onClass: [ClassSerializerInterceptor] }),
  route: () => controller({ onRoute: [ClassSerializerInterceptor] }),
  doubled: () => ({ ...global(serializer()), ...controller({ onRoute: [serializer()] }) }),
  no: controller,
};

const user = { id: '7', badge: 'NEW', _note: 'NOTE', card: '42' };
const expected = [
  ['/user', User, user],
  ['/users', array(User), [user, user]],
  ['/team', Team, { members: [user], byName: { a: user } }],
  ['/twins', Twins, { sorted: [user], either: [user] }],
  ['/admin', User, { ...user, email: 'ADMIN' }],
  ['/old', User, { id: '7', card: '42' }],
  ['/exposed', User, { id: '7', badge: 'NEW' }],
  ['/named', array(User), [user]],
];

describe.each(platforms)('%s', (platform) => {
  test.each(Object.keys(setUps))('with a serializer that is %s, nothing hidden is sent', async (name) => {
    const { get } = await startApp(platform, setUps[name]());
    for (const [path, type, data] of name === 'no' ? expected : [...expected, ['/typed', User, user]]) {
      // As in Nest, the outer serializer gets plain data, and `excludeAll` leaves nothing of that.
      if (name === 'doubled' && path === '/exposed') {
        expect(await (await get(path)).json()).toEqual({});
        continue;
      }
      expect(await (await get(path)).json(), path).toEqual(data);
      const bytes = await bytesOf(await get(path, NSON));
      expect(() => deserialize(type, bytes)).not.toThrow();
      const text = Buffer.from(bytes).toString('latin1');
      for (const word of ['SECRET', 'ADMIN', 'NEW', 'NOTE', '42']) {
        expect(text.includes(word), `${word} in ${path}`).toBe(JSON.stringify(data).includes(word));
      }
    }
    expect(shared).toEqual(new User());
    expect(await (await get('/wrapped', NSON)).json()).toEqual({ total: 1, data: { user, big: toJson(big) } });
    if (name !== 'no') expect(await (await get('/page')).json()).toEqual({ items: [user] });
    expect(Buffer.compare(await bytesOf(await get('/big', NSON)), serialize(big))).toBe(0);
    expect(await (await get('/locked')).json()).toEqual({});
    expect(await (await get('/locked', NSON)).text()).not.toContain('SECRET');
  });

  test('a declared result with a required field that is always hidden stops the app', async () => {
    @Controller()
    class Locks {
      @Get() @NsonResponse(Locked) get() {}
    }
    await expect(startApp(platform, { controllers: [Locks] })).rejects.toThrow(/Locks.get: .*Locked.key.*optional/);
  });

  test("a serializer's own groups count, also within another interceptor's envelope", async () => {
    const envelope = {
      intercept: (_, next) =>
        next.handle().pipe(mapResult((data) => ({ data, copy: { card: data.card, salt: data.salt } }))),
    };
    const { get } = await startApp(platform, global(envelope, serializer({ groups: ['admin'] })));
    expect(await (await get('/user')).json()).toEqual({ data: { ...user, email: 'ADMIN' }, copy: { card: '42' } });
  });

  test('an instance that an interceptor adds after a serializer is filtered too', async () => {
    const adding = { intercept: (_, next) => next.handle().pipe(mapResult((data) => [data, new User()])) };
    for (const outer of [[], [serializer()]]) {
      const { get } = await startApp(platform, global(...outer, adding, serializer()));
      expect(await (await get('/user')).json()).toEqual([user, user]);
    }
  });

  test('Accept decides by q-value, and Vary is added to', async () => {
    const { get } = await startApp(platform, controller());
    const nson = [
      NSON,
      'Application/X-Nson',
      `application/json;q=0.5, ${NSON}`,
      `${NSON}, */*;q=0.1`,
      'application/json;q=0.1, application/*',
    ];
    const json = [
      '',
      '*/*',
      'text/html',
      `${NSON}, application/json`,
      `${NSON}, */*`,
      `${NSON};q=0`,
      `${NSON}; q=0.4, application/*;q=0.5`,
      `${NSON};q=x`,
    ];
    for (const accept of [...nson, ...json]) {
      const { headers } = await get('/part', accept);
      expect(headers.get('content-type'), accept).toBe(
        nson.includes(accept) ? NSON : 'application/json; charset=utf-8',
      );
      expect(headers.get('vary')).toBe('Origin, Accept');
    }
    expect(deserialize(array(Command), await bytesOf(await get('/commands', NSON)))).toStrictEqual([
      new On(),
      new Dim(),
    ]);
    expect(deserialize(array(Upload), await bytesOf(await get('/none', NSON)))).toEqual([]);
  });

  test('other kinds of response go on as before, and a result that does not fit is a 500', async () => {
    const { get } = await startApp(platform, setUps.global());
    const head = await get('/part', NSON, 'HEAD');
    expect(head.headers.get('content-length')).toBe(String(serialize(part(1)).length));
    expect(head.headers.get('content-type')).toBe(NSON);
    const plain = await get('/plain', NSON);
    expect([await plain.json(), plain.headers.get('vary')]).toEqual([{ a: 1 }, null]);
    expect((await get('/gone', NSON)).status).toBe(204);
    expect(await (await get('/file', NSON)).text()).toBe('file');
    expect(await (await get('/manual', NSON)).json()).toEqual({ level: 1 });
    const through = await get('/through', NSON);
    expect([through.status, await bytesOf(through)]).toEqual([202, serialize(part(1))]);
    expect(await (await get('/events', NSON)).text()).toMatch(/data: {"level":1}.*data: {"level":2}/s);
    for (const accept of [NSON, '*/*']) {
      expect(await (await get('/unfit', accept)).json()).toEqual({ statusCode: 500, message: 'Internal server error' });
    }
  });

  test("JSON stays Nest's own in additive mode, and in an app without the module", async () => {
    class Named {
      @NsonField(string, { name: 'n' }) name = 'a';
      @NsonField(string, optional) @Exclude() key = 'SECRET';
    }
    @Controller()
    @UseInterceptors(ClassSerializerInterceptor)
    class Names {
      @Get() one() {
        return new Named();
      }
    }
    const start = (imports) => startApp(platform, { controllers: [Names], imports });
    const [on, off, without] = [
      await start(undefined),
      await start([NsonModule.forRoot({ mode: 'additive' })]),
      await start([]),
    ];
    expect(await (await on.get('/')).json()).toEqual({ n: 'a' });
    const answer = await off.get('/');
    expect([await answer.json(), answer.headers.get('vary')]).toEqual([{ name: 'a' }, 'Accept']);
    expect(await bytesOf(await off.get('/', NSON))).toEqual(serialize({ name: 'a' }, { type: Named }));
    expect(await (await without.get('/', NSON)).json()).toEqual({ name: 'a' });
  });
});
