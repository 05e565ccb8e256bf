// class-validator's rules narrow the layout's schema.
import 'reflect-metadata';
import { Controller, Get } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as v from 'class-validator';
import * as n from 'nson';
import { fromJson } from 'nson/json';
import { NsonModule, NsonResponse } from 'nson/nest';
import { IntersectionType, OmitType, PartialType, PickType } from 'nson/nest/mapped-types';
import { InRange } from 'nson/validate';
import { describe, expect, test } from 'vitest';
import { startApp } from './support/app.js';

function holding(type, decorators) {
  class Holder {}
  for (const decorate of [n.NsonField(type), ...decorators]) decorate(Holder.prototype, 'value');
  return Holder;
}

async function schemaOf(Class, openapi = '3.0.0', mode = 'layout') {
  @Controller()
  class One {
    @Get() @NsonResponse(Class) get() {}
  }
  const { app } = await startApp('express', { controllers: [One], imports: [NsonModule.forRoot({ mode })] });
  const { paths, components } = SwaggerModule.createDocument(app, { ...new DocumentBuilder().build(), openapi });
  const { $ref } = paths['/'].get.responses[200].content['application/x-nson'].schema;
  return components.schemas[$ref.split('/').pop()].properties.value;
}

const each = { each: true };
const byte = { type: 'integer', format: 'int32', minimum: 0, maximum: 255 };
const text = { type: 'string' };
const NUMBERS = [-300, -1, -0.5, 0, 0.01, 0.5, 1, 2, 3, 100, 101, 255, 256, 'NaN', 'Infinity', '-Infinity'];
const TEXTS = ['', 'a', 'ab', 'Ab', 'abc', 'abcd', 'abcde', 'b', 'On', 'Off'];
const LISTS = [[], [0], [1], [1, 1], [1, 2], [1, 2, 3], [9]];

/** A type, its rules, and JSON on both sides of each limit. */
const cases = [
  [n.u8, [v.Min(1), v.Max(100)], NUMBERS],
  [n.u8, [v.Min(-5), v.Max(1000)], NUMBERS],
  [n.u8, [v.Min(0.5), v.Min(1.5), v.Max(100.5)], NUMBERS],
  [n.i8, [v.IsPositive()], NUMBERS],
  [n.i8, [v.IsNegative()], NUMBERS],
  [n.f64, [v.IsPositive()], NUMBERS],
  [n.f64, [v.IsNegative(), v.Min(-1)], NUMBERS],
  [n.f64, [v.IsPositive(), v.Min(1)], NUMBERS],
  [n.fixed(n.u16, 100), [v.IsPositive(), v.Max(2)], NUMBERS],
  [n.asNumber(n.i64), [InRange(1n, Infinity)], NUMBERS],
  [n.option(n.u8), [v.IsOptional(), v.Max(2)], [...NUMBERS, null]],
  [n.u8, [v.IsIn([1, 3, 300]), v.IsIn([3, 2, 300])], NUMBERS],
  [n.string, [v.Length(2, 3)], TEXTS],
  [n.string, [v.Length(2)], TEXTS],
  [n.bounded(n.string, 3), [v.MinLength(2), v.MaxLength(9)], TEXTS],
  [n.string, [v.IsNotEmpty(), v.MaxLength(2)], TEXTS],
  [n.string, [v.Matches(/^a/), v.Matches('b$')], TEXTS],
  [n.option(n.string), [v.IsOptional(), v.IsIn(['a', 'b'])], [...TEXTS, null]],
  [n.enumeration(['On', 'Off']), [v.IsIn(['On', 'a'])], TEXTS],
  [n.array(n.u8), [v.ArrayMinSize(2), v.ArrayUnique()], LISTS],
  [n.array(n.u8, { max: 2 }), [v.ArrayNotEmpty(), v.ArrayMaxSize(5)], LISTS],
  [n.array(n.u8), [v.ArrayMaxSize(2), v.Min(1, each), v.IsIn([0, 1, 2], each)], LISTS],
  [n.typedArray(Uint16Array), [InRange(1, 2, each)], LISTS],
  [n.set(n.string), [v.MinLength(2, each)], TEXTS.map((item) => [item])],
  [n.map(n.string, n.u8), [v.Max(2, each)], NUMBERS.map((a) => ({ a }))],
  [n.array(n.array(n.u8)), [v.ArrayMinSize(2, each)], LISTS.map((item) => [item])],
];

