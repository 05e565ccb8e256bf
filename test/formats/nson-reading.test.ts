import {
  array,
  binary,
  bool,
  codec,
  deserialize,
  enumeration,
  f32,
  f64,
  Id,
  map,
  NsonField,
  option,
  record,
  serialize,
  string,
  struct,
  TimeStamp,
  typedArray,
  u8,
  u64,
  unit,
  variant,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';

const A = struct({ a: u8 });
const Command = variant({ S: null, L: u8 });

class Nest {
  @NsonField(array(() => Nest)) n: Nest[] = [];
}

describe('NSON that our writer would not produce', () => {
  it.each([
    ['an integer into a float', f64, '18 07', 7],
    ['an integer into f32, rounded', f32, '13 01000001', 16_777_216],
    ['the largest u64 into a float', f64, '16 ffffffffffffffff', 2 ** 64],
    ['F32 into f64', f64, '11 0000c03f', 1.5],
    ['F64 into f32, rounded', f32, '12 9a9999999999b93f', Math.fround(0.1)],
    ['an infinite F64 into f32', f32, '12 000000000000f07f', 1 / 0],
    [
      'mixed widths into a typed array',
      typedArray(Uint16Array),
      '31 0c000000 1801 1302000000 00',
      Uint16Array.of(1, 2),
    ],
    ['a repeated field', A, '32 0d000000 0261 1801 0261 1802 00', { a: 2 }],
    ['a repeated key of a record', record(u8), '32 0d000000 0261 1801 0261 1802 00', { a: 2 }],
  ])('reads %s', (_, type, bytes, expected) => {
    expect(deserialize(type, unhex(bytes))).toStrictEqual(expected);
  });

  it("keeps a repeated key's first place and last value", () => {
    const entries = deserialize(map(string, u8), unhex('32 11000000 0261 1801 0262 1802 0261 1803 00'));
    expect([...entries].join(' ')).toBe('a,3 b,2');
  });

  it.each([
    ['a float as an integer', A, '32 0c000000 0261 110000803f 00', 'TYPE_MISMATCH', 'a', 7],
    ['a bool as a number', u8, '01 01', 'TYPE_MISMATCH', '', 0],
    ['a number as a bool', bool, '18 01', 'TYPE_MISMATCH', '', 0],
    ['a TimeStamp as a u64', u64, '41 0100000000000000', 'TYPE_MISMATCH', '', 0],
    ['a U64 as a TimeStamp', TimeStamp, '16 0100000000000000', 'TYPE_MISMATCH', '', 0],
    ['Binary as an Id', Id, `22 10000000 ${'00'.repeat(12)}`, 'TYPE_MISMATCH', '', 0],
    ['Binary as a string', string, '22 05000000 61', 'TYPE_MISMATCH', '', 0],
    ['a String as binary', binary, '21 05000000 61', 'TYPE_MISMATCH', '', 0],
    ['an Array as binary', binary, '31 07000000 1801 00', 'TYPE_MISMATCH', '', 0],
    ['Binary as an array', array(u8), '22 05000000 61', 'TYPE_MISMATCH', '', 0],
    ['an Array as a struct', A, '31 07000000 1801 00', 'TYPE_MISMATCH', '', 0],
    ['Null as an item', array(u8), '31 08000000 1801 02 00', 'TYPE_MISMATCH', '[1]', 7],
    ['a number as unit', unit, '18 00', 'TYPE_MISMATCH', '', 0],
    ['an integer out of range', A, '32 0a000000 0261 1a0001 00', 'INVALID_VALUE', 'a', 7],
    ['an F64 too large for f32', f32, '12 ffffffffffffef7f', 'INVALID_VALUE', '', 0],
    ['an unknown name', enumeration(['S']), '21 05000000 54', 'UNKNOWN_VARIANT', '', 0],
  ])('refuses %s, and points at it', (_, type, bytes, code, path, offset) => {
    expect(failure(() => deserialize(type, unhex(bytes)))).toMatchObject({ code, path, offset });
  });

  it.each([
    ['a bool byte of 2', bool, '01 02'],
    ['a bool byte of 2 in a field', struct({ a: bool }), '32 09000000 0261 0102 00'],
    ['a tag that does not exist', A, '32 09000000 0261 7701 00'],
    ['such a tag in an unknown field', struct({}), '32 09000000 0261 7701 00'],
    ['a String length under 4', string, '21 03000000'],
    ['a Binary length under 4', binary, '22 00000000'],
    ['a container size under 5', array(u8), '31 04000000 00'],
    ['a map size that is too small', A, '32 08000000 0261 1801 00'],
    ['a map size that is too large', A, '32 0a000000 0261 1801 00 00'],
    ['an array size that is too small', array(u8), '31 06000000 1801 00'],
    ['an array size that is too large', array(u8), '31 08000000 1801 00 00'],
    ['an inner size that is too large', array(array(u8)), '31 0c000000 31 06000000 00 02 00'],
  ])('finds %s malformed', (_, type, bytes) => {
    const error = failure(() => deserialize(type, unhex(bytes)));
    expect(error).toMatchObject({ code: 'MALFORMED', offset: expect.any(Number) });
  });

  it.each([
    ['a unit variant with a payload', '32 09000000 0253 1801 00'],
    ['a variant without its payload', '21 05000000 4c'],
    ['a variant with no entry', '32 05000000 00'],
    ['a variant with two entries', '32 0d000000 024c 1801 024c 1802 00'],
  ])('refuses %s', (_, bytes) => {
    expect(failure(() => deserialize(Command, unhex(bytes))).code).toMatch(/TYPE_MISMATCH|MALFORMED/);
  });

  it('misses a unit field', () => {
    expect(failure(() => deserialize(struct({ a: unit }), unhex('32 05000000 00'))).code).toBe('MISSING_FIELD');
  });

  it.each([
    ['21', string],
    ['22', binary],
    ['31', array(f64)],
    ['31', typedArray(Float64Array)],
    ['32', record(u8)],
  ])('allocates nothing for a length after the tag %s that has no data', (tag, type) => {
    const before = process.memoryUsage().arrayBuffers;
    expect(failure(() => deserialize(type, unhex(`${tag} 00000003 00`))).code).toBe('TRUNCATED');
    expect(failure(() => deserialize(type, unhex(`${tag} ffffffff 00`))).code).toMatch(/TRUNCATED|MALFORMED|LIMIT/);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
  });

  /** Maps and arrays within each other, each of which claims all the bytes that remain. */
  function nested(levels: number, spare = 0) {
    const bytes = Buffer.alloc(levels * 14 + spare);
    for (let level = 0; level < levels; level++) {
      const [start, end] = [level * 12, bytes.length - level * 2];
      bytes.set(unhex('32 00000000 026e 31'), start);
      bytes.writeUInt32LE(end - start - 1, start + 1);
      bytes.writeUInt32LE(end - start - 9, start + 8);
    }
    return bytes;
  }

  it('stops at the limit of depth, also in an unknown field and with the limit lifted', () => {
    expect(deserialize(Nest, nested(2)).n).toStrictEqual([new Nest()]);
    const bytes = nested(100_000);
    for (const type of [Nest, struct({})]) expect(failure(() => deserialize(type, bytes)).code).toBe('LIMIT_EXCEEDED');
    expect(failure(() => deserialize(Nest, bytes, { maxDepth: 1e6 })).code).toBe('LIMIT_EXCEEDED');
  });

  it('reserves nothing for nested containers that each claim megabytes', () => {
    const bytes = nested(500, 2 ** 23);
    const before = process.memoryUsage().heapUsed;
    expect(failure(() => deserialize(Nest, bytes)).code).toBe('MALFORMED');
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(2 ** 23);
  });
});

describe('NSON keys', () => {
  it.each(['k', 'k'.repeat(254), 'é'.repeat(127)])('have 1 to 254 bytes (%#)', (key) => {
    for (const type of [record(u8), struct({ [key]: u8 })]) {
      expect(deserialize(type, serialize({ [key]: 1 }, { type }))).toEqual({ [key]: 1 });
    }
  });

  it.each(['', 'k'.repeat(255), 'é'.repeat(128)])('are refused at any other length (%#)', (key) => {
    expect(failure(() => serialize({ [key]: 1 }, { type: record(u8) })).code).toBe('INVALID_VALUE');
    expect(failure(() => codec(struct({ [key]: u8 }))).code).toBe('INVALID_SCHEMA');
    expect(failure(() => codec(variant({ [key]: u8 }))).code).toBe('INVALID_SCHEMA');
  });
});

describe('the document form', () => {
  it.each([
    [A, { a: 1 }],
    [record(u8), {}],
    [array(u8), [1, 2]],
    [map(string, u8), new Map([['a', 1]])],
    [Nest, new Nest()],
  ])('is the tagged form without its first byte (%#)', (type, value) => {
    const tagged = serialize(value, { type });
    const bare = tagged.slice(1);
    const documents = codec(type, { document: true });
    expect(serialize(value, { type, document: true })).toEqual(bare);
    expect(serialize(value, { type, document: true, pooled: true })).toEqual(bare);
    expect(documents.sizeOf(value)).toBe(bare.length);
    const target = new Uint8Array(bare.length);
    expect([documents.encodeInto(value, target), target]).toEqual([bare.length, bare]);
    expect(documents.decodePrefix(Uint8Array.of(9, ...bare, 9), 1)).toStrictEqual({ value, end: bare.length + 1 });
    for (const bytes of [tagged, bare]) {
      expect([deserialize(type, bytes), documents.decode(bytes)]).toStrictEqual([value, value]);
    }
  });

  it('is told from the tagged form at every size, also one that begins like a tag', () => {
    for (let length = 0; length < 600; length++) {
      const text = 'x'.repeat(length);
      for (const [type, value] of [
        [record(string), { a: text }],
        [array(string), [text]],
        [option(record(string)), { a: text }],
      ]) {
        const tagged = serialize(value, { type });
        expect([deserialize(type, tagged), deserialize(type, tagged.subarray(1))]).toEqual([value, value]);
      }
    }
  });

  it('counts towards maxSize and maxBytes without the tag', () => {
    const size = codec(A, { document: true }).maxSize;
    expect(size).toBe(codec(A).maxSize - 1);
    expect(serialize({ a: 1 }, { type: A, document: true, maxBytes: size })).toHaveLength(size);
  });

  it('exists only for maps and arrays', () => {
    expect(failure(() => serialize(1, { type: u8, document: true })).message).toContain('document');
  });
});
