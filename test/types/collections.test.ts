import { runInNewContext, runInThisContext } from 'node:vm';
import {
  array,
  binary,
  char,
  convert,
  enumeration,
  f32,
  type Infer,
  isoDate,
  map,
  NsonField,
  option,
  record,
  set,
  string,
  struct,
  timestamp,
  tuple,
  typedArray,
  u8,
  u16,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { types } from '../support/named-types.js';

describe.each(formats)('collections in $name', ({ encode, decode, roundTrip, codecOf, ...format }) => {
  it('keeps an option, and writes undefined as null', () => {
    expect(roundTrip(array(option(u8)), [0, null, undefined, 5])).toStrictEqual([0, null, null, 5]);
    expect(roundTrip(struct({ level: option(u8) }), {})).toStrictEqual({ level: null });
  });

  it('keeps any number of items, and the next field', () => {
    const counts = [0, 1, 127, 128, 250, 251, 255, 256, 65_535, 65_536].filter((count) => count <= format.maxLength);
    for (const length of counts) {
      const items = Array.from({ length }, (_, index) => index);
      const entries = new Map(items.slice(0, 300).map((item) => [`k${item}`, item]));
      const copy = roundTrip(tuple(array(u16), map(string, u16), u8), [items, entries, 7]);
      expect([copy[0].join(), [...copy[1]].join(), copy[2]]).toEqual([items.join(), [...entries].join(), 7]);
    }
  });

  it.each([
    ['array', array(u8), [null, 'ab', { length: 0 }, new Set()]],
    ['array with a length', array(u8, { length: 2 }), [[], [1], [1, 2, 3]]],
    ['array with a max', array(u8, { max: 2 }), [[1, 2, 3]]],
    ['tuple', tuple(u8, u8), [[1], [1, 2, 3], null, { 0: 1, 1: 2, length: 2 }]],
    ['set', set(u8), [[1], new Map(), null]],
    ['map', map(string, u8), [{ a: 1 }, [['a', 1]], new Set(), null]],
    ['record', record(u8), [new Map([['a', 1]]), [1], 'ab', null]],
    ['struct', struct({ a: option(u8) }), [null, undefined, 1, 'ab', [1]]],
    ['typedArray', typedArray(Float32Array), [[1], new Float64Array(1), null]],
  ])('refuses to write what is no %s', (_, type, values) => {
    for (const held of values) {
      const error = failure(() => encode(struct({ held: type }), { held }));
      expect(error).toMatchObject({ code: 'INVALID_VALUE', path: 'held' });
    }
  });

  it('refuses a hole in an array', () => {
    const error = failure(() => encode(array(u8), Object.assign([], { 0: 1, 2: 3 })));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', path: '[1]' });
  });

  it('holds max when reading', () => {
    expect(decode(array(u8, { max: 2 }), encode(array(u8), [1, 2]))).toEqual([1, 2]);
    expect(failure(() => decode(array(u8, { max: 2 }), encode(array(u8), [1, 2, 3]))).code).toBe('INVALID_VALUE');
  });

  it.runIf(format.keyed)('refuses too few and too many members', () => {
    for (const type of [tuple(u8, u8), array(u8, { length: 2 })]) {
      expect(decode(type, encode(array(u8), [1, 2]))).toEqual([1, 2]);
      for (const items of [[], [1], [1, 2, 3]]) {
        expect(failure(() => decode(type, encode(array(u8), items))).code).toMatch(/INVALID_VALUE|TYPE_MISMATCH/);
      }
    }
  });

  it.each([
    [Uint8Array, 'u8', [0, 255]],
    [Uint8ClampedArray, 'u8', [0, 255]],
    [Int8Array, 'i8', [-128, 127]],
    [Uint16Array, 'u16', [0, 65_535]],
    [Int16Array, 'i16', [-32_768, 32_767]],
    [Uint32Array, 'u32', [0, 2 ** 32 - 1]],
    [Int32Array, 'i32', [-(2 ** 31), 2 ** 31 - 1]],
    [Float32Array, 'f32', [-0, Number.NaN, 1.5]],
    [Float64Array, 'f64', [-0, Number.NaN, 0.1]],
    [BigUint64Array, 'u64', [0n, 2n ** 64n - 1n]],
    [BigInt64Array, 'i64', [-(2n ** 63n), 2n ** 63n - 1n]],
  ])('keeps a typed array (%#)', (Class, item, items) => {
    const window = Class.from([items[1], ...items, items[1]]).subarray(1, -1);
    expect(roundTrip(typedArray(Class), window)).toStrictEqual(Class.from(items));
    expect(roundTrip(typedArray(Class), new Class())).toStrictEqual(new Class());
    if (!format.packsTypedArrays) expect(encode(typedArray(Class), window)).toEqual(encode(array(types[item]), items));
  });

  it('keeps the order of a Set and of a Map, integer-like keys too', () => {
    expect([...roundTrip(set(u8), new Set([9, 1, 5]))]).toEqual([9, 1, 5]);
    const keys = ['b', '10', '2', '__proto__', 'a'];
    expect([...roundTrip(map(string, u8), new Map(keys.map((key) => [key, 1]))).keys()]).toEqual(keys);
  });

  it.each([
    ...(format.lacks.includes('char') ? [] : [[char, '€']]),
    [enumeration(['On', 'Off']), 'Off'],
    [convert(string, { to: String, from: Number }), 12],
  ])('takes a map key that travels as text (%#)', (type, key) => {
    expect(roundTrip(map(type, u8), new Map([[key, 1]]))).toEqual(new Map([[key, 1]]));
  });

  it('takes other map keys only where the format has them', () => {
    const type = struct({ byPort: map(u16, u8) });
    const value = { byPort: new Map([[80, 1]]) };
    if (format.anyMapKey) expect(roundTrip(type, value)).toEqual(value);
    else
      expect(failure(() => codecOf(type))).toMatchObject({
        code: 'INVALID_SCHEMA',
        message: expect.stringMatching(/byPort/),
      });
  });

  it.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty', '$bin', '$tim', '$mid'])(
    'keeps the key %s as own data',
    (key) => {
      const inner = struct({ polluted: u8 });
      for (const type of [record(inner), struct({ [key]: inner })]) {
        const copy = roundTrip(type, { [key]: { polluted: 1 } });
        expect(Object.entries(copy)).toEqual([[key, { polluted: 1 }]]);
        expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
      }
      expect({}).not.toHaveProperty('polluted');
    },
  );

  it('writes only the own keys of a record', () => {
    expect(roundTrip(record(u8), Object.assign(Object.create(null), { own: 1 }))).toEqual({ own: 1 });
  });

  it("gives a struct its decorated twin's bytes, and a plain object back", () => {
    class Point {
      @NsonField(f32) x = 1.5;
      @NsonField(string) label = 'top';
    }
    const Plain = struct({ x: f32, label: string });
    const point: Infer<typeof Plain> = { label: 'top', x: 1.5 };
    expect(encode(Plain, { ...point, extra: 1 })).toEqual(encode(Point, new Point()));
    expect(roundTrip(Plain, point)).toStrictEqual(point);
  });

  it('composes convert anywhere', () => {
    const url = convert(string, { to: (value: URL) => value.href, from: (text) => new URL(text) });
    const home = new URL('https://example.com/');
    const type = tuple(
      option(url),
      option(url),
      set(url),
      record(url),
      convert(url, { to: (text) => new URL(text), from: String }),
    );
    const value = [home, null, new Set([home]), { home }, home.href];
    expect(roundTrip(type, value)).toStrictEqual(value);
    expect(encode(url, home)).toEqual(encode(string, home.href));
  });

  it("checks what a converter's `to` gives", () => {
    const type = struct({ level: convert(u8, { to: (n: number) => n * 100, from: (n) => n / 100 }) });
    expect(failure(() => encode(type, { level: 3 }))).toMatchObject({ code: 'INVALID_VALUE', path: 'level' });
  });

  it.each([
    ['new Uint8Array([1, 2])', binary],
    ['new Float32Array([1.5])', typedArray(Float32Array)],
    ['new Date(5000)', timestamp('s')],
    ['new Date(5000)', isoDate],
    ['new Map([["a", 1]])', map(string, u8)],
    ['new Set([1])', set(u8)],
    ['[1, 2]', array(u8)],
    ['({ a: 1 })', record(u8)],
    ['({ a: 1 })', struct({ a: u8 })],
  ])('takes %s from another realm', (source, type) => {
    expect(roundTrip(type, runInNewContext(source))).toStrictEqual(runInThisContext(source));
  });
});
