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
  f64,
  i128,
  map,
  serialize,
  string,
  struct,
  toPlain,
  tuple,
  typedArray,
  u8,
  u32,
  u128,
  uuid,
  variant,
  view,
} from 'nson';
import { tbon } from 'nson/tbon';
import { describe, expect, it } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';

const options = { format: tbon };
const encode = (type, value) => serialize(value, { ...options, type });
const decode = (type, bytes) => deserialize(type, typeof bytes === 'string' ? unhex(bytes) : bytes, options);
const quoted = (text) => `22${hex(Buffer.from(text))}22`;
const A = struct({ a: u8 });
const besideA = (value) => unhex(`7b 227a22 ${value} 226122 0907 7d`);

describe('TBON escapes', () => {
  it.each([
    ['a string', string, [0x22], 0x22, (bytes) => Buffer.from(bytes).toString()],
    ['binary', binary, [0x3d, 0x09], 0x3d, (bytes) => Uint8Array.from(bytes)],
    ['a typed array', typedArray(Int8Array), [0x3d, 0x05], 0x3d, (bytes) => Int8Array.from(bytes)],
  ])('only the delimiter and the backslash, at every position of %s', (_, type, head, delimiter, valueFrom) => {
    const runs = [[0x22], [0x3d], [0x5c], [0x5d], [0x5c, delimiter], [delimiter, 0x5c], [0x5c, 0x5c]];
    for (const length of [0, 1, 2, 3, 4, 7, 8, 17, 65])
      for (let at = 0; at <= length; at++)
        for (const run of runs) {
          const plain = new Array(length).fill(0x61);
          plain.splice(at, 0, ...run);
          const escaped = plain.flatMap((byte) => (byte === delimiter || byte === 0x5c ? [0x5c, byte] : byte));
          const bytes = hex(Uint8Array.of(...head, ...escaped, delimiter));
          expect(hex(encode(type, valueFrom(plain)))).toBe(bytes);
          expect(decode(type, bytes)).toEqual(valueFrom(plain));
          expect(decode(A, besideA(bytes)).a).toBe(7);
        }
  });

  it('doubles a long run, within maxSize', () => {
    const { encode: write, decode: read, maxSize } = codec(bounded(string, 100_000), options);
    const text = '"\\'.repeat(50_000);
    expect([write(text).length, maxSize]).toEqual([200_002, 200_002]);
    expect(read(write(text))).toBe(text);
  });
});

