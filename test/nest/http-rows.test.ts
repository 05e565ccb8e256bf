// Plain rows behind serializers and caches, and under a type that only Swagger's decorators name.
import { ClassSerializerInterceptor, Controller, Get, SerializeOptions, UseInterceptors } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiOkResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Exclude, Expose, Transform } from 'class-transformer';
import * as n from 'nson';
import { NsonField } from 'nson';
import { NsonModule, NsonResponse } from 'nson/nest';
import { map, of, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, startApp } from './support/app.js';

class User {
  @NsonField(n.string) @Expose() name!: string;
  @NsonField(n.string, { optional: true }) @Expose({ groups: ['admin'] }) email?: string;
  @NsonField(n.string, { optional: true }) @Expose({ groups: ['staff'] }) desk?: string;
  @NsonField(n.string) @Expose() @Transform(({ value }) => `*${value.slice(2)}`) card!: string;
}

class Entity {
  @NsonField(n.string) name!: string;
}

class Team {
  @NsonField(n.array(User)) members = [row(), Object.assign(new User(), row())];
}

@Exclude()
class Closed {
  @NsonField(n.string) @Expose() name!: string;
  @NsonField(n.string, { optional: true }) email?: string;
}

const row = () => ({ name: 'ann', email: 'SECRET', desk: 'DESK', card: '1234' });

/** A type, and a result of it. */
const shapes = {
  row: [User, row],
  closed: [Closed, row],
  relation: [Team, () => new Team()],
  entity: [User, () => Object.assign(new Entity(), row())],
  map: [n.map(n.string, User), () => new Map(['b', 'a'].map((key) => [key, row()]))],
  page: [n.struct({ items: n.array(User) }), () => ({ items: [row(), row()] })],
  classes: [n.union({ User, Entity }), row],
  record: [n.record(n.array(User)), () => ({ none: [], some: [row(), row()] })],
  union: [n.variant({ Found: User, Gone: n.u8 }), () => ({ tag: 'Found', value: row() })],
  set: [n.set(User), () => new Set([row()])],
  lists: [n.array(n.array(User)), () => [[row()], []]],
  tuple: [n.tuple(n.u8, User), () => [1, row()]],
};

function textCache() {
  let kept = '';
  return {
    intercept: (_, next) =>
      kept ? of(JSON.parse(kept)) : next.handle().pipe(tap((value) => (kept = JSON.stringify(value)))),
  };
}

class ForStaff extends ClassSerializerInterceptor {
  getContextOptions(context) {
    return { ...super.getContextOptions(context), groups: ['staff'] };
  }
}

const serializers = {
  'the route': [ClassSerializerInterceptor, SerializeOptions({ groups: ['staff'] })],
  "the serializer's defaults": [new ClassSerializerInterceptor(new Reflector(), { groups: ['staff'] })],
  'a subclass': [ForStaff],
};

const textOf = async (response) => `${response.status} ${Buffer.from(await bytesOf(response)).toString('latin1')}`;
const documentOf = (app) => SwaggerModule.createDocument(app, new DocumentBuilder().build());

describe.each(['layout', 'additive'])('%s', (mode) => {
  const start = (controller, options = {}) =>
    startApp('express', { controllers: [controller], imports: [NsonModule.forRoot({ mode, ...options })] });

  describe.each(Object.keys(serializers))('with groups from %s', (source) => {
    test.each(Object.keys(shapes))('a hit equals the miss: %s', async (shape) => {
      const [type, result] = shapes[shape];
      const [serializer, WithOptions = () => {}] = serializers[source];
      @Controller()
      @WithOptions
      class Cached {
        @Get('a') @UseInterceptors(textCache(), serializer) @NsonResponse(type) a() {
          return result();
        }
        @Get('b') @UseInterceptors(textCache(), serializer) @NsonResponse(type) b() {
          return result();
        }
      }
      const { get } = await start(Cached);
      const miss = await textOf(await get('/a', NSON));
      expect(miss).toMatch(shape === 'closed' ? /^200 .*ann/s : /^200 .*DESK/s);
      expect(miss).not.toContain('SECRET');
      if (mode === 'layout' && shape !== 'closed') expect(miss).toContain('*34');
      expect(await textOf(await get('/a', NSON))).toBe(miss);
      await get('/b');
      expect(await textOf(await get('/b', NSON))).toBe(miss);
    });
  });

  test.each([{ strategy: 'excludeAll' }, { excludeExtraneousValues: true }])(
    'a serializer with %o hides nothing of an envelope outside it',
    async (options) => {
      const wrap = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data, meta: { version: 1 } }))) };
      const Envelope = (data) => n.struct({ data, meta: n.struct({ version: n.u8 }) });
      @Controller()
      @SerializeOptions(options)
      @UseInterceptors(textCache(), wrap, ClassSerializerInterceptor)
      class Strict {
        @Get() @NsonResponse(User) get() {
          return Object.assign(new User(), row());
        }
      }
      const { get } = await start(Strict, { envelopes: [{ interceptor: wrap, type: Envelope }] });
      for (const _ of ['miss', 'hit']) {
        const read = n.deserialize(Envelope(User), await bytesOf(await get('/', NSON)));
        expect(read).toEqual({ data: { name: 'ann', card: '*34' }, meta: { version: 1 } });
      }
    },
  );

  test('a row that breaks the code of its documented class stays JSON', async () => {
    class Fragile {
      @NsonField(n.array(n.string)) @Transform(({ value }) => value.map(({ name }) => name.trim())) tags!: string[];
    }
    @Controller()
    class Documented {
      @Get() @ApiOkResponse({ type: Fragile }) get() {
        return { tags: [1] };
      }
    }
    const { get, warned } = await start(Documented);
    expect(await textOf(await get('/', NSON))).toBe('200 {"tags":[1]}');
    expect(warned).toEqual([expect.stringContaining('@NsonResponse')]);
  });

  test("a row's property that JSON does not list is not sent", async () => {
    class Account {
      @NsonField(n.string) name!: string;
      @NsonField(n.string, { optional: true }) hash?: string;
    }
    @Controller()
    class Documented {
      @Get() @ApiOkResponse({ type: Account }) get() {
        return Object.defineProperty({ name: 'ann' }, 'hash', { value: 'SECRET' });
      }
    }
    const { get } = await start(Documented);
    expect(n.deserialize(Account, await bytesOf(await get('/', NSON)))).toEqual({ name: 'ann' });
  });

  test('a return type that is wrongly declared does not stop Swagger', async () => {
    class Twice {
      @NsonField(n.u8, { name: 'a' }) first = 1;
      @NsonField(n.u8, { name: 'a' }) second = 2;
    }
    @Controller()
    class Returning {
      @Get() get(): Twice {
        return new Twice();
      }
    }
    expect(documentOf((await start(Returning)).app).paths['/'].get.responses[200].content).toBeUndefined();
  });

  test('with no envelopes, Swagger lists NSON behind an interceptor that only logs', async () => {
    @Controller()
    @UseInterceptors({ intercept: (_, next) => next.handle() })
    class Logged {
      @Get() @ApiOkResponse({ type: Entity }) get() {}
    }
    const { app } = await start(Logged, { envelopes: [] });
    expect(documentOf(app).paths['/'].get.responses[200].content).toHaveProperty([NSON]);
  });
});
