import fc from 'fast-check';
import * as n from 'nson';
import { postcard, postcardCobs } from 'nson/postcard';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';

const { u16, i16, u32, i32, u64, i64, u128, i128, usize, bool, char, string } = n;
const integers = { u16, i16, u32, i32, u64, i64, u128, i128 };
const Command = n.variant({ Stop: null, Speed: i16, Move: n.struct({ x: u32, y: n.option(u64) }) });
const bounded = { ...integers, usize, bool, char, option: n.option(n.u8), Command };

/** By the names in src/postcards.rs. */
const probed = { ...bounded, string, Uint16Array: n.typedArray(Uint16Array), Int32Array: n.typedArray(Int32Array) };
const sized = {
  ...bounded,
  tuple: n.tuple(n.u8, n.f32, n.f64, n.unit),
  '[u16; 5]': n.array(u16, { length: 5 }),
  'Vec<u32, 127>': n.array(u32, { max: 127 }),
  'Vec<u32, 128>': n.array(u32, { max: 128 }),
  'String<16384>': n.bounded(string, 16_384),
};

/** Every length up to one beyond the longest, with padding or all bits set, and each last byte at a width's edge. */
const varints = Array.from({ length: 20 }, (_, count) =>
  ['80', 'ff'].flatMap((filler) =>
    ['00', '01', '02', '03', '04', '0f', '10', '7f', '80'].map((last) => filler.repeat(count) + last),
  ),
).flat();
const texts = [
  '',
  '61',
  '6162',
  'c3a9',
  'c3a961',
  'c3a9c3a9',
  'e282ac',
  'e282ac61',
  'f09f9880',
  'eda080',
  'c080',
  'ff',
];
const counts = (size: number) => [
  `0${size}`,
  `8${size}00`,
  `8${size}${'80'.repeat(8)}00`,
  `8${size}${'80'.repeat(9)}00`,
];
const odd = [
  ...varints,
  ...varints.map((varint) => `01${varint}`),
  ...texts.flatMap((text) => counts(text.length / 2).map((count) => count + text)),
  ...['0205', '810005', '02010101', '02010201'],
];

/** Our bytes for the value that we read, or null where we refuse the message. */
function again(type, message: string, jit: boolean): string | null {
  const { encode, decode } = n.codec(type, { format: postcard, jit });
  try {
    return hex(encode(decode(unhex(message))));
  } catch (error) {
    if (error instanceof n.NsonError) return null;
    throw error;
  }
}

/** Declares the tests that ask the postcard crate about unusual bytes, frames and sizes. */
export function testPostcardReading(rust: <T>(command: string[], input?: unknown) => T) {
  const probe = (messages: Record<string, string[]>) =>
    rust<Record<string, (string | null)[]>>(['postcard-probe'], messages);

  describe('postcard', () => {
    const answers = probe(Object.fromEntries(Object.keys(probed).map((name) => [name, odd])));

    test.each(Object.entries(probed))('takes and refuses the same bytes as the crate: %s', (name, type) => {
      // A usize is a number here, so one beyond the safe integers is refused.
      const isUnsafe = (bytes) => name === 'usize' && n.deserialize(u64, unhex(bytes), { format: postcard }) >= 2 ** 53;
      const expected = answers[name].map((bytes, index) => [odd[index], bytes && isUnsafe(bytes) ? null : bytes]);
      expect(expected.filter(([, bytes]) => bytes).length).toBeGreaterThan(1);
      for (const jit of [true, false]) expect(odd.map((bytes) => [bytes, again(type, bytes, jit)])).toEqual(expected);
    });

    test('makes the same frames around every edge of a block', () => {
      const run = fc.oneof(fc.nat(3), fc.integer({ min: 249, max: 256 }), fc.integer({ min: 504, max: 510 }));
      const runs = fc.sample(fc.array(run, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 500 });
      const contents = runs.map((lengths) => lengths.map((length) => 'a7'.repeat(length)).join('00'));
      const { frame } = probe({ frame: contents });
      const { encode, decode } = n.codec(n.binary, { format: postcardCobs });
      expect(contents.map((bytes) => hex(encode(unhex(bytes))))).toEqual(frame);
      expect(frame.map((bytes) => hex(decode(unhex(bytes as string))))).toEqual(contents);
    });

    test('has the maxSize of MaxSize', () => {
      const ours = Object.entries(sized).map(([name, type]) => [name, n.codec(type, { format: postcard }).maxSize]);
      expect(Object.fromEntries(ours)).toEqual(rust(['postcard-max-sizes']));
    });
  });
}
