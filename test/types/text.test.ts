import { binary, bool, bounded, char, record, string, struct, tuple, u8, unit, uuid } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

/** Every short length, and both sides of each larger one at which a prefix grows or a faster path may begin. */
const lengths = [
  ...Array.from({ length: 70 }, (_, length) => length),
  ...[128, 251, 256, 512, 1024, 4096, 8192, 65_536].flatMap((edge) => [-5, -4, -1, 0, 1].map((step) => edge + step)),
];
const pad = (length: number) => 'x'.repeat(length);

describe.each(formats)('text and bytes in $name', ({ encode, decode, roundTrip, maxLength, keyed, ...format }) => {
  const fitting = lengths.filter((length) => length + 8 <= maxLength);
  const Followed = struct({ text: string, next: u8 });

  it.each(['', '\0', '\x7f', '\x80', 'é', '€', '😀', '\ufeff', '\ufffd', '"\\'])('keeps %j at any length', (mark) => {
    for (const length of fitting) {
      for (const text of [mark + pad(length), pad(length) + mark]) {
        expect(roundTrip(Followed, { text, next: 7 })).toEqual({ text, next: 7 });
      }
    }
  });

  it('keeps text whose bytes outnumber its characters', () => {
    for (const length of fitting.filter((count) => count * 3 <= maxLength)) {
      const value = { text: '€'.repeat(length), next: 7 };
      expect(roundTrip(Followed, value)).toEqual(value);
    }
  });

  it.each(['\ufeff', '\ufffd', '😀'])('keeps %j in a key', (mark) => {
    const value = Object.fromEntries(lengths.filter((length) => length <= 250).map((n) => [mark + pad(n), 1]));
    expect(Object.keys(roundTrip(record(u8), value))).toEqual(Object.keys(value));
  });

  it.each(['\ud800', '\udc00', '\udc00\ud800'])('writes the lone surrogates %j as U+FFFD', (lone) => {
    for (const length of fitting) {
      for (const text of [lone + pad(length), pad(length) + lone]) {
        expect(roundTrip(string, text)).toBe(Buffer.from(text).toString());
      }
    }
  });

  it.each([
    ['a stray continuation', [0x80]],
    ['an overlong form', [0xc0, 0x80]],
    ['a longer overlong form', [0xe0, 0x80, 0x80]],
    ['an unfinished character', [0xe2, 0x82]],
    ['a surrogate', [0xed, 0xa0, 0x80]],
    ['a code point past U+10FFFF', [0xf4, 0x90, 0x80, 0x80]],
    ['the byte ff', [0xff]],
  ])('refuses %s at any length', (_, invalid) => {
    const marker = '~'.repeat(invalid.length);
    const damaged = (bytes: Uint8Array, after: string) => {
      bytes.set(invalid, Buffer.from(bytes).indexOf(after + marker) + after.length);
      return bytes;
    };
    for (const length of fitting) {
      const bytes = damaged(encode(Followed, { text: `${pad(length)}zz${marker}`, next: 0x80 }), 'zz');
      expect(failure(() => decode(Followed, bytes))).toMatchObject({ code: 'MALFORMED', path: 'text' });
      if (length > 240) continue;
      const entry = damaged(encode(record(u8), { [`${pad(length)}zz${marker}`]: 1 }), 'zz');
      expect(failure(() => decode(record(u8), entry)).code).toBe('MALFORMED');
    }
  });

  it.runIf(maxLength > 11e6)('keeps 10 MB of mixed scripts', () => {
    const text = 'Aé Ж 温度 😀 '.repeat(530_000);
    expect(roundTrip(string, text) === text).toBe(true);
  });

  it('keeps bytes of any length, and the next field', () => {
    for (const length of fitting) {
      const bytes = Uint8Array.from({ length }, (_, index) => index);
      const [copy, next] = roundTrip(tuple(binary, u8), [bytes, 7]);
      expect([Buffer.compare(copy, bytes), copy.constructor, next]).toEqual([0, Uint8Array, 7]);
    }
  });

  it.each([
    ['string', string, ['', 'a'], [1, null, undefined, ['a'], Object('a')]],
    ['char', char, ['a', '\0', 'é', '€', '😀', '\u{10ffff}'], ['', 'ab', 'e\u0301', '\ud800', '\udfff', 97]],
    ['binary', binary, [new Uint8Array()], ['ab', [1], null, new Uint16Array(1)]],
    ['bool', bool, [true, false], [0, 1, 'true', null, undefined]],
    ['unit', unit, [null], [0, '', {}]],
    ['uuid', uuid, ['0192f3a4-5b6c-7d8e-9fa0-b1c2d3e4f506'], ['', '0192f3a4-5b6c-7d8e-9fa0-b1c2d3e4f50g', 1]],
    ['bounded string', bounded(string, 4), ['', 'abcd', '€a', '😀'], ['abcde', '€é', 1]],
    ['bounded binary', bounded(binary, 2), [Uint8Array.of(1, 2)], [Uint8Array.of(1, 2, 3)]],
  ])('takes what is a %s and nothing else', (name, type, good, bad) => {
    const Holder = struct({ held: type });
    if (format.lacks.includes(name)) {
      expect(failure(() => format.codecOf(Holder))).toMatchObject({ code: 'INVALID_SCHEMA', path: 'held' });
      return;
    }
    for (const held of good) expect(roundTrip(Holder, { held })).toEqual({ held });
    for (const held of bad) {
      expect(failure(() => encode(Holder, { held }))).toMatchObject({ code: 'INVALID_VALUE', path: 'held' });
    }
  });

  it('holds a bound when reading', () => {
    expect(failure(() => decode(bounded(string, 4), encode(string, '€é'))).code).toBe('INVALID_VALUE');
    expect(failure(() => decode(bounded(binary, 2), encode(binary, new Uint8Array(3)))).code).toBe('INVALID_VALUE');
  });

  it.runIf(keyed && !format.lacks.includes('char'))('refuses to read other text as a char', () => {
    for (const text of ['', 'ab']) {
      expect(failure(() => decode(char, encode(string, text))).code).toMatch(/INVALID_VALUE|TYPE_MISMATCH/);
    }
  });
});
