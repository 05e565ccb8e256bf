import {
  array,
  binary,
  bool,
  char,
  codec,
  convert,
  deserialize,
  duration,
  dynamic,
  enumeration,
  f32,
  f64,
  i8,
  i16,
  i32,
  i128,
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
  toPlain,
  tuple,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  variant,
  view,
} from 'nson';
import { bincode } from 'nson/bincode';
import { embedded, mbon } from 'nson/mbon';
import { describe, expect, it } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';

const options = { format: mbon };
const encode = (type, value) => serialize(value, { ...options, type });
const decode = (type, bytes) => deserialize(type, typeof bytes === 'string' ? unhex(bytes) : bytes, options);
const size = (count) => count.toString(16).padStart(8, '0');
/** A list (41) or a map (4d) around these contents. */
const sized = (letter, contents) => `${letter} ${size(unhex(contents).length)} ${contents}`;

const A = struct({ a: u8 });
const Command = variant({ Stop: null, Level: u8, Trim: i8, Say: string, Move: struct({ x: u8, y: u8 }) });
const Rest = class {};
NsonField(record(option(u8)), { flatten: true })(Rest.prototype, 'rest');

describe('mbon marks', () => {
  it("writes and reads the crate's own example, three values in one buffer", () => {
    const example = Buffer.from('i\0\0\0\x20s\0\0\0\x0bHello Worldca', 'latin1');
    const values = [
      [i32, 32],
      [string, 'Hello World'],
      [u8, 0x61],
    ];
    const buffer = new Uint8Array(example.length);
    let at = 0;
    for (const [type, value] of values) {
      const { encodeInto, decodePrefix } = codec(type, options);
      const end = at + encodeInto(value, buffer, at);
      expect(decodePrefix(example, at)).toEqual({ value, end });
      at = end;
    }
    expect(hex(buffer)).toBe(hex(example));
    expect(failure(() => decode(i32, example))).toMatchObject({ code: 'TRAILING_BYTES', offset: 5 });
  });

  it.each([
    ['strings of one length', array(string), ['ab', 'cd'], '61 7300000002 00000002 6162 6364'],
    ['strings of two lengths', array(string), ['a', 'bc'], '41 0000000d 7300000001 61 7300000002 6263'],
    ['empty strings', array(string), ['', ''], '61 7300000000 00000002'],
    ['one item', array(u16), [1], '61 68 00000001 0001'],
    ['no item', array(u16), [], '41 00000000'],
    ['an empty typed array', typedArray(Float32Array), new Float32Array(), '41 00000000'],
    ['a typed array', typedArray(Int16Array), Int16Array.of(1, -2), '61 68 00000002 0001 fffe'],
    ['no entry', map(u8, u8), new Map(), '4d 00000000'],
    ['no field', struct({}), {}, '4d 00000000'],
    ['a tuple of bytes', tuple(u8, i8, bool), [1, -1, true], '61 63 00000003 01ff01'],
    ['two marks of one width', tuple(i32, f32), [1, 0], '41 0000000a 6900000001 6600000000'],
    ['nulls', array(option(u8)), [null, null], '61 6e 00000002'],
    ['a null and a value', array(option(u8)), [null, 1], '41 00000003 6e 6301'],
    [
      'unlike lists of one size',
      array(array(option(u8))),
      [
        [null, 1],
        [2, null],
      ],
      '61 4100000003 00000002 6e6301 63026e',
    ],
    ['arrays of one count', array(array(u8)), [[1], [2]], '61 616300000001 00000002 01 02'],
    [
      'a dict',
      map(u8, u16),
      new Map([
        [1, 2],
        [3, 4],
      ]),
      '6d 63 68 00000002 010002 030004',
    ],
    ['a struct of like fields', struct({ x: u8, y: i8 }), { x: 1, y: 2 }, '6d 7300000001 63 00000002 7801 7902'],
    ['dicts in an array', array(A), [{ a: 1 }, { a: 2 }], '61 6d7300000001 63 00000001 00000002 6101 6102'],
    ['a unit variant', Command, { tag: 'Stop' }, '65 6e 00000000'],
    [
      'a struct variant',
      Command,
      { tag: 'Move', value: { x: 1, y: 2 } },
      '65 6d7300000001 63 00000002 00000004 7801 7902',
    ],
    ['unit variants', array(enumeration(['A', 'B'])), ['B', 'A'], '61 656e 00000002 00000001 00000000'],
    [
      'variants with one mark',
      array(Command),
      [
        { tag: 'Level', value: 1 },
        { tag: 'Trim', value: -1 },
      ],
      '61 6563 00000002 0000000101 00000002ff',
    ],
    [
      'variants with two marks',
      array(Command),
      [{ tag: 'Stop' }, { tag: 'Level', value: 1 }],
      '41 0000000d 656e00000000 65630000000101',
    ],
    [
      'an enum in an enum',
      variant({ In: Command }),
      { tag: 'In', value: { tag: 'Level', value: 7 } },
      '65 6563 00000000 00000001 07',
    ],
    ['chars', array(char), ['\x7f', '\x80'], '41 00000007 637f 6900000080'],
    [
      'a duration',
      duration,
      { secs: 1n, nanos: 2 },
      sized('4d', '7300000004 73656373 6c0000000000000001 7300000005 6e616e6f73 6900000002'),
    ],
    ['objects', array(embedded), [Uint8Array.of(1), Uint8Array.of(2)], '61 6f00000001 00000002 0102'],
  ])('chooses the mark of %s', (_, type, value, text) => {
    const bytes = unhex(text);
    expect(hex(encode(type, value))).toBe(hex(bytes));
    expect(decode(type, bytes)).toStrictEqual(value);
    for (let end = 0; end < bytes.length; end++)
      expect(failure(() => decode(type, bytes.subarray(0, end))).code).toBe('TRUNCATED');
    expect(decode(A, sized('4d', `7300000001 7a ${text} 7300000001 61 6307`))).toEqual({ a: 7 });
  });

  it('carries a layout of the user as an object, and as binary elsewhere', () => {
    const Pair = convert(embedded, { to: (pair) => Uint8Array.from(pair), from: (bytes) => [...bytes] });
    expect(hex(encode(Pair, [1, 2]))).toBe('6f000000020102');
    expect(decode(Pair, '6f 00000002 0102')).toEqual([1, 2]);
    expect(hex(serialize([1, 2], { type: Pair, format: bincode }))).toBe('020102');
    expect(hex(serialize([1, 2], { type: Pair }))).toBe('22060000000102');
  });

  it.each([[u128], [i128]])('refuses 128 bits, and names the field', (wide) => {
    expect(failure(() => codec(struct({ wide }), options))).toMatchObject({
      code: 'INVALID_SCHEMA',
      message: expect.stringContaining('wide'),
    });
  });
});

