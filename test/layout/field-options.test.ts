import fc from 'fast-check';
import { array, binary, bool, NsonClass, NsonField, option, string, struct, u8 } from 'nson';
import { fromJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { scalarLayouts } from '../support/random-scalars.js';

class Settings {
  @NsonField(u8, { default: 5 }) retries = 9;
  @NsonField(bool, { default: true }) enabled!: boolean;
  @NsonField(string, { default: 'auto' }) mode!: string;
  @NsonField(array(u8), { default: () => [1] }) ports!: number[];
}

class Patch {
  @NsonField(u8, { optional: true }) level?: number = 3;
  @NsonField(option(string), { optional: true }) note?: string | null;
}

describe.each(formats)('field options in $name', (format) => {
  const { encode, decode, roundTrip, keyed } = format;
  const nothing = () => encode(struct({}), {});

  it('sends a field under its name option, and reports it under its own', () => {
    const Short = decorate(class {}, { humidity: [u8, { name: 'h' }] });
    expect(encode(Short, { humidity: 40 })).toEqual(encode(struct({ h: u8 }), { h: 40 }));
    expect(roundTrip(Short, { humidity: 40 })).toStrictEqual(make(Short, { humidity: 40 }));
    expect(failure(() => encode(Short, { humidity: -1 })).path).toBe('humidity');
  });

  it('keeps a transmitted 0, false and empty value in spite of a default', () => {
    const value = make(Settings, { retries: 0, enabled: false, mode: '', ports: [] });
    expect(roundTrip(Settings, value)).toStrictEqual(value);
  });

  it('keeps absent, null and a value apart', () => {
    for (const note of [undefined, null, '', 'text']) expect(roundTrip(Patch, { note }).note).toBe(note);
  });

  it('keeps an initial value for a missing key, but not for None', () => {
    expect(roundTrip(Patch, {}).level).toBe(keyed ? 3 : undefined);
    expect(roundTrip(Patch, { level: 0 }).level).toBe(0);
  });

  it('reads an explicit none as no value, and writes it back as none', () => {
    const none = encode(struct({ level: option(u8) }), { level: null });
    const level = [u8, { optional: true, default: 5 }];
    const Created = decorate(class {}, { level });
    NsonClass({ create: (fields) => Object.assign(new Created(), { level: 9 }, fields) })(Created);
    const Initial = class {
      level = 5;
    };
    for (const Class of [decorate(Initial, { level }), Created]) {
      expect(decode(Class, none).level).toBeUndefined();
      expect(fromJson(Class, { level: null }).level).toBeUndefined();
      expect(encode(Class, decode(Class, none))).toEqual(keyed ? encode(struct({}), {}) : none);
    }
    expect(Object.keys(decode(decorate(class {}, { level }), none))).toEqual([]);
  });

  it('refuses to write a required field that is undefined', () => {
    const Required = decorate(class {}, { level: [u8] });
    expect(failure(() => encode(Required, new Required()))).toMatchObject({ code: 'INVALID_VALUE', path: 'level' });
  });

  it.skipIf(keyed)('never makes up a field that a positional message lacks', () => {
    expect(failure(() => decode(Settings, encode(u8, 1)))).toMatchObject({ code: 'TRUNCATED', path: 'enabled' });
  });

  describe.runIf(keyed)('with keys', () => {
    it('leaves out the key of an undefined optional field', () => {
      expect(encode(Patch, {})).toEqual(nothing());
    });

    it('clears the initial value of an optional field for a null', () => {
      expect(decode(Patch, encode(struct({ level: option(u8) }), { level: null })).level).toBeUndefined();
    });

    it('fills gaps with fresh defaults, which beat initializers', () => {
      const [first, second] = [decode(Settings, nothing()), decode(Settings, nothing())];
      expect(first).toStrictEqual(make(Settings, { retries: 5, enabled: true, mode: 'auto', ports: [1] }));
      expect(first.ports).not.toBe(second.ports);
    });

    it('makes no default for a field that arrives, and puts none in place of null', () => {
      const Lazy = decorate(class {}, { level: [u8, { default: () => expect.unreachable() }] });
      expect(roundTrip(Lazy, { level: 1 }).level).toBe(1);
      const bytes = encode(struct({ level: option(u8) }), { level: null });
      expect(failure(() => decode(Lazy, bytes))).toMatchObject({ code: 'TYPE_MISMATCH', path: 'level' });
    });

    it('reads a missing option as null, or as its default', () => {
      const Options = decorate(class {}, { a: [option(u8)], b: [option(u8), { default: 4 }] });
      expect({ ...decode(Options, nothing()) }).toStrictEqual({ a: null, b: 4 });
      expect({ ...roundTrip(Options, { a: 1, b: null }) }).toStrictEqual({ a: 1, b: null });
    });

    it('does not take an initializer for a default', () => {
      class Initialized {
        @NsonField(u8) level = 1;
      }
      const error = failure(() => decode(Initialized, nothing()));
      expect(error).toMatchObject({ code: 'MISSING_FIELD', path: 'level', offset: expect.any(Number) });
      expect(error.message).toMatch(/optional|default/);
    });

    it.each(['abc', 'acb', 'bac', 'bca', 'cab', 'cba'])('takes keys in the order %s', (order) => {
      const value = { a: 1, b: 2, c: 3 };
      const bytes = encode(struct(Object.fromEntries([...order].map((key) => [key, u8]))), value);
      expect(decode(struct({ a: u8, b: u8, c: u8 }), bytes)).toStrictEqual(value);
    });

    it('takes no similar key for a known one', () => {
      for (const key of ['leve', 'levels', 'Level', 'leveL', '__proto__']) {
        const bytes = encode(struct({ [key]: u8 }), { [key]: 1 });
        expect(decode(Patch, bytes)).toStrictEqual(new Patch());
      }
    });

    it('skips unknown fields of every type, wherever they stand', () => {
      const samples = scalarLayouts(format).map(({ type, values }) => [type, fc.sample(values, { seed: 1 })[0]]);
      samples.push([array(struct({ a: array(binary) })), [{ a: [new Uint8Array(3)] }, { a: [] }]]);
      for (const [type, value] of samples) {
        const Newer = struct({ x: type, a: u8, y: array(type), b: u8, z: type });
        const bytes = encode(Newer, { x: value, a: 1, y: [value, value], b: 2, z: value });
        expect(decode(struct({ a: u8, b: u8 }), bytes)).toStrictEqual({ a: 1, b: 2 });
      }
    });
  });
});
