import { array, binary, convert, map, record, set, string, struct, tuple, typedArray, u8, unit } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

describe.each(formats)('lengths and limits in $name', ({ encode, decode, maxLength, keyed }) => {
  const count = Math.min(maxLength, 70_000);
  const entries = Array.from({ length: count }, (_, index) => [`k${index}`, 1] as const);
  const numbers = new Array(count).fill(1);

  it.each([
    ['string', string, 'x'.repeat(count)],
    ['binary', binary, new Uint8Array(count)],
    ['typed array', typedArray(Float64Array), new Float64Array(count)],
    ['array', array(u8), numbers],
    ['set', set(string), new Set(entries.map(([key]) => key))],
    ['map', map(string, u8), new Map(entries)],
    ['record', record(u8), Object.fromEntries(entries)],
    ['array in arrays', array(array(array(u8))), [[numbers]]],
  ])('takes no buffer for a long %s that has no data, whatever its head claims', (_, type, value) => {
    const head = encode(type, value).slice(0, 32);
    expect(failure(() => decode(type, head)).code).toBe('TRUNCATED');
    for (let at = 0; at < 28; at++) {
      for (const claim of [
        [3, 0, 0, 0],
        [0, 0, 0, 3],
        [0xfc, 0, 0, 0],
        [0xff, 0xff, 0xff, 0x7f],
      ]) {
        const input = head.slice();
        input.set(claim, at);
        const before = process.memoryUsage();
        try {
          decode(type, input);
        } catch (error) {
          expect(error.name).toBe('NsonError');
        }
        const after = process.memoryUsage();
        expect(after.arrayBuffers - before.arrayBuffers + after.heapUsed - before.heapUsed).toBeLessThan(2 ** 24);
      }
    }
  });

  it('refuses input past maxBytes before it reads any item', () => {
    let read = 0;
    const counted = array(convert(u8, { to: Number, from: () => ++read }));
    const bytes = encode(counted, [1, 2, 3]);
    expect(failure(() => decode(counted, bytes, { maxBytes: bytes.length - 1 })).code).toBe('LIMIT_EXCEEDED');
    expect(read).toBe(0);
  });

  it.runIf(!keyed)('counts items of size zero across all the containers of a message', () => {
    // An array of empty items is its length alone, so two messages joined are a tuple of two.
    const half = encode(array(unit), new Array(40_000).fill(null));
    for (const empty of [unit, struct({}), tuple(unit, unit), array(u8, { length: 0 })]) {
      for (const list of [array(empty), set(empty), map(empty, empty)]) {
        expect(failure(() => decode(tuple(list, list), Uint8Array.of(...half, ...half))).code).toBe('LIMIT_EXCEEDED');
      }
    }
  });

  it('keeps a map on both sides of 65,536 entries, and the next field', () => {
    for (const size of [65_535, 65_536].filter((size) => size <= maxLength)) {
      const type = tuple(map(string, u8), u8);
      const [copy, next] = decode(type, encode(type, [new Map(entries.slice(0, size)), 7]));
      expect([copy.size, copy.get(`k${size - 1}`), next]).toEqual([size, 1, 7]);
    }
  });
});
