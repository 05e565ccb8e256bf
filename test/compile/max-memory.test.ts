import { describe, expect, test } from 'vitest';
import { bincode } from '../../src/formats/bincode/index.js';
import { mbon } from '../../src/formats/mbon/index.js';
import { oct } from '../../src/formats/oct/index.js';
import { tbon } from '../../src/formats/tbon/index.js';
import * as n from '../../src/index.js';
import { fromExtendedJson, fromJson, toExtendedJson } from '../../src/json/index.js';
import { decodeStream } from '../../src/stream/index.js';

const refusal = expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('maxMemory') });
const items = {
  numbers: [n.u8, 1],
  floats: [n.f64, 0.5],
  strings: [n.string, 'a'],
  options: [n.option(n.binary), new Uint8Array(1)],
  records: [n.struct({ a: n.u8, b: n.array(n.u8) }), { a: 1, b: [2] }],
  tuples: [n.tuple(n.tuple(n.u8)), [[1]]],
  maps: [n.map(n.string, n.u8), new Map([['a', 1]])],
};

/** The least `maxMemory` under which `read` succeeds. */
function needOf(read) {
  let [low, high] = [0, 2 ** 20];
  while (low < high) {
    const middle = (low + high) >> 1;
    try {
      read(middle);
      high = middle;
    } catch (error) {
      expect(error).toEqual(refusal);
      low = middle + 1;
    }
  }
  return low;
}

describe.each(Object.entries({ nson: undefined, bincode, oct, mbon, tbon }))('%s', (_, format) => {
  test.each(Object.entries(items))('both engines and decodePrefix need the same for %s', (_, [item, value]) => {
    const type = n.array(item);
    const bytes = n.serialize(Array(100).fill(value), { type, format });
    const need = needOf((maxMemory) => n.deserialize(type, bytes, { format, maxMemory, jit: false }));
    expect(need).toBeGreaterThan(bytes.length + 800);
    expect(need).toBeLessThan(50_000);
    expect(needOf((maxMemory) => n.deserialize(type, bytes, { format, maxMemory, jit: true }))).toBe(need);
    expect(needOf((maxMemory) => n.codec(type, { format, maxMemory }).decodePrefix(bytes))).toBe(need);
  });

  test('a tuple costs what an array of its length does in V8', () => {
    const type = n.array(n.tuple(n.u8));
    const bytes = n.serialize(Array(100).fill([1]), { type, format });
    const need = needOf((maxMemory) => n.deserialize(type, bytes, { format, maxMemory }));
    expect(need - bytes.length).toBeGreaterThanOrEqual(100 * 64);
  });

  test('a stream has the limit for each value', async () => {
    const type = n.array(n.u8);
    const [small, large] = [50, 500].map((count) => n.serialize(Array(count).fill(1), { type, format }));
    let count = 0;
    const reading = async () => {
      for await (const _ of decodeStream(type, [...Array(9).fill(small), large], { format, maxMemory: 1000 })) count++;
    };
    await expect(reading()).rejects.toEqual(refusal);
    expect(count).toBe(9);
  });

  test('the fields of a view share it', () => {
    const type = n.struct({ a: n.array(n.u8), b: n.array(n.u8) });
    const bytes = n.serialize({ a: Array(2000).fill(1), b: Array(2000).fill(1) }, { type, format });
    const view = n.view(type, bytes, { format, maxMemory: 30_000 });
    expect(view.a).toHaveLength(2000);
    expect(() => view.b).toThrow(refusal);
  });
});

test.each([
  ['numbers', n.u8],
  ['small records', n.struct({ a: n.u8 })],
  ['empty strings', n.string],
  ['options', n.option(n.struct({ a: n.binary }))],
])('three million %s of one byte each are within the default', (_, item) => {
  const bytes = new Uint8Array(5 + 3 * 2 ** 20);
  bytes.set([252, 0, 0, 48, 0]);
  expect(n.deserialize(n.array(item), bytes, { format: bincode }).length).toBe(3 * 2 ** 20);
});

test("JSON and TBON's packed arrays have it too", () => {
  const options = { maxMemory: 20_000 };
  const empties = Array(500).fill({});
  const packed = n.serialize(new Uint16Array(1000), { type: n.typedArray(Uint16Array), format: tbon });
  expect(() => fromJson(n.array(n.map(n.string, n.u8)), empties, options)).toThrow(refusal);
  expect(() => fromExtendedJson(JSON.stringify(empties), options)).toThrow(refusal);
  expect(() => n.deserialize(n.dynamic, packed, { ...options, format: tbon })).toThrow(refusal);
});

test('extended JSON keeps to maxBytes in UTF-8, and to maxDepth', () => {
  const limit = (name) => expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(name) });
  expect(fromExtendedJson('"€"', { maxBytes: 5 })).toBe('€');
  expect(() => fromExtendedJson('"€"', { maxBytes: 4 })).toThrow(limit('maxBytes (4)'));
  expect(String(fromExtendedJson('[{"$u8":1}]', { maxDepth: 1 }))).toBe('Array([U8(1)])');
  for (const text of ['[[]]', '[{"a":1}]', '[[[[]]]]'])
    expect(() => fromExtendedJson(text, { maxDepth: 1 })).toThrow(limit('maxDepth (1)'));
  expect(fromExtendedJson('['.repeat(1100) + ']'.repeat(1100), { maxDepth: 1100 }).size).toBe(1);
  expect(() => toExtendedJson(Array(1e6).fill('x'.repeat(2 ** 20)))).toThrow(limit('maxBytes'));
});

test('the path of an error has only the ends of a long key', () => {
  const path = `["${'k'.repeat(512)}…${'k'.repeat(512)}"]`;
  expect(() => fromJson(n.record(n.u8), { ['k'.repeat(5000)]: 'text' })).toThrow(expect.objectContaining({ path }));
});
