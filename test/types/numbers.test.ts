import { array, asNumber, f32, f64, fixed, i16, i32, i64, isize, struct, u8, u32, u64, usize } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { types } from '../support/named-types.js';

const widths = [8, 16, 32, 64, 128].flatMap((bits) => {
  const cast = bits > 32 ? BigInt : Number;
  const span = 1n << BigInt(bits);
  return [
    { name: `u${bits}`, bits, cast, min: 0n, max: span - 1n },
    { name: `i${bits}`, bits, cast, min: -span / 2n, max: span / 2n - 1n },
  ];
});

describe.each(formats)('numbers in $name', ({ encode, decode, roundTrip, codecOf, ...format }) => {
  /** Alone, as a field and as an item, since each may have code of its own. */
  function survives(type, value, expected = value) {
    expect(roundTrip(type, value)).toBe(expected);
    expect(roundTrip(struct({ n: type }), { n: value }).n).toBe(expected);
    expect(roundTrip(array(type), [value])[0]).toBe(expected);
  }

  function refuses(type, value) {
    const code = 'INVALID_VALUE';
    expect(failure(() => encode(type, value))).toMatchObject({ code, path: '' });
    expect(failure(() => encode(struct({ n: type }), { n: value }))).toMatchObject({ code, path: 'n' });
    expect(failure(() => encode(array(type), [value]))).toMatchObject({ code, path: '[0]' });
  }

  describe.each(widths.filter(({ bits }) => bits < 128 || format.int128))('$name', ({ name, cast, min, max }) => {
    const type = types[name];

    it('takes its minimum and maximum, and refuses one beyond', () => {
      for (const value of [min, 0n, max]) survives(type, cast(value));
      for (const value of [min - 1n, max + 1n]) refuses(type, cast(value));
    });

    it('refuses fractions, non-numbers and the other kind of integer', () => {
      const others = [1.5, Number.NaN, Number.POSITIVE_INFINITY, '1', true, null, undefined, [1], Object(1), Symbol()];
      for (const value of [...others, cast === Number ? 1n : 1]) refuses(type, value);
    });

    it('is exact on both sides of each power of two', () => {
      const values = [7n, 8n, 15n, 16n, 31n, 32n, 52n, 53n, 63n, 64n]
        .flatMap((power) => [-3n, -1n, 0n, 1n, 3n].map((step) => (1n << power) + step))
        .flatMap((value) => [value, -value])
        .filter((value) => value >= min && value <= max)
        .map((value) => cast(value));
      expect(roundTrip(array(type), values)).toEqual(values);
    });
  });

  it.runIf(!format.int128).each(['u128', 'i128'])('refuses a layout with %s and names the field', (name) => {
    const error = failure(() => codecOf(struct({ total: types[name] })));
    expect(error).toMatchObject({ code: 'INVALID_SCHEMA', message: expect.stringContaining('total') });
  });

  it('writes -0 as the integer 0', () => survives(i32, -0, 0));

  it.each(['f32', 'f64'])('keeps the special values of %s and refuses what is no number', (name) => {
    for (const value of [1, 0, -0, 0.5, Number.NaN, 1 / 0, -1 / 0]) survives(types[name], value);
    for (const value of ['1', 1n, null, undefined, true]) refuses(types[name], value);
  });

  it.runIf(format.keyed).each(['f32', 'f64'])('keeps a whole %s a float', (name) => {
    expect(failure(() => decode(i32, encode(types[name], 1))).code).toBe('TYPE_MISMATCH');
  });

  it('rounds into f32, but never to infinity', () => {
    for (const value of [0.1, 3.4028235e38, -3.4028235e38, 1e-50]) survives(f32, value, Math.fround(value));
    for (const value of [3.5e38, -3.5e38, Number.MAX_VALUE]) refuses(f32, value);
    for (const value of [Number.MAX_VALUE, Number.MIN_VALUE]) survives(f64, value);
  });

  it('holds asNumber to the safe integers when writing', () => {
    for (const value of [0, 2 ** 31, 2 ** 32 - 1, 2 ** 32 + 1, 2 ** 52 + 1, 2 ** 53 - 1]) {
      survives(asNumber(u64), value);
      survives(asNumber(i64), 0 - value);
      expect(encode(asNumber(i64), 0 - value)).toEqual(encode(i64, -BigInt(value)));
    }
    for (const value of [2 ** 53, -1, 0.5, 1n, Number.NaN]) refuses(asNumber(u64), value);
    refuses(asNumber(i64), -(2 ** 53));
  });

  it.each([
    [u64, 2n ** 53n],
    [u64, 2n ** 64n - 1n],
    [i64, -(2n ** 53n)],
  ])('holds asNumber to the safe integers when reading (%#)', (type, n) => {
    const error = failure(() => decode(struct({ n: asNumber(type) }), encode(struct({ n: type }), { n })));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', path: 'n', offset: expect.any(Number) });
  });

  it("gives usize and isize the format's width", () => {
    const [largest, lowest] = format.sizeBits === 16 ? [65_535, -32_768] : [2 ** 53 - 1, 1 - 2 ** 53];
    survives(usize, largest);
    survives(isize, lowest);
    refuses(usize, largest + 1);
    refuses(usize, -1);
    refuses(isize, lowest - 1);
  });

  it.each([
    [23.45, 2345],
    [0.125, 13],
    [-0.125, -13],
    [0.124, 12],
    [-0.001, 0],
    [327.67, 32_767],
    [-327.68, -32_768],
  ])('sends the fixed-point %d as %d', (value, sent) => {
    expect(encode(fixed(i16, 100), value)).toEqual(encode(i16, sent));
    survives(fixed(i16, 100), value, sent / 100);
  });

  it('refuses a fixed-point value that does not fit', () => {
    for (const value of [327.68, -327.69, Number.NaN, 1 / 0, '1', 1n, null]) refuses(fixed(i16, 100), value);
    refuses(fixed(u8, 10), -0.1);
  });

  describe.runIf(format.widensIntegers)('of another width', () => {
    const upTo64 = widths.filter(({ bits }) => bits <= 64);

    it.each(upTo64)('reads into $name when in range', (target) => {
      for (const source of upTo64.filter(({ name }) => format.marksSigns || name[0] === target.name[0])) {
        for (const n of [source.min, 100n, source.max]) {
          const bytes = encode(struct({ n: types[source.name] }), { n: source.cast(n) });
          const read = () => decode(struct({ n: types[target.name] }), bytes);
          if (n >= target.min && n <= target.max) expect(read()).toEqual({ n: target.cast(n) });
          else expect(failure(read)).toMatchObject({ code: 'INVALID_VALUE', path: 'n' });
        }
      }
    });

    it('reads into fixed point and asNumber', () => {
      expect(decode(fixed(i16, 100), encode(u8, 125))).toBe(1.25);
      expect(decode(asNumber(u64), encode(u32, 7))).toBe(7);
    });
  });
});