function isAccepted(Class, value) {
  try {
    return v.validateSync(fromJson(Class, { value })).length === 0;
  } catch (thrown) {
    if (thrown instanceof n.NsonError) return false;
    throw thrown;
  }
}

/** Ajv knows only the later spelling of an exclusive end. */
const respelled = (schema) =>
  JSON.parse(JSON.stringify(schema), (_, part) => {
    for (const end of ['inimum', 'aximum']) {
      if (part?.[`exclusiveM${end}`] === undefined) continue;
      expect(part[`exclusiveM${end}`]).toBe(true);
      part[`exclusiveM${end}`] = part[`m${end}`];
    }
    return part;
  });

describe.each(['3.0.0', '3.1.0'])('in OpenAPI %s', (openapi) => {
  test.each(cases)(
    'the schema accepts what the layout and class-validator do: case %#',
    async (type, rules, values) => {
      const Class = holding(type, rules);
      const schema = await schemaOf(Class, openapi);
      const options = { strict: false, validateFormats: false };
      const fits =
        openapi === '3.0.0' ? new Ajv(options).compile(respelled(schema)) : new Ajv2020(options).compile(schema);
      const accepted = values.filter((value) => isAccepted(Class, value));
      expect(accepted).not.toEqual([]);
      expect(values.filter((value) => fits(value))).toEqual(accepted);
    },
  );

  test('@ApiProperty wins over a rule', async () => {
    const Class = holding(n.option(n.u8), [v.Min(1), v.Max(9), ApiProperty({ maximum: 20 })]);
    const fits = new Ajv2020({ strict: false, validateFormats: false }).compile(await schemaOf(Class, openapi));
    expect([0, 1, 20, 21].filter((value) => fits(value))).toEqual([1, 20]);
  });
});

const doubled = n.convert(n.u8, { to: (value) => value / 2, from: (half) => half * 2 });

test.each([
  [n.string, [v.IsEmail()], { ...text, format: 'email' }],
  [n.string, [v.IsUrl()], { ...text, format: 'uri' }],
  [n.array(n.string), [v.IsUUID('4', each)], { type: 'array', items: { ...text, format: 'uuid' } }],
  [n.u64, [InRange(1n, 2n ** 70n)], expect.objectContaining({ 'x-minimum': '1', 'x-maximum': `${2n ** 64n - 1n}` })],
  [n.u8, [v.Max(9, { groups: ['a'], always: true })], { ...byte, maximum: 9 }],
  [n.u8, [v.Max(9, { groups: ['a'] })], byte],
  // The lowest class-validator, which is tested beside Nest 11, ignores this option.
  [n.u8, [v.Max(9, { validateIf: () => false })], process.env.NEST_MAJOR === '11' ? { ...byte, maximum: 9 } : byte],
  [n.u8, [v.Max(9), v.ValidateIf(({ other }) => other)], byte],
  [n.string, [v.Matches(/^a/i)], text],
  [doubled, [v.Max(9)], byte],
])('formats, wide integers, and rules that do not always hold: case %#', async (type, rules, schema) => {
  expect(await schemaOf(holding(type, rules))).toEqual(schema);
});

test.each(['layout', 'additive'])('%s: subclasses and mapped types keep the limits', async (mode) => {
  const Base = holding(n.u8, [v.Min(1), v.Max(100)]);
  const mapped = [PartialType(Base), PickType(Base, ['value']), OmitType(Base, []), IntersectionType(Base)];
  for (const Parent of [Base, ...mapped]) {
    expect(await schemaOf(class Child extends Parent {}, '3.0.0', mode)).toEqual({ ...byte, minimum: 1, maximum: 100 });
  }
});

test("the compiler plugin's copy of a rule does not widen the layout", async () => {
  const Class = holding(n.u8, [v.Max(1000)]);
  Class._OPENAPI_METADATA_FACTORY = () => ({ value: { required: true, type: () => Number, maximum: 1000 } });
  expect(await schemaOf(Class)).toEqual(byte);
});

test('a computed field is read-only', async () => {
  class Label {
    @n.NsonField(n.string, { computed: true }) get value() {
      return 'lamp';
    }
  }
  expect(await schemaOf(Label)).toEqual({ ...text, readOnly: true });
});
