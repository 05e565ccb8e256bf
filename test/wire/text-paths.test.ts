// Text is read and written in several ways, chosen by its length, its neighbours and what the runtime offers.
import { describe, expect, it } from 'vitest';
import { loadBundled } from '../support/bundled.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { jit } from '../support/mode.js';

const around = (...edges: number[]) => edges.flatMap((edge) => [-4, -3, -2, -1, 0, 1].map((step) => edge + step));
const lengths = [...Array(27).keys(), ...around(96, 256, 4096, 65_536)];

/** No two nearby stretches are alike, so text from the wrong place shows. */
const filler = Array.from({ length: 20_000 }, (_, index) => `${index.toString(36)},`).join('');
const ascii = (length: number, from = 0) => filler.slice(from, from + length);

/** Every place in short text, and both ends and the middle of longer text. */
const placesIn = (length: number) => (length < 27 ? [...Array(length + 1).keys()] : [0, length >> 1, length]);
const insert = (mark: string, length: number, at: number) => ascii(at) + mark + ascii(length - at, at);

describe.each([
  ['with Buffer', {}],
  ['without Buffer', { Buffer: undefined }],
  [
    'without Buffer, TextDecoder and TextEncoder',
    { Buffer: undefined, TextDecoder: undefined, TextEncoder: undefined },
  ],
])('%s', (_, globals) => {
  const source = `export * from '../decorators/index.js'; export * from './formats/bincode/index.js';
    ${['oct', 'mbon', 'tbon'].map((name) => `export { ${name} } from './formats/${name}/index.js';`).join('')}`;
  const copy = loadBundled(source, globals);
  const { array, binary, record, string, struct, tuple, u8 } = copy;
  const twins = {
    NSON: undefined,
    bincode: copy.bincode,
    'bincode, big and fixed': copy.bincodeWith({ endian: 'big', integers: 'fixed' }),
    Oct: copy.oct,
    mbon: copy.mbon,
    TBON: copy.tbon,
  };

  describe.each(formats)('text in $name', ({ name, maxLength, keyed }) => {
    const codecOf = (type) => copy.codec(type, { format: twins[name], jit });
    const fitting = lengths.filter((length) => length + 4 <= maxLength);
    const followed = codecOf(struct({ text: string, next: u8 }));
    const keys = codecOf(record(u8));

    it.each(['', 'é', '\ufeff', '\ufffd', '😀', '\ud800'])('keeps %j on both sides of each threshold', (mark) => {
      for (const length of fitting) {
        for (const at of placesIn(length)) {
          const text = insert(mark, length, at);
          const utf8 = Buffer.from(text);
          const bytes = followed.encode({ text, next: 0x80 });
          const read = followed.decode(bytes);
          const kept = Buffer.from(bytes).includes(utf8) && read.text === utf8.toString() && read.next === 0x80;
          expect(kept, `at ${at} of ${length}`).toBe(true);
          if (length === 0 || length > 250) continue;
          expect(Object.keys(keys.decode(keys.encode({ [text]: 1 })))).toEqual([utf8.toString()]);
        }
      }
    });

    it.each([0x80, 0xc3, 0xff])('refuses the lone byte %i on both sides of each threshold', (byte) => {
      for (const length of fitting) {
        for (const at of placesIn(length)) {
          const text = insert('~', length, at);
          const bytes = followed.encode({ text, next: 0x80 });
          bytes[Buffer.from(bytes).lastIndexOf(text) + at] = byte;
          expect(failure(() => followed.decode(bytes)).code, `at ${at} of ${length}`).toBe('MALFORMED');
        }
      }
    });

    it('keeps text of wide characters alone, where bytes and units pass a threshold apart', () => {
      for (const mark of ['é', '€', '😀']) {
        const width = Buffer.byteLength(mark);
        const counts = fitting.flatMap((length) => [Math.ceil(length / width), Math.ceil(length / mark.length)]);
        for (const count of new Set(counts.filter((count) => count * width <= maxLength))) {
          const text = mark.repeat(count);
          expect(followed.decode(followed.encode({ text, next: 7 })).text === text, `${count} ${mark}`).toBe(true);
        }
      }
    });

    it('keeps a string at any distance from the run before it, and from the end of the input', () => {
      const spaced = codecOf(tuple(string, binary, string, binary));
      const near = (edge: number) => Array.from({ length: 56 }, (_, step) => edge - 48 + step);
      const gaps = [...near(256), ...near(4096), ...near(4096 + 256)].map((gap) => [gap, 200]);
      for (const [gap, tail] of [...gaps, ...near(96).map((tail) => [5000, tail])]) {
        for (const length of [12, 13]) {
          const texts = [ascii(13), ascii(length, gap)];
          const value = [texts[0], new Uint8Array(gap).fill(0xe9), texts[1], new Uint8Array(tail).fill(0xff)];
          const [first, , second] = spaced.decode(spaced.encode(value));
          expect([first, second]).toEqual(texts);
        }
      }
    });

    it('keeps strings that share runs, and takes nothing from the run of an earlier message', () => {
      const list = codecOf(array(string));
      for (const count of [20, 900]) {
        for (let shift = 0; shift < 30; shift++) {
          const texts = Array.from({ length: count }, (_, at) => ascii((at + shift) % 30, at) + (at % 7 ? '' : 'é'));
          expect(list.decode(list.encode(texts)).join('|')).toBe(texts.join('|'));
        }
      }
    });

    it('keeps strings that are read out of order', () => {
      const value = { first: ascii(40), gap: new Uint8Array(5000), last: ascii(40, 99) };
      const fields = { first: string, gap: binary, last: string };
      class Spaced {}
      for (const [key, type] of Object.entries(fields)) copy.NsonField(type)(Spaced.prototype, key);
      const lazy = copy.view(Spaced, codecOf(Spaced).encode(value), { format: twins[name], jit });
      expect([lazy.last, lazy.first]).toEqual([value.last, value.first]);
      if (!keyed) return;
      const tagLast = codecOf(struct({ ...fields, type: string })).encode({ ...value, type: 'Spaced' });
      const read = codecOf(copy.variant({ Spaced }, { tag: 'type' })).decode(tagLast).value;
      expect([read.first, read.last]).toEqual([value.first, value.last]);
    });
  });
});
