import fc from 'fast-check';
import {
  array,
  asNumber,
  binary,
  bool,
  bounded,
  char,
  convert,
  deserialize,
  duration,
  dynamic,
  enumeration,
  f32,
  f64,
  fixed,
  Id,
  i8,
  i16,
  i32,
  i64,
  i128,
  isize,
  isoDate,
  m,
  map,
  NsonClass,
  NsonField,
  NsonVariant,
  option,
  record,
  serialize,
  set,
  string,
  struct,
  TimeStamp,
  timestamp,
  toPlain,
  tuple,
  typedArray,
  u8,
  u32,
  u64,
  u128,
  unit,
  usize,
  uuid,
  variant,
} from 'nson';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, test } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { layoutsWithValues } from '../support/random-layouts.js';
import { reject } from '../support/reject.js';

const HEX = '0123456789abcdef01234567';
const UUID = '67e55044-10b1-426f-9247-bb680e5fe0c8';
const noon = new Date('2026-01-31T12:00:00Z');
const Switch = enumeration(['On', 'Off']);
const Point = struct({ x: u8 });
const shapes = { Stop: null, At: Point };

function expectBothWays(type, value, data) {
  expect(toJson(value, { type })).toStrictEqual(data);
  expect(fromJson(type, data)).toStrictEqual(value);
}

describe('conventions', () => {
  test.each([
    ['i8', i8, -128, -128],
    ['u32', u32, 4294967295, 4294967295],
    ['u64', u64, 2n ** 64n - 1n, '18446744073709551615'],
    ['a small i64', i64, -1n, '-1'],
    ['u128', u128, 2n ** 128n - 1n, '340282366920938463463374607431768211455'],
    ['i128', i128, -(2n ** 127n), '-170141183460469231731687303715884105728'],
    ['asNumber', asNumber(u128), 2 ** 53 - 1, 9007199254740991],
    ['usize and isize', tuple(usize, isize), [1, -1], [1, -1]],
    ['f64', array(f64), [0.1, -0, NaN, Infinity, -Infinity], [0.1, -0, 'NaN', 'Infinity', '-Infinity']],
    [
      'f32',
      typedArray(Float32Array),
      Float32Array.of(0.1, 1 / 3, 1e-45, -0, NaN, -Infinity),
      [0.1, 0.33333334, 1e-45, -0, 'NaN', '-Infinity'],
    ],
    ['fixed', tuple(fixed(i16, 100), fixed(i64, 1000)), [23.45, -0.001], [23.45, -0.001]],
    ['bool, char and unit', tuple(bool, char, unit), [true, '😀', null], [true, '😀', null]],
    ['binary', binary, Uint8Array.of(251, 255, 0, 1), '+/8AAQ=='],
    ['Id', Id, Id.fromHex(HEX), HEX],
    ['TimeStamp', TimeStamp, new TimeStamp(5n), '5'],
    [
      'dates',
      tuple(timestamp('s'), timestamp('ms'), isoDate),
      [noon, noon, noon],
      Array(3).fill('2026-01-31T12:00:00.000Z'),
    ],
    ['a far date', isoDate, new Date(-8.64e15), '-271821-04-20T00:00:00.000Z'],
    ['duration', duration, { secs: 1n, nanos: 2 }, { secs: '1', nanos: 2 }],
    ['uuid', uuid, UUID, UUID],
    ['option', array(option(u8)), [null, 0], [null, 0]],
    ['set', set(u64), new Set([2n, 1n]), ['2', '1']],
    ['a typed array of bigints', typedArray(BigInt64Array), BigInt64Array.of(-1n), ['-1']],
    [
      'any string key',
      map(string, u8),
      new Map([
        ['', 1],
        ['k'.repeat(300), 2],
      ]),
      { '': 1, ['k'.repeat(300)]: 2 },
    ],
    ['integer keys', map(i32, bool), new Map([[-1, true]]), { '-1': true }],
    ['64-bit keys', tuple(map(u64, u8), map(usize, u8)), [new Map([[7n, 1]]), new Map([[7, 1]])], [{ 7: 1 }, { 7: 1 }]],
    ['bool keys', map(bool, u8), new Map([[false, 1]]), { false: 1 }],
    ['enum keys', map(Switch, u8), new Map([['Off', 1]]), { Off: 1 }],
    ['Id keys', map(Id, u8), new Map([[Id.fromHex(HEX), 1]]), { [HEX]: 1 }],
    ['other keys', map(Point, u64), new Map([[{ x: 1 }, 2n]]), [[{ x: 1 }, '2']]],
    ['no other keys', map(f64, u8), new Map(), []],
    [
      'convert',
      convert(u64, { to: (text) => BigInt(text.length), from: (count) => 'x'.repeat(Number(count)) }),
      'xx',
      '2',
    ],
  ])('%s', (_, type, value, data) => expectBothWays(type, value, data));

  test.each([
    ['a safe number as u64', u64, 5, 5n],
    ['-0 as an integer', i32, -0, 0],
    ['fixed, rounded', fixed(i16, 100), 1.239, 1.24],
    ['a date with a zone, rounded down', timestamp('s'), '2026-01-31T13:00:00.9+01:00', noon],
    ['base64 without padding', binary, 'AQ', Uint8Array.of(1)],
    ['unknown keys', Point, { y: [{ z: null }], x: 1, w: 'text' }, { x: 1 }],
    ['an object with no prototype', Point, Object.assign(Object.create(null), { x: 1 }), { x: 1 }],
    [
      'undefined as JSON.stringify has it',
      struct({ a: option(u8), b: array(option(u8)) }),
      { a: undefined, b: [undefined] },
      { a: null, b: [null] },
    ],
  ])('reading takes %s', (_, type, data, value) => expect(fromJson(type, data)).toStrictEqual(value));

  test('writing rounds and mends as the binary formats do', () => {
    const type = tuple(fixed(i16, 100), timestamp('s'), string, i32, f32);
    const data = toJson([1.239, new Date(1999), 'a\ud800😀', -0, 16777217], { type });
    expect(data).toEqual([1.24, '1970-01-01T00:00:01.000Z', 'a\ufffd😀', 0, 16777216]);
  });

  test("base64 is Node's", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 70 }), (bytes) =>
        expectBothWays(binary, bytes, Buffer.from(bytes).toString('base64')),
      ),
    );
  });

  test('every f32 comes back, and no shorter number would', () => {
    fc.assert(
      fc.property(fc.float({ noNaN: true }), (value) => {
        const data = toJson(value, { type: f32 });
        expect(fromJson(f32, data)).toBe(value);
        const digits = [1, 2, 3, 4, 5, 6, 7, 8, 9].find((count) => Math.fround(+value.toPrecision(count)) === value);
        expect(Number(data)).toBe(value && +value.toPrecision(digits));
      }),
      { numRuns: 2000 },
    );
  });

  test('dynamic is plain data', () => {
    const document = m({
      small: u8(3),
      big: 5n,
      ratio: f32(0.1),
      bytes: Uint8Array.of(1),
      id: Id.fromHex(HEX),
      list: [null, true],
    });
    expect(toJson(document)).toStrictEqual({
      small: 3,
      big: '5',
      ratio: 0.1,
      bytes: 'AQ==',
      id: HEX,
      list: [null, true],
    });
    expect(serialize(fromJson(dynamic, { a: [1, 1.5, 2 ** 40, '5'] }))).toEqual(
      serialize(m({ a: [1, 1.5, 2 ** 40, '5'] })),
    );
    fc.assert(
      fc.property(fc.json(), (text) => {
        expect(JSON.stringify(toJson(fromJson(dynamic, JSON.parse(text)), { type: dynamic }))).toBe(
          JSON.stringify(JSON.parse(text)),
        );
      }),
    );
  });
});

