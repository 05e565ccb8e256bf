import {
  array,
  binary,
  bool,
  bounded,
  char,
  codec,
  deserialize,
  duration,
  dynamic,
  enumeration,
  i8,
  isize,
  map,
  option,
  serialize,
  set,
  string,
  struct,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  usize,
  uuid,
  variant,
  view,
} from 'nson';
import { oct } from 'nson/oct';
import { describe, expect, it } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';

const options = { format: oct };
const encode = (type, value) => serialize(value, { ...options, type });
const decode = (type, bytes) => deserialize(type, typeof bytes === 'string' ? unhex(bytes) : bytes, options);
const Result = variant({ Ok: u32, Err: bounded(string, 3) }, { repr: u8 });
const Sparse = enumeration(['A', 'B', 'C'], { discriminants: { B: -300 } });

enum Status {
  Ready = 5,
  Gone = 410,
}

describe('Oct', () => {
  it.each([
    ['a usize', usize, 65_535, 'ffff'],
    ['an isize', isize, -32_768, '0080'],
    ['a char', char, '😀', '00f60100'],
    ['a duration', duration, { secs: 1n, nanos: 2 }, '0100000000000000 02000000'],
    ['a map, with its count', map(u8, u8), new Map([[1, 2]]), '0100 0102'],
    ['a set, with its count', set(u8), new Set([7]), '0100 07'],
    ['a typed array', typedArray(Uint16Array), Uint16Array.of(1), '0100 0100'],
    ['a fixed array', array(u8, { length: 2 }), [1, 2], '0102'],
    ['Ok', Result, { tag: 'Ok', value: 1 }, '00 01000000'],
    ['Err', Result, { tag: 'Err', value: 'e' }, '01 0100 65'],
    ['the discriminant after an explicit one', Sparse, 'C', 'd5fe'],
    ['a numeric enum', enumeration(Status), Status.Gone, '9a01'],
    ['a repr of i8', enumeration(['A'], { repr: i8, discriminants: [-1] }), 'A', 'ff'],
    ['a repr of u64', enumeration(['A'], { repr: u64, discriminants: [2n ** 64n - 1n] }), 'A', 'ff'.repeat(8)],
    ['a repr of u128', enumeration(['A', 'B'], { repr: u128 }), 'B', `01${'00'.repeat(15)}`],
    ['a repr of usize', enumeration(['A', 'B'], { repr: usize }), 'B', '0100'],
    ['a repr of isize', enumeration(['A', 'B'], { repr: isize }), 'B', '0100'],
  ])('writes, reads and views %s', (_, type, value, text) => {
    const bytes = unhex(text);
    expect(hex(encode(type, value))).toBe(hex(bytes));
    expect(decode(type, bytes)).toStrictEqual(value);
    expect({ ...view(struct({ z: type, a: u8 }), unhex(`${text} 07`), options) }).toEqual({ z: value, a: 7 });
    for (let end = 0; end < bytes.length; end++)
      expect(failure(() => decode(type, bytes.subarray(0, end))).code).toBe('TRUNCATED');
  });

  it.each([
    ['a string', string, (length) => '€'.repeat(21_845) + 'a'.repeat(length - 65_535)],
    ['binary', binary, (length) => new Uint8Array(length)],
    ['an array', array(u8), (length) => new Array(length).fill(0)],
    ['a typed array', typedArray(Uint16Array), (length) => new Uint16Array(length)],
    ['a map', map(u16, unit), (length) => new Map(Array.from({ length }, (_, key) => [key, null]))],
  ])('limits %s to a length of 65,535', (_, big, make) => {
    const type = struct({ big });
    const bytes = encode(type, { big: make(65_535) });
    expect(hex(bytes.subarray(0, 2))).toBe('ffff');
    expect(hex(encode(type, decode(type, bytes)))).toBe(hex(bytes));
    expect(failure(() => encode(type, { big: make(65_536) }))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'big',
      message: expect.stringContaining('65535'),
    });
  });

  it('does not limit a fixed array, which has no length', () => {
    expect(encode(array(u8, { length: 70_000 }), new Array(70_000).fill(1))).toHaveLength(70_000);
  });

  it.each([
    [usize, 65_536],
    [isize, 32_768],
    [isize, -32_769],
  ])('never wraps a size', (type, value) => {
    expect(failure(() => encode(type, value)).code).toBe('INVALID_VALUE');
  });

  it.each([
    ['a bool of 2', bool, '02', 'MALFORMED'],
    ['an option byte of 2', option(u8), '02 00', 'MALFORMED'],
    ['the first surrogate', char, '00d80000', 'MALFORMED'],
    ['the last surrogate', char, 'ffdf0000', 'MALFORMED'],
    ['a char beyond Unicode', char, '00001100', 'MALFORMED'],
    ['a position in place of a discriminant', Sparse, '0100', 'UNKNOWN_VARIANT'],
    ['too many items of no size', array(array(unit)), '0200 ffff ffff', 'LIMIT_EXCEEDED'],
  ])('refuses %s', (_, type, bytes, code) => {
    expect(failure(() => decode(type, bytes))).toMatchObject({ code, offset: expect.any(Number) });
  });

  it.each([
    ['a uuid', () => uuid],
    ['dynamic', () => dynamic],
    ['a discriminant beyond i16', () => enumeration(['A'], { discriminants: [32_768] })],
    ['a discriminant beyond its repr', () => enumeration(['A', 'B'], { repr: u8, discriminants: [255] })],
    ['a repeated discriminant', () => enumeration(['A', 'B'], { discriminants: [1, 1] })],
  ])('cannot carry %s', (_, make) => {
    expect(failure(() => codec(struct({ field: make() }), options)).code).toBe('INVALID_SCHEMA');
  });

  it.each([
    ['an option', option(char), 'a', 5],
    ['a usize', usize, 1, 2],
    ['the largest variant', Result, { tag: 'Err', value: 'abc' }, 6],
    ['a bounded array', array(u32, { max: 2 }), [1, 2], 10],
    ['a bound beyond the limit', bounded(binary, 100_000), new Uint8Array(65_535), 65_537],
    ['a max beyond the limit', array(u8, { max: 100_000 }), new Array(65_535).fill(0), 65_537],
    ['nothing', struct({}), {}, 0],
  ])('has an exact maxSize for %s', (_, type, largest, size) => {
    expect([codec(type, options).maxSize, encode(type, largest).length]).toEqual([size, size]);
  });

  it('has no maxSize for an unbounded type', () => {
    for (const type of [string, binary, array(u8)]) expect(codec(type, options).maxSize).toBeUndefined();
  });
});
