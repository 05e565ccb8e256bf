// Queries, route parameters, forms, and bodies whose classes are not made by `new` alone.
import 'reflect-metadata';
import { Body, Controller, Get, Param, Post, Query, UseGuards, UseInterceptors, ValidationPipe } from '@nestjs/common';
import { NoFilesInterceptor } from '@nestjs/platform-express';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, IsBoolean, IsOptional, Length, Max, ValidateNested } from 'class-validator';
import * as n from 'nson';
import { NsonClass, NsonField, NsonVariant } from 'nson';
import { toJson } from 'nson/json';
import { NsonBody, NsonModule } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { platforms, startApp } from './support/app.js';

const FORM = 'application/x-www-form-urlencoded';
const optional = { optional: true };
const make = (Class, fields) => Object.assign(new Class(), fields);

let taken: unknown[] | undefined;
const take = (...values) => {
  taken = values;
};

/** What the handler was given, or else the status and the messages of the refusal. */
async function outcomeOf(request) {
  taken = undefined;
  const response = await request;
  return taken ?? { status: response.status, message: (await response.json()).message };
}
const refused = (text) => ({ status: 400, message: [expect.stringContaining(text)] });

class Paging {
  @NsonField(n.u8, { name: 'per_page' }) @Max(100) limit = 20;
}
class Search {
  @NsonField(n.bool) @IsBoolean() @Transform(({ value }) => value === 'true') active!: boolean;
  @NsonField(n.array(n.u16), optional) @IsOptional() tags?: number[];
  @NsonField(n.bool, optional) @Exclude() declare isAdmin?: boolean;
}
class Key {
  @NsonField(n.u64) @Allow() id!: bigint;
}

@NsonClass({ tag: 'type' })
class Command {}
@NsonVariant('On')
class On extends Command {}
@NsonVariant('Dim')
class Dim extends Command {
  @NsonField(n.u8) @Max(100) level!: number;
  @NsonField(n.bool, optional) @Exclude() declare isForced?: boolean;
}

@NsonClass({ create: ({ cents }, Class) => new Class(cents) })
class Money {
  @NsonField(n.u32) @Max(500) readonly cents: number;
  readonly #text: string;
  constructor(cents: number) {
    this.#text = cents.toFixed();
    this.cents = cents;
  }
  get text() {
    return this.#text;
  }
}
class Point {
  @NsonField(n.u8) @Max(9) x: number;
  constructor(x = 0) {
    this.x = x;
  }
}
class Sale {
  @NsonField(Money) @ValidateNested() @Type(() => Money) price!: Money;
  @NsonField(n.array(Point)) @ValidateNested() @Type(() => Point) places!: Point[];
}

class Profile {
  @NsonField(n.string, { name: 'full_name' }) @Length(1, 5) @Transform(({ value }) => `${value}!`) name!: string;
  @NsonField(Key) @ValidateNested() @Type(() => Key) key!: Key;
  @NsonField(n.string, optional) @Exclude() declare role?: string;
}

class Reading {
  @NsonField(n.map(n.string, Point)) @Allow() @Expose() byId = new Map([['a', new Point(2)]]);
  @NsonField(n.set(n.u64)) @Allow() @Expose() seen = new Set([2n ** 60n]);
  @NsonField(n.binary) @Allow() @Expose() bytes = Uint8Array.of(1, 2);
  @NsonField(n.typedArray(Float32Array)) @Allow() @Expose() samples = Float32Array.of(0.5);
  @NsonField(n.dynamic) @Allow() @Expose() extra: unknown;
}
Expose()(Point.prototype, 'x');

const Sets = (change) => UseGuards({ canActivate: (context) => Boolean(change(context.switchToHttp().getRequest())) });

@Controller()
class Inputs {
  @Get('search') search(@Query() paging: Paging, @Query() search: Search) {
    take(paging, search);
  }
  @Get('keys/:id') key(@Param() key: Key, @Param('id') id: bigint) {
    take(key, id);
  }
  @Post('form') form(@Body() search: Search) {
    take(search);
  }
  @Post('multipart') @UseInterceptors(NoFilesInterceptor()) multipart(@Body() search: Search) {
    take(search);
  }
  @Post('parts') @NsonBody(Profile) parts(@Body('name') name: string, @Body('key') key: Key, @Body('role') role) {
    take(name, key, role);
  }
  @Post('command') command(@Body() command: Command) {
    take(command);
  }
  @Post('money') money(@Body() money: Money) {
    take(money);
  }
  @Post('sale') sale(@Body() sale: Sale) {
    take(sale);
  }
  @Post('reading') reading(@Body() reading: Reading) {
    take(reading);
  }
  @Post('point') point(@Body() point: Point) {
    take(point);
  }
  @Post('set') @Sets(({ body }) => Object.assign(body, { owner: 'guard' })) set(@Body() point: Point) {
    take(point);
  }
  @Post('copied')
  @Sets((request) => Object.assign(request, { body: { ...request.body, owner: 'guard' } }))
  copied(@Body() point: Point) {
    take(point);
  }
}