describe('attributes and taggings', () => {
  @NsonClass({ transparent: true })
  class Serial {
    @NsonField(u64) value = 9n;
  }

  class Audit {
    @NsonField(string) by = 'ada';
  }

  @NsonClass({ renameAll: 'snake_case' })
  class Device {
    @NsonField(Serial, { aliases: ['sn'] }) serialNumber = new Serial();
    @NsonField(string, { optional: true }) note = undefined;
    @NsonField(u8, { default: 3, skipIf: (retries) => retries === 3 }) retries = 3;
    @NsonField(Audit, { flatten: true }) audit = new Audit();
    @NsonField(record(dynamic), { flatten: true }) rest = {};
  }

  test('a class travels by its attributes', () => {
    expect(toJson(new Device())).toStrictEqual({ serial_number: '9', by: 'ada' });
    expectBothWays(Device, new Device(), { serial_number: '9', by: 'ada' });
    const device = fromJson(Device, { extra: [1], by: 'bob', note: null, sn: 4, retries: 0 });
    expect(toPlain(device.rest.extra)).toEqual([1]);
    expect(toJson(device)).toStrictEqual({ serial_number: '4', retries: 0, by: 'bob', extra: [1] });
  });

  test('a path is made of properties', () => {
    expect(failure(() => fromJson(Device, { serial_number: true, by: '' })).path).toBe('serialNumber');
    expect(failure(() => fromJson(Device, { serial_number: 1 }))).toMatchObject({
      code: 'MISSING_FIELD',
      path: 'audit.by',
    });
  });

  test('denyUnknownFields', () => {
    @NsonClass({ denyUnknownFields: true })
    class Strict {
      @NsonField(u8) x = 0;
    }
    expect(failure(() => fromJson(Strict, { x: 1, y: 2 }))).toMatchObject({ code: 'UNKNOWN_FIELD', path: 'y' });
  });

  test.each([
    [undefined, ['Stop', { At: { x: 1 } }]],
    [{ tag: 't' }, [{ t: 'Stop' }, { x: 1, t: 'At' }]],
    [{ tag: 't', content: 'c' }, [{ t: 'Stop' }, { c: { x: 1 }, t: 'At' }]],
    [{ untagged: true }, [null, { x: 1 }]],
  ])('tagging %o', (tagging, data) => {
    expectBothWays(array(variant(shapes, tagging)), [{ tag: 'Stop' }, { tag: 'At', value: { x: 1 } }], data);
  });

  test('a subclass travels with its tag', () => {
    @NsonClass({ tag: 'kind' })
    class Command {}
    @NsonVariant('dim')
    class Dim extends Command {
      @NsonField(u8) level = 7;
    }
    expect(toJson(new Dim())).toStrictEqual({ kind: 'dim', level: 7 });
    expect(fromJson(Command, { level: 7, kind: 'dim' })).toStrictEqual(new Dim());
  });
});

