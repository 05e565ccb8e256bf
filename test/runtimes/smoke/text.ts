// Text takes another path by its length and kind, and by whether the runtime has or imitates Node's Buffer.
import { array, codec, string } from 'nson';
import { bincodeLegacy } from 'nson/bincode';
import { failure } from '../../support/failure.js';
import { formats } from '../../support/formats.js';
import { hex, unhex } from './bytes.js';
import { describe, expect, test } from './harness.js';

/** A piece of text, its UTF-8, and what reads back if that differs. */
const kinds = [
  ['ASCII', 'a', '61'],
  ['NUL', '\0', '00'],
  ['Latin-1', 'é', 'c3a9'],
  ['two bytes', 'ж', 'd0b6'],
  ['three bytes', '€', 'e282ac'],
  ['four bytes', '😀', 'f09f9880'],
  ['a byte order mark', '\ufeff', 'efbbbf'],
  ['the replacement character', '\ufffd', 'efbfbd'],
  ['a lone high surrogate', '\ud800', 'efbfbd', '\ufffd'],
  ['a lone low surrogate', '\udc00', 'efbfbd', '\ufffd'],
];

const short = Array.from({ length: 34 }, (_, length) => length);
const lengths = [...short, 96, 257, 1024, 1025, 1365, 1366, 2048, 2049, 4095, 4096, 4097];
const HUGE = 65_537;

/** Eight bytes of length, then the text. */
const LENGTH_SIZE = 8;
const text = () => codec(string, { format: bincodeLegacy });

describe.each(kinds)('text of %s', (_, piece, utf8, read = piece) => {
  test('is its UTF-8 at every length, alone and beside ASCII', () => {
    const { encode, decode } = text();
    const check = (written: string, bytes: string, readBack: string) => {
      const message = encode(written);
      expect(hex(message.subarray(LENGTH_SIZE))).toBe(bytes);
      expect(decode(message)).toBe(readBack);
    };
    for (const length of lengths) {
      const [ascii, asciiBytes] = ['x'.repeat(length), '78'.repeat(length)];
      check(piece.repeat(length), utf8.repeat(length), read.repeat(length));
      check(ascii + piece, asciiBytes + utf8, ascii + read);
      check(piece + ascii, utf8 + asciiBytes, read + ascii);
    }
    check(piece.repeat(HUGE), utf8.repeat(HUGE), read.repeat(HUGE));
  });

  test('goes through the middle of a buffer, shared or not, and leaves the rest alone', () => {
    for (const Memory of [ArrayBuffer, globalThis.SharedArrayBuffer].filter(Boolean)) {
      for (const length of [1, 30, 4097]) {
        const size = LENGTH_SIZE + (length * utf8.length) / 2;
        const whole = new Uint8Array(new Memory(size + 6)).fill(0xee);
        const middle = whole.subarray(3, 3 + size);
        expect(text().encodeInto(piece.repeat(length), middle)).toBe(size);
        expect(hex(whole.subarray(0, 3)) + hex(whole.subarray(-3))).toBe('ee'.repeat(6));
        expect(text().decode(middle)).toBe(read.repeat(length));
      }
    }
  });

  test('reads back among many strings in every format', () => {
    const mixed = (part: string) => lengths.flatMap((length) => ['x'.repeat(length), part.repeat(length % 100)]);
    for (const format of formats) expect(format.roundTrip(array(string), mixed(piece))).toEqual(mixed(read));
  });
});

test.each(['80', 'c3', 'c080', 'e282', 'eda080', 'f4908080', 'ff'])('%s is not UTF-8 at any length', (bad) => {
  for (const length of lengths) {
    const message = text().encode('x'.repeat(length + bad.length / 2));
    message.set(unhex(bad), LENGTH_SIZE + length);
    expect(failure(() => text().decode(message))).toMatchObject({ code: 'MALFORMED', offset: LENGTH_SIZE });
    expect(text().decode(text().encode('é'.repeat(length)))).toBe('é'.repeat(length));
  }
});
