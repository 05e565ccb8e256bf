import {
  array,
  bool,
  char,
  codec,
  deserialize,
  duration,
  dynamic,
  enumeration,
  f32,
  i8,
  i16,
  i128,
  map,
  NsonField,
  option,
  serialize,
  string,
  struct,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  uuid,
  variant,
  view,
} from 'nson';
import { bincode, bincodeLegacy, bincodeWith } from 'nson/bincode';
import { describe, expect, it } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';

const big = bincodeWith({ endian: 'big', integers: 'varint' });
const fixedBig = bincodeWith({ endian: 'big', integers: 'fixed' });
const decode = (type, bytes, format = bincode) => deserialize(type, unhex(bytes), { format });
const Switch = enumeration(['Off', 'On'], { repr: u8, discriminants: [7, 9] });

describe('bincode', () => {
  it.each([
    ['the last single byte', bincode, u16, 250, 'fa'],
    ['the first marker', bincode, u16, 251, 'fb fb00'],
    ['2^16', big, u32, 2 ** 16, 'fc 00010000'],
    ['2^32', bincode, u64, 2n ** 32n, 'fd 0000000001000000'],
    ['2^64', big, u128, 2n ** 64n, 'fe 0000000000000001 0000000000000000'],
    ['the least i128', bincode, i128, -(2n ** 127n), `fe ${'ff'.repeat(16)}`],
    ['a folded integer', big, i16, -126, 'fb 00fb'],
    ['an integer at full width', fixedBig, i16, -126, 'ff82'],
    ['a raw u8', bincode, u8, 255, 'ff'],
    ['a raw i8', bincode, i8, -1, 'ff'],
    ['a float', big, f32, 1.5, '3fc00000'],
    ['a char', fixedBig, char, '€', 'e282ac'],
    ['a char that is a byte order mark', bincode, char, '\ufeff', 'efbbbf'],
    ['an option', bincodeLegacy, option(u8), 2, '01 02'],
    ['a length', fixedBig, string, 'a', '0000000000000001 61'],
    ['a length in bytes', bincode, string, 'é'.repeat(126), `fb fc00 ${'c3a9'.repeat(126)}`],
    ['a typed array of varints', bincode, typedArray(Uint16Array), Uint16Array.of(1, 256), '02 01 fb0001'],
    ['a position, whatever the discriminant', bincodeLegacy, Switch, 'On', '01000000'],
    ['a duration', bincode, duration, { secs: 1n, nanos: 300 }, '01 fb2c01'],
    ['a uuid', bincode, uuid, '01000000-0000-0000-0000-000000000002', `10 01${'00'.repeat(14)}02`],
  ])('writes, reads and views %s', (_, format, type, value, text) => {
    const bytes = hex(unhex(text));
    expect(hex(serialize(value, { type, format }))).toBe(bytes);
    expect(decode(type, bytes, format)).toStrictEqual(value);
    expect({ ...view(struct({ z: type, a: u8 }), unhex(`${text} 07`), { format }) }).toEqual({ z: value, a: 7 });
    for (let end = 0; end < bytes.length; end += 2)
      expect(failure(() => decode(type, bytes.slice(0, end), format)).code).toBe('TRUNCATED');
  });

  it('takes longer varints, unsorted keys and the last of a repeated key', () => {
    expect(decode(u16, 'fb 0100')).toBe(1);
    expect(decode(string, 'fd 0100000000000000 61')).toBe('a');
    expect(decode(Switch, 'fc 01000000')).toBe('On');
    expect([...decode(map(u8, u8), '03 0201 0102 0203')].join(' ')).toBe('2,3 1,2');
  });

  it.each([
    ['a marker wider than the type', u16, 'fc 01000000', 'MALFORMED'],
    ['a length of 128 bits', string, `fe ${'00'.repeat(16)}`, 'MALFORMED'],
    ['the marker ff', u128, 'ff', 'MALFORMED'],
    ['a bool of 2', bool, '02', 'MALFORMED'],
    ['an option byte of 2', option(u8), '02 00', 'MALFORMED'],
    ['a surrogate', char, 'eda080', 'MALFORMED'],
    ['an overlong char', char, 'c080', 'MALFORMED'],
    ['a char beyond Unicode', char, 'f4908080', 'MALFORMED'],
    ['a continuation byte', char, '80', 'MALFORMED'],
    ['two chars behind one lead byte', char, 'c361', 'MALFORMED'],
    ['an unknown position', Switch, '07', 'UNKNOWN_VARIANT'],
    ['too many items of no size', array(unit), 'fc 01000100', 'LIMIT_EXCEEDED'],
    ['too many entries of no size', map(unit, struct({})), 'fc 00000001', 'LIMIT_EXCEEDED'],
  ])('refuses %s', (_, type, bytes, code) => {
    expect(failure(() => decode(type, bytes))).toMatchObject({ code, offset: expect.any(Number) });
    expect(failure(() => view(struct({ z: type }), unhex(bytes), { format: bincode }).z).code).toBe(code);
  });

  it.each([[string], [array(u8)], [typedArray(Float64Array)], [typedArray(Uint32Array)]])(
    'refuses a length that has no data',
    (type) => {
      for (const length of ['fc 00000003', `fd ${'ff'.repeat(8)}`])
        expect(failure(() => decode(type, `${length} 00`)).code).toMatch(/TRUNCATED|LIMIT_EXCEEDED/);
    },
  );

  it.each([
    ['flatten', struct({ a: u8 }), { flatten: true }],
    ['skipIf', option(u8), { skipIf: (value) => value === null }],
    ['an untagged enum', variant({ A: u8 }, { untagged: true }), {}],
    ['an internal tag', variant({ A: null }, { tag: 't' }), {}],
    ['dynamic', dynamic, {}],
  ])('cannot carry %s, and names the field', (_, type, options) => {
    class Holder {}
    NsonField(type, options)(Holder.prototype, 'culprit');
    expect(failure(() => codec(Holder, { format: bincode }))).toMatchObject({
      code: 'INVALID_SCHEMA',
      message: expect.stringContaining('culprit'),
    });
  });

  it('finds a fault in a viewed field only when that is read', () => {
    const lazy = view(struct({ inner: struct({ text: string, n: u16 }), a: u8 }), unhex('01ff fb0001 07'), {
      format: bincode,
    });
    expect([lazy.a, lazy.inner.n]).toEqual([7, 256]);
    expect(failure(() => lazy.inner.text)).toMatchObject({ code: 'MALFORMED', path: 'inner.text' });
  });
});