describe('mbon that our writer would not produce', () => {
  it.each([
    ['c8 as a u16', u16, '63 c8', 200],
    ['c8 as a u32', u32, '63 c8', 200],
    ['c8 as a u64', u64, '63 c8', 200n],
    ['c8 as an i32', i32, '63 c8', -56],
    ['a long as an i8', i8, '6c ffffffffffffff80', -128],
    ['a double as an f32', f32, '64 3fb999999999999a', Math.fround(0.1)],
    ['a uniform list', array(u8), '41 00000004 6301 6302', [1, 2]],
    ['a uniform list as a typed array', typedArray(Uint16Array), '41 00000006 680001 680002', Uint16Array.of(1, 2)],
    ['narrower items as a typed array', typedArray(Uint16Array), '61 63 00000002 01c8', Uint16Array.of(1, 200)],
    ['a uniform map', A, sized('4d', '7300000001 61 6301'), { a: 1 }],
    ['an empty array, whatever its mark', tuple(array(u8), u8), sized('41', '61 7300000009 00000000 6301'), [[], 1]],
    ['an empty array as a typed array', typedArray(Float64Array), '61 6e 00000000', new Float64Array()],
    ['an empty dict', record(u8), '6d 6e 6e 00000000', {}],
    ['an object as binary', binary, '6f 00000001 07', Uint8Array.of(7)],
    ['a repeated field', A, '6d 7300000001 63 00000002 6101 6102', { a: 2 }],
  ])('reads %s', (_, type, bytes, expected) => {
    expect(decode(type, bytes)).toStrictEqual(expected);
  });

  it.each([
    ['an integer out of range', u8, '68 0100', 'INVALID_VALUE', ''],
    ['an item out of range', array(i8), '61 68 00000002 0001 0080', 'INVALID_VALUE', '[1]'],
    ['a double too large for f32', f32, '64 7fefffffffffffff', 'INVALID_VALUE', ''],
    ['an integer as a float', f64, '69 00000001', 'TYPE_MISMATCH', ''],
    ['a bool of 2', bool, '63 02', 'MALFORMED', ''],
    ['a Latin-1 char', char, '63 e9', 'MALFORMED', ''],
    ['a surrogate', char, '69 0000d800', 'MALFORMED', ''],
    ['bad UTF-8', array(string), '61 7300000001 00000002 61ff', 'MALFORMED', '[1]'],
    ['bytes as an array', array(u8), '62 00000001 01', 'TYPE_MISMATCH', ''],
    ['an array as bytes', binary, '61 63 00000001 01', 'TYPE_MISMATCH', ''],
    ['a sequence as a struct', A, '61 63 00000001 01', 'TYPE_MISMATCH', ''],
    ['a unit variant with a payload', Command, '65 63 00000000 01', 'TYPE_MISMATCH', ''],
    ['an unknown position', Command, '65 6e 00000005', 'UNKNOWN_VARIANT', ''],
    ['an unknown letter', u8, '7a', 'MALFORMED', ''],
    ['an unknown letter in an empty array', array(u8), '61 7a 00000000', 'MALFORMED', ''],
    ['contents that overrun a list', array(u16), '41 00000002 680001', 'MALFORMED', ''],
    ['a map that ends after a key', A, '4d 00000006 7300000001 61 6301', 'MALFORMED', ''],
  ])('refuses %s', (_, type, bytes, code, path) => {
    expect(failure(() => decode(type, bytes))).toMatchObject({ code, path, offset: expect.any(Number) });
  });

  it.each(['61 63 00000003 010203', '61 63 00000001 01', '41 00000006 630163026303'])(
    'refuses %s as a pair',
    (bytes) => {
      for (const type of [tuple(u8, u8), array(u8, { length: 2 })])
        expect(failure(() => decode(type, bytes)).code).toMatch(/TYPE_MISMATCH|INVALID_VALUE/);
    },
  );

  it('gives signed integers to dynamic, and nothing for a key that is not text', () => {
    expect(toPlain(decode(dynamic, '6d 7300000001 616300000001 00000002 61c8 6201'))).toEqual({ a: [-56], b: [1] });
    expect(failure(() => decode(dynamic, '6d 63 63 00000001 0102')).code).toBe('TYPE_MISMATCH');
  });
});

