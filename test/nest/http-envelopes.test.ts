// Pages, wrapping interceptors and rows as Prisma gives them, and what Swagger says of them.
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Header,
  Res,
  SetMetadata,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { ApiOkResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Exclude, Expose, Transform } from 'class-transformer';
import * as n from 'nson';
import { NsonField } from 'nson';
import { toJson } from 'nson/json';
import { NsonModule, NsonResponse } from 'nson/nest';
import { decimal } from 'nson/std';
import { map, of, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { bytesOf, NSON, platforms, startApp } from './support/app.js';

/** Shaped as decimal.js, which Prisma uses: its data is no text, and its JSON may have an exponent. */
class Decimal {
  constructor(text) {
    Object.assign(this, { constructor: Decimal, d: [Number(text)] });
  }
  toFixed() {
    return this.d[0].toFixed();
  }
  toJSON() {
    return String(this.d[0]);
  }
}

class Order {
  @NsonField(decimal) price!: string;
  @NsonField(n.string, { optional: true }) @Exclude() card?: string;
}

class User {
  @NsonField(n.u64) id!: bigint;
  @NsonField(n.timestamp('ms')) createdAt!: Date;
  @NsonField(n.option(n.string)) bio!: string | null;
  @NsonField(n.binary) avatar!: Uint8Array;
  @NsonField(n.string) balance!: string;
  @NsonField(n.array(Order), { optional: true }) orders?: Order[];
  @NsonField(n.string, { optional: true }) @Exclude() token?: string;
  @NsonField(n.string, { optional: true }) @Expose({ groups: ['admin'] }) email?: string;
}

class Tag {
  @NsonField(n.string) name = 'new';
  @NsonField(n.string, { optional: true }) @Exclude() owner? = 'SECRET';
}

function Page(item) {
  class Page {
    @NsonField(n.array(item)) items;
    @NsonField(n.u32) total;
  }
  return Page;
}

function Envelope(type) {
  class Envelope {
    @NsonField(type) data;
    @NsonField(n.struct({ version: n.u8 })) meta;
  }
  return Envelope;
}

const prices = ['19.99', '0.00000012', '-1500000000000000000000'];
const columns = { id: 2n ** 63n, createdAt: new Date(5001), bio: null, avatar: Uint8Array.of(1, 255) };
const row = () => ({
  ...columns,
  balance: new Decimal('0.5'),
  orders: prices.map((price) => ({ price: new Decimal(price), card: 'SECRET', cost: 'SECRET' })),
  passwordHash: 'SECRET',
  token: 'SECRET',
  email: 'SECRET',
});
const user = { ...columns, balance: '0.5', orders: prices.map((price) => ({ price })) };
const tag = { name: 'new' };
const meta = { version: 1 };

class Wrap {
  intercept(context, next) {
    if (Reflect.getMetadata('bare', context.getHandler())) return next.handle();
    return next.handle().pipe(map((data) => ({ data, meta })));
  }
}
const envelopes = [{ interceptor: Wrap, type: Envelope, skip: (handler) => Reflect.getMetadata('bare', handler) }];

/** Keeps text, as a cache in Redis does. */
function cache() {
  const kept = new Map();
  const asText = (value) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
  return {
    intercept(context, next) {
      const key = context.getHandler();
      if (kept.has(key)) return of(JSON.parse(kept.get(key)));
      return next.handle().pipe(tap((value) => kept.set(key, asText(value))));
    },
  };
}

function shop(...interceptors) {
  @Controller()
  @UseInterceptors(...interceptors)
  class Shop {
    @Get('row') @NsonResponse(User) async row() {
      return row();
    }
    @Get('rows') @NsonResponse(n.array(User)) rows() {
      return [row(), row()];
    }
    @Get('page') @NsonResponse(Page(User)) @ApiOkResponse({ type: User }) page() {
      return { items: [row()], total: 7 };
    }
    @Get('again') @NsonResponse(Page(User)) again() {
      return { items: [], total: 0 };
    }
    @Get('tags') @NsonResponse(Page(Tag)) tags() {
      return { items: [new Tag()], total: 1 };
    }
    @Get('tag') tag(): Tag {
      return new Tag();
    }
    @Get('list') @ApiOkResponse({ type: [Tag] }) async list() {
      return [new Tag()];
    }
    @Get('documented') @ApiOkResponse({ type: Tag }) async documented() {
      return { name: 'new', rank: 1 };
    }
    @Get('none') none() {
      return [];
    }
    @Get('bare') @SetMetadata('bare', true) @NsonResponse(Tag) bare() {
      return new Tag();
    }
  }
  return Shop;
}

const results = {
  '/row': [User, user],
  '/rows': [n.array(User), [user, user]],
  '/page': [Page(User), { items: [user], total: 7 }],
  '/tags': [Page(Tag), { items: [tag], total: 1 }],
  '/tag': [Tag, tag],
  '/list': [n.array(Tag), [tag]],
  '/documented': [Tag, tag],
  '/none': [n.array(Tag), []],
};

const Serializer = ClassSerializerInterceptor;
const global = (...classes) => classes.map((useClass) => ({ provide: APP_INTERCEPTOR, useClass }));
const setUps = {
  'no wrapper': { controllers: [shop()] },
  'no wrapper, a serializer': { controllers: [shop(Serializer)] },
  'a wrapper in main.ts': { controllers: [shop()], setUp: (app) => app.useGlobalInterceptors(new Wrap()) },
  'a global wrapper outside the serializer': { controllers: [shop(Serializer)], providers: global(Wrap) },
  'a global wrapper inside the serializer': { controllers: [shop()], providers: global(Serializer, Wrap) },
  "a controller's wrapper outside the serializer": { controllers: [shop(Wrap, Serializer)] },
  "a controller's wrapper inside the serializer": { controllers: [shop(Wrap)], providers: global(Serializer) },
};

const documentOf = (app) => SwaggerModule.createDocument(app, new DocumentBuilder().build());
const contentOf = (document, path) => document.paths[path].get.responses[200].content ?? {};
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

async function expectNson(response, type, value) {
  expect([response.status, response.headers.get('content-type')], response.url).toEqual([200, NSON]);
  expect(response.headers.get('vary')).toBe('Accept');
  const bytes = await bytesOf(response);
  expect(Buffer.from(bytes).includes('SECRET'), response.url).toBe(false);
  const read = n.deserialize(type, bytes);
  expect(withoutOwner(toJson(read, { type })), response.url).toEqual(toJson(value, { type }));
}

/** A new `Tag` has its owner from the constructor. */
const withoutOwner = (json) => JSON.parse(JSON.stringify(json, (key, part) => (key === 'owner' ? undefined : part)));

describe.each(platforms.flatMap((platform) => ['layout', 'additive'].map((mode) => [platform, mode])))(
  '%s, %s',
  (platform, mode) => {
    const start = (metadata, options = { envelopes }) =>
      startApp(platform, { imports: [NsonModule.forRoot({ mode, ...options })], ...metadata });

    test.each(Object.keys(setUps))('%s: each shape goes out as NSON, and JSON follows the mode', async (name) => {
      const { get, app, warned } = await start(setUps[name]);
      const stock = await startApp(platform, { imports: [], ...setUps[name] });
      const document = documentOf(app);
      for (const [path, [inner, data]] of Object.entries(results)) {
        const [type, value] = name.startsWith('no') ? [inner, data] : [Envelope(inner), { data, meta }];
        await expectNson(await get(path, NSON), type, value);
        if (path !== '/none') expect(Object.keys(contentOf(document, path))).toContain(NSON);
        const json = await (await get(path)).text();
        if (mode === 'additive' || path === '/documented') expect(json).toBe(await (await stock.get(path)).text());
        else expect(JSON.parse(json), path).toEqual(toJson(value, { type }));
      }
      await expectNson(await get('/bare', NSON), Tag, tag);
      expect(warned).toEqual([]);
    });

    test.runIf(mode === 'layout').each([
      ['outside both', () => [cache(), Wrap, Serializer]],
      ['outside both, the serializer first', () => [cache(), Serializer, Wrap]],
      ['between them', () => [Wrap, cache(), Serializer]],
    ])('a hit from a cache %s equals the miss', async (_, interceptors) => {
      const { get } = await start({ controllers: [shop(...interceptors())] });
      for (const path of ['/row', '/rows', '/page'].flatMap((path) => [path, path])) {
        await expectNson(await get(path, NSON), Envelope(results[path][0]), { data: results[path][1], meta });
      }
    });

    test('Swagger shows the envelope under a readable name, also before main.ts binds its interceptor', async () => {
      let document = {};
      await start({ controllers: [shop()], setUp: (app) => (document = documentOf(app)) });
      const { schemas } = document.components;
      const names = {
        '/row': 'EnvelopeOfUser',
        '/rows': 'EnvelopeOfUserList',
        '/page': 'EnvelopeOfPageOfUser',
        '/again': 'EnvelopeOfPageOfUser',
        '/tags': 'EnvelopeOfPageOfTag',
        '/list': 'EnvelopeOfTagList',
      };
      for (const [path, name] of Object.entries(names)) {
        expect(contentOf(document, path)[NSON].schema).toEqual(ref(name));
        if (mode === 'layout') expect(contentOf(document, path)['application/json'].schema).toEqual(ref(name));
      }
      expect(schemas.EnvelopeOfPageOfUser.properties.data).toEqual(ref('PageOfUser'));
      expect(contentOf(document, '/bare')[NSON].schema.$ref).toMatch(/\/Tag2?$/);
      expect(Object.keys(schemas).filter((name) => /^(Page|Envelope).*\d/.test(name))).toEqual([]);
    });

    test('a wrapper that is not listed: Swagger promises no NSON by guess, and the log names the remedy', async () => {
      const { get, app, warned, logged } = await start({ controllers: [shop(Wrap, Serializer)] }, {});
      for (const path of ['/tag', '/list', '/documented']) {
        expect(Object.keys(contentOf(documentOf(app), path))).not.toContain(NSON);
        for (const _ of [1, 2]) expect(await (await get(path, NSON)).json()).toMatchObject({ meta });
      }
      expect(warned).toEqual(Array(3).fill(expect.stringMatching(/Shop\.\w+ .*@NsonResponse.*envelopes/)));
      expect((await get('/row', NSON)).status).toBe(mode === 'layout' ? 500 : 406);
      expect([...warned, ...logged].at(-1)).toMatch(/Shop\.row is a wrapper.*envelopes/);
    });

    test('optional fields do not let a missing or an extra wrapper pass as an empty result', async () => {
      const Loose = (data) => n.struct({ data: n.option(data) });
      @Controller()
      class Odd {
        @Get('missing') @UseInterceptors(Wrap) @SetMetadata('bare', true) @NsonResponse(Tag) missing() {
          return new Tag();
        }
        @Get('extra') @NsonResponse(n.struct({ name: n.option(n.string) })) extra() {
          return { data: tag };
        }
      }
      const options = { envelopes: [{ interceptor: Wrap, type: Loose }] };
      const { get, warned, logged } = await start({ controllers: [Odd] }, options);
      for (const path of ['/missing', '/extra']) expect((await get(path, NSON)).ok).toBe(false);
      expect([...warned, ...logged]).toEqual([expect.stringContaining('skip'), expect.stringContaining('envelopes')]);
    });

    test('two wrappers nest in the order in which they are bound, and null stays null', async () => {
      const outer = { intercept: (_, next) => next.handle().pipe(map((body) => ({ body }))) };
      const Outer = (body) => n.struct({ body });
      @Controller()
      @UseInterceptors(outer)
      class Twice {
        @Get('tag') @UseInterceptors(Wrap) tag() {
          return new Tag();
        }
        @Get('null') null() {
          return null;
        }
        @Get('absent') @NsonResponse(Tag) absent() {
          return null;
        }
      }
      const options = { envelopes: [...envelopes, { interceptor: outer, type: Outer }] };
      const { get } = await start({ controllers: [Twice] }, options);
      await expectNson(await get('/tag', NSON), Outer(Envelope(Tag)), { body: { data: tag, meta } });
      for (const path of ['/null', '/absent'])
        await expectNson(await get(path, NSON), Outer(n.option(Tag)), { body: null });
    });

    test.each([
      [{ balance: null }, /balance: .*null.*option\(/],
      [{ balance: undefined }, /balance: .*undefined.*optional/],
    ])('a row with %o names the remedy', async (change, remedy) => {
      @Controller()
      class Unfit {
        @Get() @NsonResponse(User) get() {
          return { ...row(), ...change };
        }
      }
      const { get, warned, logged } = await start({ controllers: [Unfit] });
      expect((await get('/', NSON)).status).toBe(mode === 'layout' ? 500 : 406);
      expect([...warned, ...logged].join()).toMatch(remedy);
    });

    test('a null in an optional field goes out as null', async () => {
      @Controller()
      class Cleared {
        @Get() @NsonResponse(User) get() {
          return { ...row(), orders: null };
        }
      }
      const { get } = await start({ controllers: [Cleared] });
      expect(n.toPlain(n.deserialize(n.dynamic, await bytesOf(await get('/', NSON)))).orders).toBeNull();
    });

    test.runIf(mode === 'layout')('a @Transform runs once on each row, beside an instance too', async () => {
      const mask = ({ value }) => `*${value.replace(/\d\d(?=\d\d)/, '')}`;
      class Card {
        @NsonField(n.string) @Transform(mask, { toPlainOnly: true }) number = '1234';
      }
      const cards = () => [new Card(), { number: '5678' }, { number: '9012' }];
      const masked = ['*34', '*78', '*12'].map((number) => ({ number }));
      for (const interceptors of [[], [Serializer], [Serializer, Serializer]]) {
        @Controller()
        @UseInterceptors(...interceptors)
        class Cards {
          @Get('list') @NsonResponse(n.array(Card)) list() {
            return cards();
          }
          @Get('page') @NsonResponse(Page(Card)) page() {
            return { items: cards(), total: 3 };
          }
        }
        const { get } = await start({ controllers: [Cards] });
        expect(await (await get('/list')).json()).toEqual(masked);
        await expectNson(await get('/page', NSON), Page(Card), { items: masked, total: 3 });
      }
    });

    test('Swagger lists NSON exactly where the route gives it', async () => {
      @Controller()
      @ApiOkResponse({ type: Tag })
      class Others {
        @Get('rows') rows() {
          return tag;
        }
        @Get('own') @ApiOkResponse({ schema: { type: 'object' }, type: undefined }) own() {
          return tag;
        }
        @Get('res') res(@Res() response) {
          response.send(tag);
        }
        @Get('passthrough') passthrough(@Res({ passthrough: true }) _) {
          return new Tag();
        }
        @Sse('events') events() {
          return of({ data: tag });
        }
        @Get('file') file(): StreamableFile {
          return new StreamableFile(Buffer.from('a'));
        }
        @Get('typed') @Header('content-type', 'application/json') @NsonResponse(Tag) typed() {
          return new Tag();
        }
      }
      const { get, app } = await start({ controllers: [Others] }, {});
      const document = documentOf(app);
      const paths = Object.keys(document.paths);
      const giving = [];
      for (const path of paths) if ((await get(path, NSON)).headers.get('content-type') === NSON) giving.push(path);
      expect(giving).toEqual(['/rows', '/passthrough']);
      expect(paths.filter((path) => NSON in contentOf(document, path))).toEqual(giving);
    });
  },
);

test('the only instance of a generic has its plain name, as any other class has', async () => {
  class MemberOf {
    @NsonField(n.u8) group = 1;
  }
  @Controller()
  class Tags {
    @Get() @NsonResponse(Page(Tag)) get() {}
    @Get('member') @NsonResponse(MemberOf) member() {}
  }
  const { app } = await startApp('express', { controllers: [Tags] });
  expect(Object.keys(documentOf(app).components.schemas)).toEqual(['Page', 'Tag', 'MemberOf']);
});

test.each([[Envelope], [[{ type: Envelope }]], [[{ interceptor: Wrap, type: () => Date }]]])(
  'wrong envelopes stop the app: case %#',
  async (envelopes) => {
    await expect(startApp('express', { imports: [NsonModule.forRoot({ envelopes })] })).rejects.toThrow(n.NsonError);
  },
);
