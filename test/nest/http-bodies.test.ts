import 'reflect-metadata';
import {
  Body,
  Controller,
  HttpException,
  Injectable,
  Module,
  ParseArrayPipe,
  Post,
  Scope,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Transform } from 'class-transformer';
import { IsEmail, Max, ValidateBy } from 'class-validator';
import { array, dynamic, NsonField, serialize, string, u8 } from 'nson';
import { toJson } from 'nson/json';
import { NsonBody, NsonModule } from 'nson/nest';
import { describe, expect, test } from 'vitest';
import { NSON, platforms, startApp } from './support/app.js';
import { checks, Part, part, Upload, upload } from './support/upload.js';

let received: unknown;
const keep = (value) => {
  received = value;
};

class Login {
  @NsonField(string) @IsEmail() @Transform(({ value }) => value.trim()) email = '';
}

class Refused {
  @NsonField(u8)
  @ValidateBy({ name: 'taken', validator: { validate: () => Promise.reject(new HttpException('taken', 409)) } })
  id = 1;
}

class Grouped {
  @NsonField(u8) @Max(1, { groups: ['strict'] }) level = 5;
}

function controller({ onClass = [], onRoute = [], onParameter = [] } = {}) {
  @Controller()
  @UsePipes(...onClass)
  class Uploads {
    @Post('one') @UsePipes(...onRoute) one(@Body(...onParameter) body: Upload) {
      keep(body);
    }
    @Post('many') @UsePipes(...onRoute) many(@NsonBody(array(Upload), ...onParameter) body: Upload[]) {
      keep(body);
    }
    @Post('items') items(@Body(new ParseArrayPipe({ items: Upload, whitelist: true })) body: Upload[]) {
      keep(body);
    }
    @Post('fields') @NsonBody(Upload) fields(@Body('bytes') bytes: Uint8Array, @Body('id') id: bigint) {
      keep([bytes, id]);
    }
    @Post('part') part(@Body('upload') body: Upload) {
      keep(body);
    }
    @Post('login') login(@Body() body: Login) {
      keep(body);
    }
    @Post('refused') refused(@Body() body: Refused) {
      keep(body);
    }
    @Post('grouped') grouped(@Body() body: Grouped) {
      keep(body);
    }
    @Post('plain') plain(@Body() body: object) {
      return body;
    }
  }
  return { controllers: [Uploads] };
}

const strict = { whitelist: true, forbidNonWhitelisted: true, transform: true };
const global = (...pipes) => ({ ...controller(), setUp: (app) => app.useGlobalPipes(...pipes) });
const provided = (provider) => ({ ...controller(), providers: [{ provide: APP_PIPE, ...provider }] });

@Injectable()
class Subclass extends ValidationPipe {
  #options = strict;
  constructor() {
    super(strict);
  }
  override transform(value, metadata) {
    return this.#options && super.transform(value, metadata);
  }
}

const setUps = {
  'no pipe': controller,
  'no options': () => global(new ValidationPipe()),
  whitelist: () => global(new ValidationPipe({ whitelist: true })),
  'every other option': () =>
    global(
      new ValidationPipe({
        ...strict,
        forbidUnknownValues: true,
        transformOptions: { enableImplicitConversion: true, exposeUnsetFields: false },
      }),
    ),
  APP_PIPE: () => provided({ useValue: new ValidationPipe(strict) }),
  'a request-scoped class': () => provided({ scope: Scope.REQUEST, useClass: Subclass }),
  'a request-scoped factory': () => provided({ scope: Scope.REQUEST, useFactory: () => new ValidationPipe(strict) }),
  'a controller pipe': () => controller({ onClass: [new ValidationPipe(strict)] }),
  'a route pipe': () => controller({ onRoute: [Subclass] }),
  'a parameter pipe': () => controller({ onParameter: [ValidationPipe] }),
};