describe('an mbon struct in dict form', () => {
  class Sparse {
    @NsonField(u8) a!: number;
    @NsonField(u8, { optional: true }) b?: number;
    @NsonField(option(u8)) c!: number | null;
    @NsonField(u8, { default: 9 }) d!: number;
  }
  const dict = (count, entries) => unhex(`6d 7300000001 63 ${size(count)} ${entries}`);

  describe.each([
    ['deserialize', deserialize],
    ['view', view],
  ])('through %s', (_, read) => {
    it.each([
      ['missing fields', dict(1, '6101'), [1, undefined, null, 9]],
      ['another order', dict(4, '6404 6303 6202 6101'), [1, 2, 3, 4]],
      ['unknown fields', dict(5, '7a00 6101 7900 6303 7800'), [1, undefined, 3, 9]],
    ])('takes %s', (_, bytes, expected) => {
      const { a, b, c, d } = read(Sparse, bytes, options);
      expect([a, b, c, d]).toEqual(expected);
    });

    it('misses a required field', () => {
      expect(failure(() => read(Sparse, dict(1, '6202'), options).a)).toMatchObject({
        code: 'MISSING_FIELD',
        path: 'a',
      });
    });

    it('reads nested dicts', () => {
      const bytes = unhex('6d 7300000001 6d7300000001 63 00000001 00000002 70 6101 71 6102');
      const { q, p } = read(struct({ p: A, q: option(A) }), bytes, options);
      expect([p.a, q.a]).toEqual([1, 2]);
    });
  });

  it('leaves an optional field out', () => {
    expect(encode(Sparse, { a: 1, c: 3, d: 4 })).toEqual(dict(3, '6101 6303 6404'));
  });
});