const pipes = {
  'no pipe': undefined,
  'a pipe without options': {},
  transform: { transform: true },
  whitelist: { whitelist: true },
  'whitelist and transform': { whitelist: true, transform: true },
  enableImplicitConversion: { transform: true, transformOptions: { enableImplicitConversion: true } },
};
const otherPipes = {
  forbidNonWhitelisted: { whitelist: true, forbidNonWhitelisted: true, forbidUnknownValues: true },
  excludeExtraneousValues: { transform: true, transformOptions: { excludeExtraneousValues: true } },
  excludeAll: { transformOptions: { strategy: 'excludeAll' } },
  enableCircularCheck: { transform: true, transformOptions: { enableCircularCheck: true, exposeUnsetFields: false } },
};

describe.each(['layout', 'additive'])('in %s mode', (mode) => {
  async function start(options, platform = 'express') {
    const app = await startApp(platform, {
      imports: [NsonModule.forRoot({ mode })],
      controllers: [Inputs],
      setUp: (app) => options && app.useGlobalPipes(new ValidationPipe(options)),
    });
    const asNson = (path, data) => app.postNson(path, data, n.dynamic);
    // In additive mode, JSON is Nest's own.
    return { ...app, asNson, senders: mode === 'layout' ? [asNson, app.postJson] : [asNson] };
  }

  describe.each(Object.entries(pipes))('with %s', (name, options) => {
    // class-transformer makes any text true before the @Transform runs, as it does in Nest.
    const active = name !== 'enableImplicitConversion';

    test.each(platforms)('%s: queries, route parameters and forms are typed and checked', async (platform) => {
      const { get, post } = await start(options, platform);
      expect(await outcomeOf(get('/search?per_page=5&active=true&tags=7&isAdmin=true&other=1'))).toStrictEqual([
        make(Paging, { limit: 5 }),
        make(Search, { active, tags: [7] }),
      ]);
      expect(await outcomeOf(get('/search?active=no'))).toStrictEqual([new Paging(), make(Search, { active: false })]);
      expect(await outcomeOf(get('/search?active=true&per_page=101'))).toEqual(refused('greater than 100'));
      expect(await outcomeOf(get('/search?active=true&tags=x'))).toEqual(refused('tags.0'));
      expect((await outcomeOf(get(`/keys/${2n ** 60n}`)))[0]).toStrictEqual(make(Key, { id: 2n ** 60n }));
      expect(await outcomeOf(get('/keys/-1'))).toEqual(refused('id'));
      expect(await outcomeOf(post('/form', FORM, 'active=true&tags=1&tags=2&isAdmin=true'))).toStrictEqual([
        make(Search, { active, tags: [1, 2] }),
      ]);
      expect(await outcomeOf(post('/form', FORM, 'active=true&tags=70000'))).toEqual(refused('tags.0'));
    });

    test('a multipart form is typed and checked', async () => {
      const { url } = await start(options);
      function send(fields) {
        const body = new FormData();
        for (const [key, text] of Object.entries(fields)) body.append(key, text);
        return outcomeOf(fetch(`${url}/multipart`, { method: 'POST', body }));
      }
      const sent = { active: 'true', tags: '3', isAdmin: 'true', other: '1' };
      expect(await send(sent)).toStrictEqual([make(Search, { active, tags: [3] })]);
      expect(await send({ ...sent, tags: 'x' })).toEqual(refused('tags.0'));
    });

    test('@Body(name) gets its part of the body that @NsonBody names', async () => {
      const data = { full_name: 'ada', key: { id: 1, other: 1 }, role: 'admin' };
      for (const send of (await start(options)).senders) {
        expect(await outcomeOf(send('/parts', data))).toStrictEqual(['ada!', make(Key, { id: 1n }), undefined]);
        expect(await outcomeOf(send('/parts', { ...data, full_name: 'adelaide' }))).toEqual(refused('name'));
        expect(await outcomeOf(send('/parts', { ...data, key: {} }))).toEqual(refused('key.id'));
      }
    });

    test('a base class takes each variant, with the rules of that variant', async () => {
      for (const send of (await start(options)).senders) {
        const outcome = (data) => outcomeOf(send('/command', data));
        expect(await outcome({ type: 'On', level: 1 })).toStrictEqual([new On()]);
        expect(await outcome({ type: 'Dim', level: 5, isForced: true })).toStrictEqual([make(Dim, { level: 5 })]);
        expect(await outcome({ type: 'Dim', level: 101 })).toEqual(refused('greater than 100'));
        for (const data of [{ type: 'Off' }, {}]) expect(await outcome(data)).toMatchObject({ status: 400 });
      }
    });

    test('classes with create or with constructor arguments are made and validated', async () => {
      for (const send of (await start(options)).senders) {
        const [money] = await outcomeOf(send('/money', { cents: 5, other: 1 }));
        expect([money, money.text]).toStrictEqual([new Money(5), '5']);
        expect(await outcomeOf(send('/money', { cents: 501 }))).toEqual(refused('greater than 500'));
        expect(await outcomeOf(send('/money', {}))).toEqual(refused('cents'));
        const data = { price: { cents: 7 }, places: [{ x: 1, other: 1 }] };
        const [sale] = await outcomeOf(send('/sale', data));
        expect([sale, sale.price.text]).toStrictEqual([
          make(Sale, { price: new Money(7), places: [new Point(1)] }),
          '7',
        ]);
        expect(await outcomeOf(send('/sale', { ...data, price: { cents: 501 } }))).toEqual(refused('price.cents'));
      }
    });

    test.each(['/set', '/copied'])(
      "%s: an undeclared key has the guard's value, or whitelist strips it",
      async (path) => {
        const expected = make(Point, { x: 1, ...(!options?.whitelist && { owner: 'guard' }) });
        for (const send of (await start(options)).senders) {
          // In a copy, a value that the client has sent too cannot be told from the client's own.
          for (const owner of [{}, { owner: 'client' }, ...(path === '/set' ? [{ owner: 'guard' }] : [])]) {
            expect(await outcomeOf(send(path, { x: 1, other: 1, ...owner })), owner.owner).toStrictEqual([expected]);
          }
        }
      },
    );
  });

  describe.each(Object.entries({ ...pipes, ...otherPipes }))('with %s', (name, options) => {
    test('maps, sets, bytes and typed arrays stay whole, and dynamic numbers keep their widths', async () => {
      const { postNson, postJson } = await start(options);
      const widths = n.struct({ small: n.u8, wide: n.i64, floats: n.array(n.f32), bytes: n.binary });
      const extra = n.toValue({ small: 1, wide: 2n, floats: [0.5], bytes: Uint8Array.of(3) }, { type: widths });
      const reading = make(Reading, {
        byId: new Map([['b', new Point(3)]]),
        seen: new Set([1n, 2n ** 61n]),
        bytes: Uint8Array.of(9),
        samples: Float32Array.of(1.5, 2),
        extra,
      });
      const [got] = await outcomeOf(postNson('/reading', reading));
      expect(got).toStrictEqual(reading);
      expect(n.serialize(got)).toEqual(n.serialize(reading));
      if (mode === 'additive') return;
      reading.extra = 'text';
      expect(await outcomeOf(postJson('/reading', toJson(reading)))).toStrictEqual([reading]);
    });

    test('50,000 unknown keys are dropped or refused', async () => {
      const unknown = Object.fromEntries(Array.from({ length: 50_000 }, (_, index) => [`k${index}`, true]));
      const outcome = await outcomeOf((await start(options)).asNson('/point', { ...unknown, x: 1 }));
      if (name !== 'forbidNonWhitelisted') return expect(outcome).toStrictEqual([new Point(1)]);
      expect([outcome.status, outcome.message[0]]).toEqual([400, 'property k0 should not exist']);
      expect(outcome.message.length).toBeLessThanOrEqual(1000);
    });
  });
});

test('a misfit has the same words in NSON as in JSON', async () => {
  const type = n.struct({ text: n.string, flag: n.bool, list: n.array(n.u8), part: n.struct({}) });
  @Controller()
  class Worded {
    @Post() add(@NsonBody(type) _body) {}
  }
  const { post, postNson } = await startApp('express', { controllers: [Worded] });
  const body = { text: 1, flag: 1, list: 1, part: 1 };
  const expected = [
    'text must be a string',
    'flag must be true or false',
    'list must be an array',
    'part must be an object',
  ];
  expect((await (await postNson('/', body, n.dynamic)).json()).message).toEqual(expected);
  expect((await (await post('/', 'application/json', JSON.stringify(body))).json()).message).toEqual(expected);
});
