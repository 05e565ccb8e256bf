import { array, dynamic, f64, i16, i32, NsonClass, NsonField, option, record, string, struct, u8, variant } from 'nson';
import { describe, expect, it } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

class Old {
  @NsonField(string) device = 'hall';
  @NsonField(u8) level = 7;
}
const old = make(Old, { device: 'attic', level: 9 });

/** `Old` with one more field, in the middle. */
const withField = (...added) => decorate(class {}, { device: [string], added, level: [u8] });

describe.each(formats)('schema evolution in $name', ({ encode, decode, codecOf, keyed, ...format }) => {
  const oldBytes = encode(Old, old);

  it('lets a class and its properties be renamed, while the keys stay', () => {
    const New = decorate(class {}, { place: [string, { name: 'device' }], charge: [u8, { name: 'level' }] });
    const value = decode(New, oldBytes);
    expect(value).toStrictEqual(make(New, { place: 'attic', charge: 9 }));
    expect(decode(Old, encode(New, value))).toStrictEqual(old);
  });

  it('lets a field move to a base class, or into a transparent class', () => {
    const Level = decorate(class {}, { percent: [u8] });
    NsonClass({ transparent: true })(Level);
    const New = decorate(class extends decorate(class {}, { device: [string] }) {}, { level: [Level] });
    const value = decode(New, oldBytes);
    expect(value).toStrictEqual(make(New, { device: 'attic', level: make(Level, { percent: 9 }) }));
    expect(decode(Old, encode(New, value))).toStrictEqual(old);
  });

  it.each(keyed ? [{}, { tag: 'type' }, { tag: 't', content: 'c' }] : [{}])(
    'lets a variant be added at the end under %j, until it is sent to an old reader',
    (tagging) => {
      const [Before, After] = [{}, { Pause: null }].map((more) => variant({ Stop: null, Set: Old, ...more }, tagging));
      for (const value of [{ tag: 'Stop' }, { tag: 'Set', value: old }]) {
        expect(decode(After, encode(Before, value))).toStrictEqual(value);
        expect(decode(Before, encode(After, value))).toStrictEqual(value);
      }
      expect(failure(() => decode(Before, encode(After, { tag: 'Pause' }))).code).toBe('UNKNOWN_VARIANT');
    },
  );

  describe.runIf(keyed)('with keys', () => {
    it.each([
      ['optional', withField(array(Old), { optional: true }), undefined],
      ['an option', withField(option(array(Old))), null],
      ['given a default', withField(array(Old), { default: () => [] }), []],
    ])('lets a field be added that is %s', (_, New, gap) => {
      const values = decode(array(New), encode(array(Old), [old, old]));
      for (const { device, added, level } of values) expect([device, added, level]).toStrictEqual(['attic', gap, 9]);
      values[0].added = [new Old()];
      expect(decode(array(Old), encode(array(New), values))).toStrictEqual([old, old]);
    });

    it('tells the side that requires a field which one the other lacks', () => {
      const New = withField(u8);
      expect(decode(Old, encode(New, { ...old, added: 1 }))).toStrictEqual(old);
      expect(failure(() => decode(New, oldBytes))).toMatchObject({ code: 'MISSING_FIELD', path: 'added' });
    });

    it('lets an old reader refuse a new field only when it is sent', () => {
      @NsonClass({ denyUnknownFields: true })
      class Strict extends Old {}
      const New = withField(u8, { optional: true });
      expect(decode(Strict, encode(New, { ...old }))).toStrictEqual(make(Strict, old));
      const error = failure(() => decode(Strict, encode(New, { ...old, added: 1 })));
      expect(error).toMatchObject({ code: 'UNKNOWN_FIELD', path: 'added' });
    });

    it('lets fields be reordered, or gathered in a flattened class', () => {
      const Where = decorate(class {}, { device: [string] });
      const New = decorate(class {}, { level: [u8], where: [Where, { flatten: true }] });
      const value = decode(New, oldBytes);
      expect(value).toStrictEqual(make(New, { level: 9, where: make(Where, { device: 'attic' }) }));
      expect(decode(Old, encode(New, value))).toStrictEqual(old);
    });

    it('lets a key be renamed in two steps', () => {
      const First = decorate(class {}, { device: [string], level: [u8, { aliases: ['charge'] }] });
      const Second = decorate(class {}, { device: [string], level: [u8, { name: 'charge', aliases: ['level'] }] });
      const versions = [Old, First, Second];
      for (const step of [0, 1]) {
        expect(decode(versions[step + 1], encode(versions[step], { ...old })).level).toBe(9);
        expect(decode(versions[step], encode(versions[step + 1], { ...old })).level).toBe(9);
      }
      expect(failure(() => decode(Old, encode(Second, { ...old }))).code).toBe('MISSING_FIELD');
    });

    it('lets a field become an option, until null is sent to an old reader', () => {
      const New = struct({ device: string, level: option(u8) });
      expect(decode(New, oldBytes)).toStrictEqual({ ...old });
      expect(decode(Old, encode(New, old))).toStrictEqual(old);
      const error = failure(() => decode(Old, encode(New, { ...old, level: null })));
      expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: 'level' });
    });

    it.runIf(format.widensIntegers)('lets an integer grow, until a value is too large for an old reader', () => {
      const New = struct({ device: string, level: i32 });
      expect(decode(New, oldBytes)).toStrictEqual({ ...old });
      expect(decode(Old, encode(New, old))).toStrictEqual(old);
      const error = failure(() => decode(Old, encode(New, { ...old, level: 256 })));
      expect(error).toMatchObject({ code: 'INVALID_VALUE', path: 'level' });
    });

    it('lets an old relay change a new message and pass on the fields that it does not know', () => {
      class Relay extends Old {
        @NsonField(record(dynamic), { flatten: true }) rest = {};
      }
      const New = struct({ device: string, level: u8, offset: i16, site: struct({ name: string, at: array(f64) }) });
      const sent = { ...old, offset: -3, site: { name: 'north', at: [0.5, 2] } };
      const relayed = decode(Relay, encode(New, sent));
      relayed.level++;
      expect(encode(Relay, relayed)).toEqual(encode(New, { ...sent, level: 10 }));
    });
  });

  describe.skipIf(keyed)('without keys', () => {
    const Longer = decorate(class {}, { device: [string], level: [u8], added: [u8, { optional: true }] });

    it('breaks both ways when a field is added, even an optional one', () => {
      expect(failure(() => decode(Longer, oldBytes))).toMatchObject({ code: 'TRUNCATED', path: 'added' });
      expect(failure(() => decode(Old, encode(Longer, { ...old }))).code).toBe('TRAILING_BYTES');
    });

    it('lets an old reader take the start of a longer message', () => {
      const bytes = encode(Longer, { ...old, added: 1 });
      expect(codecOf(Old).decodePrefix(bytes)).toStrictEqual({ value: old, end: oldBytes.length });
    });
  });
});