describe('errors', () => {
  test.each([
    [u8, 256, 'INVALID_VALUE', 'expected u8 (0 to 255), found 256'],
    [u8, 1.5, 'TYPE_MISMATCH', 'expected a whole number, found 1.5'],
    [u8, '1', 'TYPE_MISMATCH', 'expected a whole number, found "1"'],
    [u64, '-1', 'INVALID_VALUE', 'found -1'],
    [u64, '0x10', 'INVALID_VALUE', 'as a string of digits, found "0x10"'],
    [u64, '', 'INVALID_VALUE', 'as a string of digits'],
    [u64, '9'.repeat(1e6), 'INVALID_VALUE', 'as a string of digits'],
    [u64, 2 ** 53, 'INVALID_VALUE', 'put it in quotes'],
    [usize, 2 ** 53, 'INVALID_VALUE', 'a safe integer'],
    [f32, 1e39, 'INVALID_VALUE', 'expected f32'],
    [f64, JSON.parse('1e999'), 'INVALID_VALUE', 'a finite number'],
    [f64, '1.5', 'TYPE_MISMATCH', 'expected a number'],
    [fixed(i8, 10), 13, 'INVALID_VALUE', '(-12.8 to 12.7), found 13'],
    [fixed(i8, 10), 'NaN', 'INVALID_VALUE', 'found NaN'],
    [bool, 0, 'TYPE_MISMATCH', 'expected true or false, found 0'],
    [string, null, 'TYPE_MISMATCH', 'expected a string, found null'],
    [string, noon, 'TYPE_MISMATCH', 'found an instance of Date'],
    [bounded(binary, 1), 'AAA=', 'INVALID_VALUE', 'at most 1 bytes'],
    [binary, {}, 'TYPE_MISMATCH', 'expected a base64 string or an array of bytes, found an object'],
    ...['A', 'A===', 'AA=A', 'AA A', 'AAé='].map((text) => [binary, text, 'INVALID_VALUE', 'expected base64']),
    [Id, 'abc', 'INVALID_VALUE', 'expected an Id of 24 hexadecimal digits, found "abc"'],
    [isoDate, '2026-02-30T00:00:00Z', 'INVALID_VALUE', 'RFC 3339'],
    [timestamp('ms'), '1969-01-01T00:00:00Z', 'INVALID_VALUE', 'from 1970 on'],
    [Point, [1], 'TYPE_MISMATCH', 'expected an object, found an array'],
    [array(u8), {}, 'TYPE_MISMATCH', 'expected an array, found an object'],
    [Switch, 'Dim', 'UNKNOWN_VARIANT', 'found "Dim"'],
    [dynamic, 1n, 'TYPE_MISMATCH', 'found 1n'],
  ])('reading, case %#', (type, data, code, text) => {
    const error = failure(() => fromJson(struct({ items: array(type) }), { items: [data] }));
    expect(error).toMatchObject({ code, path: 'items[0]', offset: undefined });
    expect(error.message).toContain(text);
    expect(error.message).not.toContain('at byte');
  });

  test('no body at all, and keys of the wrong kind', () => {
    expect(failure(() => fromJson(Point, undefined)).message).toBe('expected an object, found undefined');
    expect(failure(() => fromJson(map(u8, u8), { '01': 1 })).message).toContain('found "01"');
    expect(failure(() => fromJson(map(bool, u8), { yes: 1 })).message).toContain('found "yes"');
    expect(failure(() => fromJson(map(u8, u8), { 7: 'x' })).path).toBe('[7]');
  });

  test.each([
    [u8, 256],
    [u64, 1],
    [usize, -1],
    [fixed(i8, 10), 13],
    [Id, HEX],
    [isoDate, new Date(NaN)],
    [timestamp('s'), new Date(-1)],
    [binary, [1]],
    [string, undefined],
  ])('writing fails as serialize does, case %#', (inner, item) => {
    const options = { type: struct({ items: array(inner) }) };
    const { code, path, message } = failure(() => serialize({ items: [item] }, options));
    expect(failure(() => toJson({ items: [item] }, options))).toMatchObject({ code, path, message });
  });

  test('a value without a type', () => {
    expect(failure(() => toJson({ x: 1 })).code).toBe('INVALID_SCHEMA');
  });

  test('cycles and depth, which harm no later call', () => {
    class Link {
      @NsonField(option(() => Link)) next = null;
    }
    const link = new Link();
    link.next = link;
    expect(failure(() => toJson(link)).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => fromJson(Link, link)).code).toBe('LIMIT_EXCEEDED');
    const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));
    expect(failure(() => fromJson(Point, { x: 1, unknown: nested(100_000) })).code).toBe('LIMIT_EXCEEDED');
    expect(JSON.stringify(toJson(fromJson(dynamic, nested(1024))))).toHaveLength(2048);
    expectBothWays(Point, { x: 1 }, { x: 1 });
  });
});

