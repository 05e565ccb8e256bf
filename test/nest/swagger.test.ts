import 'reflect-metadata';
import { Body, Controller, Get, HttpCode, Module, Patch, Post, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as swagger from '@nestjs/swagger';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { Max } from 'class-validator';
import * as n from 'nson';
import { NsonClass, NsonField, NsonVariant } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { NsonBody, NsonModule, NsonResponse } from 'nson/nest';
import { PartialType, PickType } from 'nson/nest/mapped-types';
import * as std from 'nson/std';
import { describe, expect, onTestFinished, test } from 'vitest';

const { ApiBody, ApiHideProperty, ApiOkResponse, ApiProperty, ApiResponse, ApiSchema } = swagger;

async function createApp(controller: Type, imports = [NsonModule.forRoot()]) {
  @Module({ imports, controllers: [controller] })
  class App {}
  return NestFactory.create(App, { logger: false, abortOnError: false });
}

async function documentOf(controller: Type, { openapi = '3.0.0', imports = [NsonModule.forRoot()] } = {}) {
  const app = await createApp(controller, imports);
  const config = { ...new swagger.DocumentBuilder().build(), openapi };
  const document = swagger.SwaggerModule.createDocument(app, config);
  expect(swagger.SwaggerModule.createDocument(app, config)).toEqual(document);
  await app.close();
  expect(JSON.stringify(document)).not.toMatch(/nson-(\d|route)/);
  return JSON.parse(JSON.stringify(document));
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const both = (schema: object, more = {}) => ({
  'application/json': { schema, ...more },
  'application/x-nson': { schema, ...more },
});
const byte = { type: 'integer', format: 'int32', minimum: 0, maximum: 255 };

@NsonClass({ renameAll: 'snake_case' })
@ApiSchema({ description: 'One measurement' })
class Reading {
  @ApiProperty({ description: 'Per cent', example: 40, maximum: 100 }) @NsonField(n.u8) airHumidity!: number;
  @NsonField(n.fixed(n.i16, 100)) celsius!: number;
  @NsonField(n.option(n.bounded(n.string, 8))) note!: string | null;
  @ApiHideProperty() @NsonField(n.u8, { optional: true }) debug?: number;
}

class ReadingPatch extends PartialType(PickType(Reading, ['airHumidity', 'debug'])) {}

class Login {
  @ApiProperty({ description: 'Who' }) user!: string;
}
class LoginPatch extends PartialType(Login) {}

@Controller()
class Readings {
  @Post('one') one(@Body() reading: Reading): Reading {
    return reading;
  }
  @Post('many')
  @NsonResponse(n.array(Reading))
  @HttpCode(202)
  @ApiResponse({ status: 404, description: 'No device' })
  async many(@NsonBody(n.array(Reading, { max: 5 })) readings: Reading[]) {
    return readings;
  }
  @Get('list') @ApiOkResponse({ type: [Reading], description: 'All', example: [] }) async list() {
    return [];
  }
  @Patch('one') @ApiBody({ description: 'Changes', type: ReadingPatch }) patch(@Body() _: ReadingPatch) {}
  @Post('own') @ApiBody({ schema: { type: 'object' } }) own(@Body() _: Reading) {}
  @Post('login') login(@Body() _: LoginPatch) {}
}

test('the layout gives the schema, with what the user has added', async () => {
  const { schemas } = (await documentOf(Readings)).components;
  const air_humidity = { ...byte, description: 'Per cent', example: 40, maximum: 100 };
  // Swagger 11 keeps no record of @ApiHideProperty.
  const debug = process.env.NEST_MAJOR === '11' ? byte : undefined;
  expect(schemas).toEqual({
    Reading: {
      type: 'object',
      description: 'One measurement',
      properties: {
        air_humidity,
        debug,
        celsius: { type: 'number', minimum: -327.68, maximum: 327.67 },
        note: { type: 'string', maxLength: 8, 'x-max-bytes': 8, nullable: true },
      },
      required: ['air_humidity', 'celsius'],
    },
    ReadingPatch: { type: 'object', properties: { air_humidity, debug } },
    LoginPatch: { type: 'object', properties: { user: { type: 'string', description: 'Who' } } },
  });
});

test('routes list both media types, and keep their own decorators', async () => {
  const { paths } = await documentOf(Readings);
  const list = { type: 'array', items: ref('Reading') };
  expect(paths['/one'].post.requestBody).toEqual({ required: true, content: both(ref('Reading')) });
  expect(paths['/one'].post.responses).toEqual({ 201: { description: '', content: both(ref('Reading')) } });
  expect(paths['/many'].post.requestBody.content).toEqual(both({ ...list, maxItems: 5 }));
  expect(paths['/many'].post.responses).toEqual({
    202: { description: '', content: both(list) },
    404: { description: 'No device' },
  });
  expect(paths['/list'].get.responses).toEqual({ 200: { description: 'All', content: both(list, { example: [] }) } });
  expect(paths['/one'].patch.requestBody).toMatchObject({ description: 'Changes', content: both(ref('ReadingPatch')) });
  expect(paths['/own'].post.requestBody.content).toEqual(both({ type: 'object' }));
  expect(paths['/login'].post.requestBody.content).toEqual({ 'application/json': { schema: ref('LoginPatch') } });
});

test('an app without the module, and JSON in additive mode, keep the schema of Swagger', async () => {
  const off = await documentOf(Readings, { imports: [NsonModule.forRoot({ mode: 'additive' })] });
  const without = await documentOf(Readings, { imports: [] });
  const stock = { 'application/json': { schema: ref('Reading') } };
  expect(without.paths['/one'].post.requestBody.content).toEqual(stock);
  expect(Object.keys(without.components.schemas.Reading.properties)).toEqual(['airHumidity']);
  expect(off.components.schemas.Reading).toEqual(without.components.schemas.Reading);
  expect(off.paths['/one'].post.requestBody.content).toEqual({
    ...stock,
    'application/x-nson': { schema: ref('Reading2') },
  });
});

test("the compiler plugin's comments and result types are used, also through a mapped type", async () => {
  class Lamp {
    @NsonField(n.u8, { name: 'lvl' }) level!: number;
    static _OPENAPI_METADATA_FACTORY = () => ({ level: { required: true, type: () => Number, description: 'Bright' } });
  }
  class LampPatch extends PartialType(Lamp) {}
  @Controller()
  class Lamps {
    @Get() async get() {}
    static _OPENAPI_METADATA_FACTORY = () => ({ get: { type: LampPatch } });
  }
  const { paths, components } = await documentOf(Lamps);
  expect(paths['/'].get.responses[200].content).toEqual(both(ref('LampPatch')));
  expect(components.schemas).toEqual({
    LampPatch: { type: 'object', properties: { lvl: { ...byte, description: 'Bright' } } },
  });
});

test('classes with one name get a schema each', async () => {
  const [First, Second, Plain] = [0, 1, 2].map(() => class Item {});
  NsonField(n.u8)(First.prototype, 'a');
  NsonField(n.u8)(Second.prototype, 'b');
  ApiProperty({ type: String })(Plain.prototype, 'c');
  @Controller()
  class Items {
    @Get('a') @ApiOkResponse({ type: First }) a() {}
    @Get('b') @ApiOkResponse({ type: Second }) b() {}
    @Get('c') @ApiOkResponse({ type: Plain }) c() {}
  }
  const { paths, components } = await documentOf(Items);
  for (const key of 'abc') {
    const name = paths[`/${key}`].get.responses[200].content['application/json'].schema.$ref.split('/').pop();
    expect(Object.keys(components.schemas[name].properties)).toEqual([key]);
  }
});

class Tree {
  @NsonField(n.array(() => Tree)) children!: Tree[];
  @NsonField(n.option(() => Tree)) next!: Tree | null;
}
class Flat {
  @NsonField(Reading, { flatten: true }) reading!: Reading;
  @NsonField(n.record(n.bool), { flatten: true }) rest!: Record<string, boolean>;
}
@NsonClass({ denyUnknownFields: true })
class Strict {
  @NsonField(n.u8, { default: 1 }) a!: number;
}
@NsonClass({ transparent: true })
class Level {
  @NsonField(n.u8) value!: number;
}
@NsonClass({ tag: 'type' })
class Command {}
@NsonVariant('Dim')
class Dim extends Command {
  @NsonField(n.u8) to!: number;
  @NsonField(n.option(Command)) after!: Command | null;
}
const chain: n.NsonType<unknown> = n.struct({ next: n.option(() => chain) });
const members = { Stop: null, Go: n.struct({ to: n.u8 }) };

function flattening(type: n.TypeLike) {
  class Holder {}
  NsonField(n.u8)(Holder.prototype, 'id');
  NsonField(type, { flatten: true })(Holder.prototype, 'body');
  return Holder;
}

/** A type, JSON that fits it, and JSON that does not. */
const cases: [n.TypeLike, unknown[], unknown[]][] = [
  [n.i8, [-128, 127], [-129, 128, 0.5, null]],
  [n.u64, ['18446744073709551615'], ['-1', '1.5', '100000000000000000000']],
  [n.asNumber(n.i64), [-(2 ** 53) + 1], [2 ** 53, '1']],
  [n.fixed(n.u64, 10), [0.5], [-1]],
  [n.f32, [0.1, 'NaN'], ['1']],
  [n.char, ['😀'], ['ab', '']],
  [n.bounded(n.binary, 3), ['AQID'], ['AQIDBA==']],
  [n.Id, ['0123456789abcdef01234567'], ['01']],
  [n.TimeStamp, ['5'], [true]],
  [n.timestamp('s'), ['2026-01-31T12:00:00Z'], [5]],
  [n.duration, [{ secs: '1', nanos: 0 }], [{ secs: '1' }]],
  [std.ipAddr, ['192.0.2.7', '::1'], [7]],
  [std.naiveTime, ['23:59:60.5'], ['24:00:00']],
  [std.decimal, ['-12.340'], ['1e3', 1]],
  [std.unixTime(n.i64, 'ms'), [-1], ['1', 0.5]],
  [std.systemTime, [{ secs_since_epoch: 1, nanos_since_epoch: 0 }], [{ secs_since_epoch: -1, nanos_since_epoch: 0 }]],
  [
    n.tuple(std.nonZero(n.u8), std.nonZero(n.i8), std.nonZero(n.u64)),
    [[1, -1, '1']],
    [
      [0, 1, '1'],
      [1, 0, '1'],
      [1, 1, '0'],
    ],
  ],
  [
    std.result(std.range(n.u8), std.osString),
    [{ Ok: { start: 1, end: 2 } }, { Err: { Unix: [97] } }],
    [{ Ok: { start: 1 } }],
  ],
  [n.unit, [null], [0, '']],
  [n.array(n.u8, { length: 2 }), [[1, 2]], [[1], [1, 2, 3]]],
  [n.typedArray(Int8Array), [[-1]], [[128]]],
  [n.set(n.string), [['a']], [[1]]],
  [n.tuple(n.u8, n.string), [[1, 'a']], [[1], [1, true]]],
  [n.map(n.u8, n.bool), [{ 1: true }], [[[1, true]], { 1: 1 }]],
  [n.map(n.f64, n.bool), [[[1.5, true]]], [{ 1: true }]],
  [n.option(n.enumeration(['On', 'Off'])), ['On', null], ['on']],
  [n.variant(members), ['Stop', { Go: { to: 1 } }], ['Go', { Go: {} }]],
  [n.variant(members, { tag: 't' }), [{ t: 'Stop' }, { t: 'Go', to: 1 }], [{ t: 'Go' }, 'Stop']],
  [n.variant(members, { tag: 't', content: 'c' }), [{ t: 'Stop' }, { t: 'Go', c: { to: 1 } }], [{ t: 'Go', to: 1 }]],
  [n.variant(members, { untagged: true }), [null, { to: 1 }], ['Stop']],
  [Command, [{ type: 'Dim', to: 1, after: { type: 'Dim', to: 2 } }], [{ to: 1 }, { type: 'Dim', to: 1, after: {} }]],
  [Dim, [{ type: 'Dim', to: 1 }], [{ to: 1 }]],
  [Tree, [{ children: [{ children: [] }] }], [{ children: [{}] }, { children: [], next: 1 }]],
  [chain, [{ next: { next: null } }], [{ next: { next: 1 } }]],
  [Flat, [{ air_humidity: 1, celsius: 2, on: true }], [{ celsius: 2 }, { air_humidity: 1, celsius: 2, on: 1 }]],
  [
    flattening(n.variant(members)),
    [
      { id: 1, Stop: null },
      { id: 1, Go: { to: 1 } },
    ],
    [{ id: 1 }, { Stop: null }, { id: 1, Go: {} }],
  ],
  [
    flattening(n.variant(members, { tag: 't' })),
    [{ id: 1, t: 'Go', to: 1 }],
    [
      { id: 1, to: 1 },
      { id: 1, t: 'Go' },
    ],
  ],
  [
    flattening(n.option(n.variant(members, { tag: 't', content: 'c' }))),
    [{ id: 1 }, { id: 1, t: 'Go', c: { to: 1 } }],
    [{ t: 'Stop' }],
  ],
  [flattening(n.variant({ Go: members.Go }, { untagged: true })), [{ id: 1, to: 1 }], [{ id: 1 }]],
  [n.variant({ In: n.variant(members) }, { tag: 't' }), [{ t: 'In', Stop: null }], [{ t: 'In' }]],
  [Strict, [{}, { a: 2 }], [{ b: 1 }]],
  [Level, [3], [{ value: 3 }]],
];

describe.each([
  ['3.0.0', Ajv],
  ['3.1.0', Ajv2020],
])('in OpenAPI %s', (openapi, Validator) => {
  test.each(cases)('the schema agrees with toJson and fromJson: case %#', async (type, good, bad) => {
    @Controller()
    class One {
      @Get() @NsonResponse(type) get() {}
    }
    const { paths, components } = await documentOf(One, { openapi });
    const { schema } = paths['/'].get.responses[200].content['application/json'];
    const fits = new Validator({ strict: false, validateFormats: false }).compile({ ...schema, components });
    for (const json of good) {
      expect(fits(json), JSON.stringify(json)).toBe(true);
      expect(fits(toJson(fromJson(type, json), { type })), JSON.stringify(json)).toBe(true);
    }
    for (const json of bad) {
      expect(fits(json), JSON.stringify(json)).toBe(false);
      expect(() => fromJson(type, json)).toThrow(n.NsonError);
    }
  });
});

describe("a route with one of Nest's own mapped types", () => {
  const start = async (controller: Type) => (await (await createApp(controller)).init()).close();

  function controllersFor(Dto: Type) {
    @Controller()
    class Takes {
      @Post() post(@Body() _: object) {}
    }
    @Controller()
    class Gives {
      @Get() get() {}
    }
    Reflect.defineMetadata('design:paramtypes', [Dto], Takes.prototype, 'post');
    Reflect.defineMetadata('design:returntype', Dto, Gives.prototype, 'get');
    return [Takes, Gives];
  }

  class Checked {
    @NsonField(n.u8) @Max(9) level!: number;
  }

  test('fails at start-up and names ours', async () => {
    class Bare extends swagger.PartialType(swagger.OmitType(Checked, [])) {}
    class Extended extends swagger.PartialType(Strict) {
      @NsonField(n.u8) extra = 1;
    }
    for (const controller of [Bare, Extended].flatMap(controllersFor)) {
      await expect(start(controller)).rejects.toThrow('nson/nest/mapped-types');
    }
  });

  test('a result that only the running handler shows is an error too', async () => {
    const Bare = swagger.PartialType(Checked);
    @Controller()
    class Hidden {
      @Get() async get() {
        return [new Bare()];
      }
    }
    const app = await createApp(Hidden);
    const errors: Error[] = [];
    app.useGlobalFilters({
      catch(error: Error, host) {
        errors.push(error);
        host.switchToHttp().getResponse().status(500).end();
      },
    });
    await app.listen(0, '127.0.0.1');
    await fetch(await app.getUrl()).finally(() => app.close());
    expect(errors.map(String)).toEqual([expect.stringContaining('nson/nest/mapped-types')]);
  });

  test('starts when its source has no layout', async () => {
    for (const controller of controllersFor(swagger.PartialType(Login))) {
      await expect(start(controller)).resolves.toBeUndefined();
    }
  });
});

describe('in additive mode', () => {
  const additive = () => ({ imports: [NsonModule.forRoot({ mode: 'additive' })] });

  class Wrong {
    @ApiProperty() @NsonField() count!: number;
  }
  class HoldsWrong {
    @ApiProperty() @NsonField(Wrong) inner!: Wrong;
  }
  class Lost extends swagger.PartialType(Reading) {}
  class Cut extends swagger.PartialType(Reading) {
    @NsonField(n.u8) extra = 1;
  }

  @Controller()
  @swagger.ApiExtraModels(Wrong, Lost)
  class Unsound {
    @Post('wrong') @ApiOkResponse({ type: [Wrong] }) wrong(@Body() _: Wrong) {}
    @Post('holds') @NsonResponse(n.array(HoldsWrong)) holds(@Body() _: HoldsWrong) {}
    @Post('lost') @ApiOkResponse({ type: Lost }) lost(@Body() _: Lost) {}
    @Post('cut') @ApiBody({ type: Cut }) cut(@Body() body: Cut): Cut {
      return body;
    }
  }

  test('a type that is wrongly declared or has lost its layout is documented as without the module', async () => {
    expect(await documentOf(Unsound, additive())).toEqual(await documentOf(Unsound, { imports: [] }));
  });

  test('the document only gains NSON', async () => {
    const without = await documentOf(Readings, { imports: [] });
    const added = await documentOf(Readings, additive());
    expect(added).toMatchObject(without);
    expect(added.paths['/one'].post.requestBody.content['application/x-nson']).toEqual({ schema: ref('Reading2') });
    for (const [name, schema] of Object.entries(without.components.schemas)) {
      expect(added.components.schemas[name]).toEqual(schema);
    }
    const jsonSchemas = ({ paths }) =>
      Object.values(paths)
        .flatMap(Object.values)
        .flatMap(({ requestBody, responses }) => [requestBody, ...Object.values(responses)])
        .flatMap((message) => message?.content?.['application/json']?.schema ?? []);
    expect(jsonSchemas(added)).toEqual(jsonSchemas(without));
  });
});

test('a Swagger without createDocument stops the app at start-up', async () => {
  const { SwaggerModule } = swagger;
  const { createDocument } = SwaggerModule;
  Reflect.set(SwaggerModule, 'createDocument', undefined);
  onTestFinished(() => void Object.assign(SwaggerModule, { createDocument }));
  await expect(createApp(Readings)).rejects.toMatchObject({
    name: 'NsonError',
    message: expect.stringContaining('SwaggerModule has no method createDocument'),
  });
});