describe.each(platforms)('%s', (platform) => {
  test.each(Object.keys(setUps))('with %s, a body arrives whole and is validated once', async (name) => {
    const { postNson, postJson } = await startApp(platform, setUps[name]());
    const asJson = (path, value, type) => postJson(path, toJson(value, { type }));
    for (const send of [postNson, asJson]) {
      for (const [path, value, type] of [
        ['/one', upload()],
        ['/many', [upload()], array(Upload)],
        ['/items', [upload()], array(Upload)],
      ]) {
        checks.count = 0;
        expect((await send(path, value, type)).status).toBe(201);
        expect(received).toStrictEqual(value);
        expect(checks.count).toBe(1);
      }
      const refused = await send('/one', upload({ rank: 11, parts: [part(1), part(101)] }));
      expect(refused.status).toBe(400);
      expect((await refused.json()).message.sort()).toEqual([
        'parts.1.level must not be greater than 100',
        'rank must not be greater than 10',
      ]);
      for (const path of ['/many', '/items', '/fields']) {
        const bad = upload({ rank: 11 });
        const answer = await (path === '/fields' ? send(path, bad) : send(path, [bad], array(Upload)));
        expect(await answer.text()).toContain('rank must not be greater than 10');
      }
      expect((await send('/fields', upload())).status).toBe(201);
      expect(received).toStrictEqual([upload().bytes, upload().id]);
    }
    const bytes = new Uint8Array(1_000_000).fill(7);
    expect((await postNson('/one', upload({ bytes }))).status).toBe(201);
    expect(Buffer.compare(received.bytes, bytes)).toBe(0);
  });

  test('bytes survive an earlier pipe that copies the body', async () => {
    const { postNson } = await startApp(
      platform,
      global({ transform: (body) => ({ ...body }) }, new ValidationPipe(strict)),
    );
    expect((await postNson('/one', upload())).status).toBe(201);
    expect(received).toStrictEqual(upload());
    expect((await postNson('/one', upload({ rank: 11 }))).status).toBe(400);
  });

  test("the pipe's exceptionFactory, groups and expectedType count, and so does a validator's exception", async () => {
    const exceptionFactory = (errors) => new HttpException(errors.map(({ property }) => property).join(), 422);
    const { postNson } = await startApp(platform, global(new ValidationPipe({ exceptionFactory, groups: ['strict'] })));
    expect(await (await postNson('/grouped', new Grouped())).json()).toEqual({ statusCode: 422, message: 'level' });
    expect((await postNson('/one', upload({ rank: 11 }))).status).toBe(201);
    const other = await startApp(platform, global(new ValidationPipe({ expectedType: Part })));
    expect((await other.postNson('/grouped', new Grouped())).status).toBe(201);
    expect((await other.postJson('/grouped', { level: 101 })).status).toBe(400);
    expect((await (await startApp(platform, controller())).postNson('/refused', new Refused())).status).toBe(409);
  });

  test('unknown JSON keys are dropped, or refused under forbidNonWhitelisted', async () => {
    const data = { ...toJson(upload()), admin: true, parts: [{ level: 1, extra: 1 }] };
    const lenient = await startApp(platform, setUps.whitelist());
    expect((await lenient.postJson('/one', data)).status).toBe(201);
    expect(received).toStrictEqual(upload());
    const { postJson } = await startApp(platform, setUps.APP_PIPE());
    expect((await (await postJson('/one', data)).json()).message).toEqual([
      'property admin should not exist',
      'parts.0.property extra should not exist',
    ]);
  });

  test('@Transform runs before validation, and a named part of a JSON body is decoded', async () => {
    const { postNson, postJson } = await startApp(platform, setUps.APP_PIPE());
    expect((await postNson('/login', { email: ' a@example.com ' }, Login)).status).toBe(201);
    expect(received.email).toBe('a@example.com');
    expect((await postJson('/part', { upload: toJson(upload()) })).status).toBe(201);
    expect(received).toStrictEqual(upload());
    expect((await postJson('/part', { upload: toJson(upload({ rank: 11 })) })).status).toBe(400);
  });

  test('bad bodies get 400, 413 and 415, and other bodies go on as before', async () => {
    const { post, postNson, postJson } = await startApp(platform, controller());
    const wrong = await post('/one', `${NSON}; v=1`, serialize({ parts: [{ level: 'x' }] }, { type: dynamic }));
    expect(await wrong.json()).toMatchObject({ statusCode: 400, code: 'TYPE_MISMATCH', path: 'parts[0].level' });
    expect(await (await postJson('/grouped', { level: 256 })).json()).toMatchObject({ statusCode: 400, path: 'level' });
    expect(await (await postNson('/one', upload({ parts: [part(101)] }))).json()).toMatchObject({
      code: 'VALIDATION_FAILED',
      path: 'parts[0].level',
    });
    expect((await post('/one', NSON, new Uint8Array())).status).toBe(400);
    expect((await post('/one', NSON, new Uint8Array(2 ** 20 + 1))).status).toBe(413);
    expect((await postNson('/plain', upload())).status).toBe(415);
    expect(await (await postJson('/plain', { a: 1 })).json()).toEqual({ a: 1 });
    const form = (text) => post('/login', 'application/x-www-form-urlencoded', text);
    expect((await form('email=a@example.com')).status).toBe(201);
    expect((await form('email=a')).status).toBe(400);
  });

  test('two apps in one process keep their own options', async () => {
    @Module({ providers: [{ provide: 'limit', useValue: 200 }], exports: ['limit'] })
    class Config {}
    const useFactory = async (bodyLimit) => ({ bodyLimit, validate: false, mode: 'additive' });
    const imports = [NsonModule.forRootAsync({ imports: [Config], inject: ['limit'], useFactory })];
    const apps = [await startApp(platform, { ...controller(), imports }), await startApp(platform, controller())];
    const statuses = (send) => Promise.all(apps.map(async (app) => (await send(app)).status));
    expect(await statuses((app) => app.postNson('/one', upload({ bytes: new Uint8Array(200) })))).toEqual([413, 201]);
    expect(await statuses((app) => app.postNson('/one', upload({ rank: 11 })))).toEqual([201, 400]);
    expect(await statuses((app) => app.postJson('/one', { id: 'x' }))).toEqual([201, 400]);
  });

  test('a body that would pass maxMemory is refused', async () => {
    const app = await startApp(platform, { ...controller(), imports: [NsonModule.forRoot({ maxMemory: 20_000 })] });
    expect((await app.postNson('/one', upload())).status).toBe(201);
    const refused = await app.postNson('/one', upload({ bytes: new Uint8Array(20_000) }));
    expect(await refused.json()).toMatchObject({ statusCode: 400, code: 'LIMIT_EXCEEDED' });
  });

  test('an unsafe or wrong set-up fails at start-up with the remedy', async () => {
    class Account {
      @NsonField(u8) role = 0;
    }
    const taking = (type) => {
      @Controller()
      class Accounts {
        @Post() add(@NsonBody(type, new ValidationPipe(strict)) _body) {}
      }
      return { controllers: [Accounts] };
    };
    await expect(startApp(platform, taking(Account))).rejects.toThrow(/Accounts.add: .*Account.role.*@Allow.*@Exclude/);
    await expect(startApp(platform, taking(class Bare {}))).rejects.toThrow(/Accounts.add: .*@NsonField/s);
    await expect(startApp(platform, { imports: [NsonModule.forRoot(), NsonModule.forRoot({})] })).rejects.toThrow(
      'imported twice',
    );
    await expect(startApp(platform, { imports: [NsonModule.forRoot({ bodyLimit: '1mb' })] })).rejects.toThrow(
      'number of bytes',
    );
  });
});