test('__proto__ stays own data', () => {
  const text = '{"__proto__":{"x":1},"constructor":{"x":2}}';
  for (const type of [
    record(Point),
    map(string, Point),
    dynamic,
    struct({ ['__proto__']: Point, constructor: Point }),
  ]) {
    const value = fromJson(type, JSON.parse(text));
    const data = toJson(value, { type });
    expect([value.x, data.x]).toEqual([undefined, undefined]);
    expect(JSON.stringify(data)).toBe(text);
  }
});

test('a converter may call toJson and fromJson itself', () => {
  const Inner = struct({ name: string });
  const asText = convert(string, {
    to: (inner) => JSON.stringify(toJson(inner, { type: Inner })),
    from: (text) => fromJson(Inner, JSON.parse(text)),
  });
  expectBothWays(tuple(string, asText, string), ['a', { name: 'b' }, 'c'], ['a', '{"name":"b"}', 'c']);
});

test('a large value gives what NSON gives', () => {
  const type = array(struct({ id: u32, name: string }));
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `row ${id}` }));
  expect(fromJson(type, toJson(rows, { type }))).toEqual(deserialize(type, serialize(rows, { type })));
});

test('random layouts give the same JSON again after a trip through text', () => {
  const cases = layoutsWithValues({ ...formats[0], int128: true, anyMapKey: true });
  const property = fc.property(cases, ({ layout: { type }, value }) => {
    const text = JSON.stringify(toJson(value, { type }));
    expect(JSON.stringify(toJson(fromJson(type, JSON.parse(text)), { type }))).toBe(text);
  });
  fc.assert(property, { numRuns: 300, seed: 1 });
});

describe('untagged enums within each other', () => {
  test('each level is read once, however many variants meet it', () => {
    let reads = 0;
    const counted = convert(u8, { to: (number) => number, from: (number) => ++reads && number });
    const never = convert(bool, { to: Boolean, from: reject });
    const Nested = variant(
      {
        Text: struct({ next: () => Nested, end: never }),
        Flag: struct({ next: () => Nested, end: bool }),
        End: counted,
      },
      { untagged: true },
    );
    let data = 1;
    for (let level = 0; level < 12; level++) data = { next: data, end: true };
    expect(toJson(fromJson(Nested, data), { type: Nested })).toEqual(data);
    expect(reads).toBe(2);
  });

  test('data that is there twice gives two values', () => {
    const Inner = variant({ At: Point }, { untagged: true });
    const point = { x: 1 };
    const { value } = fromJson(variant({ List: array(Inner) }, { untagged: true }), [point, point]);
    expect(value[0]).toEqual(value[1]);
    expect(value[0]).not.toBe(value[1]);
  });
});

test('the default of maxMemory grows with the data', () => {
  const rows = Array(400_000).fill({ x: 1 });
  const type = array(map(string, u8));
  expect(fromJson(type, rows)).toHaveLength(rows.length);
  expect(failure(() => fromJson(type, rows, { maxMemory: 64 * 2 ** 20 })).code).toBe('LIMIT_EXCEEDED');
});