describe('tagged and flattened classes in mbon', () => {
  @NsonClass({ tag: 't' })
  class Shape {}
  @NsonVariant('C', { index: 0 })
  class Circle extends Shape {
    @NsonField(string) r = 'x';
  }
  class Flat {
    @NsonField(u8) z = 200;
    @NsonField(A, { flatten: true }) inner = { a: 1 };
  }

  it('finds an internal tag anywhere in a dict, also inside an array', () => {
    const mark = '6d 7300000001 7300000001 00000002';
    expect(encode(Shape, new Circle())).toEqual(unhex(`${mark} 7443 7278`));
    expect(decode(array(Shape), `61 ${mark} 00000002 7443 7278 7278 7443`)).toStrictEqual([new Circle(), new Circle()]);
  });

  it('tries each untagged variant on the same shared mark', () => {
    const Any = variant({ N: i16, S: string, L: array(string) }, { untagged: true });
    expect(decode(array(Any), '61 7300000001 00000002 6162')).toEqual([
      { tag: 'S', value: 'a' },
      { tag: 'S', value: 'b' },
    ]);
  });

  it('merges flattened fields into one dict', () => {
    expect(encode(Flat, new Flat())).toEqual(unhex('6d 7300000001 63 00000002 7ac8 6101'));
    expect(decode(Flat, '6d 7300000001 63 00000002 6101 7ac8')).toStrictEqual(new Flat());
    expect(view(Flat, unhex('6d 7300000001 63 00000002 6101 7ac8'), options).inner).toEqual({ a: 1 });
  });

  it('refuses what the crate could not read back', () => {
    expect(failure(() => encode(Flat, { z: 1, inner: { a: 200 } }))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'inner.a',
    });
    expect(failure(() => codec(variant({ B: bool }, { untagged: true }), options)).code).toBe('INVALID_SCHEMA');
  });
});