describe('TBON values', () => {
  it.each([
    ['escapes inside a wide element', typedArray(Uint16Array), Uint16Array.of(1, 0x3d5c), '3d 0a 0001 5c3d 5c5c 3d'],
    ['an empty typed array', typedArray(Float32Array), new Float32Array(), '3d 03 3d'],
    ['numbers that look like closers', array(u8), [0x5d, 0x7d, 0x5c], '5b 095d 097d 095c 5d'],
    ['nested lists', array(array(string)), [[], [']']], '5b 5b5d 5b 225d22 5d 5d'],
    ['a key of any type', map(tuple(u8), bool), new Map([[[0x7d], true]]), '7b 5b097d5d 0201 7d'],
    ['a field name with escapes', struct({ '"\\': u8 }), { '"\\': 1 }, '7b 225c225c5c22 0901 7d'],
    ['a variant name with escapes', variant({ '"': null }), { tag: '"' }, '22 5c22 22'],
    ['a variant with data', variant({ L: u8 }), { tag: 'L', value: 1 }, '7b 224c22 0901 7d'],
    ['the largest u128', u128, 2n ** 128n - 1n, quoted(`${2n ** 128n - 1n}`)],
    ['the least i128', i128, -(2n ** 127n), quoted(`${-(2n ** 127n)}`)],
    ['a duration', duration, { secs: 1n, nanos: 2 }, '5b 0c0000000000000001 0b00000002 5d'],
    ['a uuid', uuid, '3d000000-0000-0000-0000-00000000005c', `3d09 5c3d ${'00'.repeat(14)} 5c5c 3d`],
  ])('writes, reads and skips %s', (_, type, value, text) => {
    const bytes = unhex(text);
    expect(hex(encode(type, value))).toBe(hex(bytes));
    expect(decode(type, bytes)).toStrictEqual(value);
    expect(decode(A, besideA(text))).toEqual({ a: 7 });
    expect({ ...view(struct({ z: type, a: u8 }), besideA(text), options) }).toEqual({ z: value, a: 7 });
    for (let end = 0; end < bytes.length; end++) {
      expect(failure(() => decode(type, bytes.subarray(0, end))).code).toBe('TRUNCATED');
      expect(failure(() => decode(A, besideA(text).subarray(0, 4 + end))).code).toBe('TRUNCATED');
    }
  });

  it('takes another width, and the last of a repeated key', () => {
    expect(decode(u32, '09 07')).toBe(7);
    expect(decode(f64, '03 3fc00000')).toBe(1.5);
    expect(decode(A, '7b 226122 0901 226122 0902 7d')).toEqual({ a: 2 });
  });

  it.each([
    ['3d 05 ff5c3d 3d', [-1, 0x3d]],
    ['3d 02 0100 3d', [true, false]],
    ['3d 03 3fc00000 3d', [1.5]],
    ['3d 0c ffffffffffffffff 3d', [2n ** 64n - 1n]],
    ['3d 0a 3d', []],
    ['3d 09 015c5c 3d', Uint8Array.of(1, 0x5c)],
  ])('gives dynamic the typed array %s', (bytes, expected) => {
    expect(toPlain(decode(dynamic, bytes))).toEqual(expected);
  });

  it.each([
    ['a bool of 2', bool, '02 02', 'MALFORMED'],
    ['a packed bool of 2', dynamic, '3d 02 02 3d', 'MALFORMED'],
    ['a needless escape', string, '22 5c61 22', 'MALFORMED'],
    ['bad UTF-8 beside an escape', string, '22 c3 5c22 22', 'MALFORMED'],
    ['half an element', typedArray(Uint16Array), '3d 0a 01 3d', 'MALFORMED'],
    ['a typed array of strings', dynamic, '3d 22 3d', 'MALFORMED'],
    ['the wrong closer', array(u8), '5b 0901 7d', 'MALFORMED'],
    ['a key without a value', A, '7b 227a22 7b 0901 7d 7d', 'MALFORMED'],
    ['a list as a typed array', typedArray(Uint16Array), '5b 0a0001 5d', 'TYPE_MISMATCH'],
    ['a typed array as a list', array(u8), '3d 09 01 3d', 'TYPE_MISMATCH'],
    ['a surplus tuple member', tuple(u8), '5b 0901 0902 5d', 'INVALID_VALUE'],
    ['a dynamic key that is not text', dynamic, '7b 0901 0902 7d', 'TYPE_MISMATCH'],
    ['a negative u128', u128, quoted('-1'), 'INVALID_VALUE'],
    ['a u128 out of range', u128, quoted(`${2n ** 128n}`), 'INVALID_VALUE'],
    ['a u128 in hex', u128, quoted('0x10'), 'INVALID_VALUE'],
    ['an empty u128', u128, quoted(''), 'INVALID_VALUE'],
    ['trailing bytes', u8, '0901 01', 'TRAILING_BYTES'],
  ])('refuses %s', (_, type, bytes, code) => {
    expect(failure(() => decode(type, bytes))).toMatchObject({ code, offset: expect.any(Number) });
  });

  it('has no char', () => {
    expect(failure(() => codec(struct({ initial: char }), options))).toMatchObject({
      code: 'INVALID_SCHEMA',
      message: expect.stringContaining('initial'),
    });
  });

  it('reads and skips 1024 levels, and no more', () => {
    const nested = (levels) => '5b'.repeat(levels) + '5d'.repeat(levels);
    expect(hex(encode(dynamic, decode(dynamic, nested(1024))))).toBe(nested(1024));
    expect(decode(A, besideA(nested(1023)))).toEqual({ a: 7 });
    expect(failure(() => decode(dynamic, nested(1025))).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => decode(A, besideA(nested(1024)))).code).toBe('LIMIT_EXCEEDED');
  });
});
