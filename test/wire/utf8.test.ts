import { describe, expect, it } from 'vitest';
import { loadBundled } from '../support/bundled.js';
import { hex } from '../support/bytes.js';

const fatal = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

/** What a fatal decoder gives, or null. Millions of exceptions take minutes, so the lenient one finds the errors. */
function expected(bytes: Uint8Array) {
  const text = lenient.decode(bytes);
  if (!text.includes('\ufffd')) return text;
  if (bytes.length > 2 && !(bytes.includes(0xef) && bytes.includes(0xbd))) return null;
  try {
    return fatal.decode(bytes);
  } catch {
    return null;
  }
}

/** The library hands what it finds invalid to the runtime. With this in its place, only its own decoder gives text. */
class Refusing {
  decode() {
    return null;
  }
}

const source = "export { textBetween } from './wire/read-text.js'; export { readerOn } from './wire/input.js';";
const copies = [Buffer, undefined].map((Buffer) => loadBundled(source, { Buffer, TextDecoder: Refusing }));

/** The first few sequences on which a copy disagrees. `fill` writes the sequence of a given number. */
function disagreements(length: number, count: number, fill: (bytes: Uint8Array, number: number) => void) {
  // Continuation bytes follow, to tempt a decoder past the end.
  const input = new Uint8Array(length + 3).fill(0x80);
  const bytes = input.subarray(0, length);
  const readers = copies.map((copy) => copy.readerOn(input));
  const found: string[] = [];
  for (let number = 0; number < count && found.length < 10; number++) {
    fill(bytes, number);
    const text = expected(bytes);
    for (let index = 0; index < copies.length; index++) {
      if (copies[index].textBetween(readers[index], 0, length) !== text) found.push(hex(bytes));
    }
  }
  return found;
}

describe('the UTF-8 decoder, with and without Buffer, agrees with a fatal TextDecoder', () => {
  it.each([1, 2, 3])('on all sequences of %i bytes', (length) => {
    const fill = (bytes, number) => {
      for (let at = 0; at < length; at++) bytes[at] = number >> (8 * at);
    };
    expect(disagreements(length, 256 ** length, fill)).toEqual([]);
  });

  it('on four bytes: any two, and then two from the edges of the continuation bytes', () => {
    const edges = [0x7f, 0x80, 0xbf, 0xc0];
    const fill = (bytes, number) => bytes.set([number, number >> 8, edges[(number >> 16) & 3], edges[number >> 18]]);
    expect(disagreements(4, 2 ** 20, fill)).toEqual([]);
  });
});