describe('mbon marks that claim much', () => {
  const NAMELESS = '6d 7300000000 6e ffffffff';
  it.each([
    ['nulls', array(unit), '61 6e ffffffff'],
    ['absent options', array(option(u8)), '61 6e ffffffff'],
    ['nulls in a set', set(unit), '61 6e ffffffff'],
    ['dynamic nulls', dynamic, '61 6e ffffffff'],
    ['empty strings', array(string), '61 7300000000 ffffffff'],
    ['empty structs', array(struct({})), '61 4d00000000 ffffffff'],
    ['empty typed arrays', array(typedArray(Int8Array)), '61 616300000000 ffffffff'],
    ['arrays of nulls', array(array(unit)), '61 616e0000ffff 0000ffff'],
    ['entries of a map', map(unit, unit), '6d 6e 6e ffffffff'],
    ['entries of a record', record(unit), NAMELESS],
    ['dynamic entries', dynamic, NAMELESS],
    ['unknown fields', A, NAMELESS],
    ['flattened entries', Rest, NAMELESS],
    ['fields before an internal tag', variant({ A }, { tag: 't' }), NAMELESS],
    ['fields before an adjacent tag', variant({ A }, { tag: 't', content: 'c' }), NAMELESS],
    ['untagged nulls', variant({ L: array(unit) }, { untagged: true }), '61 6e ffffffff'],
  ])('stops at the limit of %s, which take no bytes', (_, type, bytes) => {
    expect(failure(() => decode(type, bytes)).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => ({ ...view(type, unhex(bytes), options) })).code).toBe('LIMIT_EXCEEDED');
  });

  it('allows 65,536 nulls both ways, and no more', () => {
    const nulls = (count) => new Array(count).fill(null);
    expect(decode(array(unit), encode(array(unit), nulls(65_536)))).toHaveLength(65_536);
    expect(failure(() => encode(array(unit), nulls(65_537))).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => decode(array(unit), '61 6e 00010001')).code).toBe('LIMIT_EXCEEDED');
  });

  it.each([
    [string, '73 80000000'],
    [binary, '62 ffffffff'],
    [typedArray(Float64Array), '61 64 ffffffff'],
    [dynamic, `${'61'.repeat(200)} 6c ${'ffffffff'.repeat(200)}`],
  ])('refuses a size that has no data', (type, bytes) => {
    expect(failure(() => decode(type, bytes)).code).toMatch(/TRUNCATED|LIMIT_EXCEEDED/);
  });

  it.each(['61', '65', '6d'])('refuses 100,000 nested marks %s, also when it skips them', (letter) => {
    const deep = `61 ${letter.repeat(100_000)}`;
    expect(failure(() => decode(dynamic, deep)).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => decode(A, sized('4d', `7300000001 7a ${deep}`))).code).toBe('LIMIT_EXCEEDED');
  });

  it.each(['61', '6d7300000000'])('bounds the containers %s that a shared mark wraps around each byte', (opener) => {
    const wrapped = (levels, count) =>
      `61 ${opener.repeat(levels)} 63 ${size(1).repeat(levels)} ${size(count)} ${'00'.repeat(count)}`;
    expect(failure(() => decode(dynamic, wrapped(500, 1000))).code).toBe('LIMIT_EXCEEDED');
    expect(toPlain(decode(dynamic, wrapped(500, 10)))).toHaveLength(10);
    expect(toPlain(decode(dynamic, wrapped(2, 66_000)))).toHaveLength(66_000);
  });

  it('does not read a long mark again for each item', () => {
    let mark = '6e';
    for (let level = 0; level < 16; level++) mark = `6d${mark}${mark}00000000`;
    const bytes = `6d 7300000001 ${mark} ${size(50_000)} ${'7a'.repeat(50_000)}`;
    expect(decode(struct({}), bytes)).toEqual({});
    expect(decode(array(map(u8, u8)), `61 ${mark} ${size(50_000)}`)).toHaveLength(50_000);
  });

  it.each([
    ['a list of rubbish', sized('41', 'ff'.repeat(1000))],
    ['a map of rubbish', sized('4d', 'ff'.repeat(1000))],
    ['2^64 nulls', '61 616effffffff ffffffff'],
    ['an enum around rubbish', '65 4100000002 00000009 ffff'],
  ])('steps over %s by its mark alone', (_, value) => {
    const bytes = unhex(sized('4d', `7300000001 7a ${value} 7300000001 61 6307`));
    expect(decode(A, bytes)).toEqual({ a: 7 });
    const lazy = view(struct({ z: dynamic, a: u8 }), bytes, options);
    expect(lazy.a).toBe(7);
    expect(failure(() => lazy.z).path).toMatch(/^z/);
  });
});
