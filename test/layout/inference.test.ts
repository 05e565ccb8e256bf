import 'reflect-metadata';
import { binary, bool, Id, NsonField, string, struct, TimeStamp, u8 } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { legacyDecorators } from '../support/mode.js';

describe.each(formats)('@NsonField() without a type in $name', ({ encode, roundTrip, codecOf }) => {
  it.runIf(legacyDecorators)('follows the declared type', () => {
    class Inner {
      @NsonField(u8) level = 1;
    }
    class Inferred {
      @NsonField() text: string = 'a';
      @NsonField() flag: boolean = true;
      @NsonField() bytes: Uint8Array = Uint8Array.of(1);
      @NsonField() id: Id = Id.generate();
      @NsonField() at: TimeStamp = new TimeStamp(5n);
      @NsonField(undefined, { name: 'nested' }) inner: Inner = new Inner();
    }
    const value = new Inferred();
    const Explicit = struct({ text: string, flag: bool, bytes: binary, id: Id, at: TimeStamp, nested: Inner });
    expect(encode(Inferred, value)).toEqual(encode(Explicit, { ...value, nested: value.inner }));
    expect(roundTrip(Inferred, value)).toStrictEqual(value);
  });

  it.runIf(legacyDecorators)('says what to write where the declared type leaves a choice', () => {
    class Vague {
      @NsonField() count!: number;
      @NsonField() total!: bigint;
      @NsonField() at!: Date;
      @NsonField() names!: string[];
      @NsonField() either!: string | number;
    }
    const { code, message } = failure(() => codecOf(Vague));
    expect(code).toBe('INVALID_SCHEMA');
    for (const advice of [/count.*[uif]\d+/, /total.*[ui]64/, /\bat\b.*timestamp/, /names.*array\(/, /either/]) {
      expect(message).toMatch(advice);
    }
  });

  it('says what to write when there is no metadata', () => {
    class Bare {}
    NsonField()(Bare.prototype, 'label');
    expect(failure(() => codecOf(Bare))).toMatchObject({
      code: 'INVALID_SCHEMA',
      message: expect.stringMatching(/label.*@NsonField\(/s),
    });
  });

  it.skipIf(legacyDecorators)('has no metadata under standard decorators', () => {
    class Standard {
      @NsonField() label: string = '';
    }
    expect(failure(() => codecOf(Standard)).message).toMatch(/label.*@NsonField\(/s);
  });
});
