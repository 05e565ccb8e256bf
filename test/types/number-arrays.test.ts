import fc from 'fast-check';
import { array, convert, f32, f64, i8, i16, i32, i64, struct, typedArray, u8, u16, u32, u64 } from 'nson';
import { describe, expect, it } from 'vitest';
import { formats } from '../support/formats.js';
import { byteDamage } from '../support/random-damage.js';

const settings = { seed: Number(process.env.NSON_SEED ?? 1), numRuns: Number(process.env.NSON_RUNS ?? 25) };
const kinds = [
  [Uint8Array, u8],
  [Uint8ClampedArray, u8],
  [Int8Array, i8],
  [Uint16Array, u16],
  [Int16Array, i16],
  [Uint32Array, u32],
  [Int32Array, i32],
  [BigUint64Array, u64],
  [BigInt64Array, i64],
  [Float32Array, f32],
  [Float64Array, f64],
] as const;

function outcome(action) {
  try {
    return { items: [...action().items] };
  } catch ({ code, path, offset }) {
    return { code, path, offset };
  }
}

/** A conversion keeps the items out of the loops for numbers. */
const oneByOne = (item) => array(convert(item, { to: (value) => value, from: (value) => value }));
const byte = fc.oneof(fc.constantFrom(0, 0xff, 0x5c, 0x23), fc.nat(255));
const contents = fc.array(byte, { maxLength: 160, size: 'max' });

describe.each(formats)('arrays of numbers in $name', (format) => {
  const enginesOf = (items) => [false, true].map((jit) => format.codecOf(struct({ items }), { jit }));

  it.each(kinds)('are as when taken one by one: %o', (Class, item) => {
    const [reference] = enginesOf(oneByOne(item));
    const [plain, typed] = [array(item), typedArray(Class)].map(enginesOf);
    const property = fc.property(contents, byteDamage, (raw, damage) => {
      const random = new Class(Uint8Array.from(raw).buffer, 0, Math.floor(raw.length / Class.BYTES_PER_ELEMENT));
      const block = random.map((value) => (Number.isNaN(value) ? Number.POSITIVE_INFINITY : value));
      const bytes = reference.encode({ items: [...block] });
      for (const engine of plain) expect(engine.encode({ items: [...block] })).toEqual(bytes);
      for (const engine of typed) expect(engine.decode(engine.encode({ items: block })).items).toEqual(block);
      // A typed array that is read as one block has no item in the path of an error.
      const readers = format.packsTypedArrays || format.sharesTags || !format.keyed ? plain : [...plain, ...typed];
      for (const input of [bytes, damage(bytes)]) {
        const expected = outcome(() => reference.decode(input));
        for (const engine of readers) expect(outcome(() => engine.decode(input))).toEqual(expected);
        if (!format.keyed) expect(outcome(() => typed[1].decode(input)).items).toEqual(expected.items);
      }
    });
    fc.assert(property, settings);
  });

  it.each([256, -1, 1.5, Number.NaN, 2 ** 32, '1'])('refuse %o among u8, and say where', (bad) => {
    for (const engine of enginesOf(array(u8)))
      expect(() => engine.encode({ items: [1, bad, 3] })).toThrow(/items\[1\]/);
  });
});
