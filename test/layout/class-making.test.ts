import { deserialize, i32, NsonClass, NsonField, NsonVariant, serialize, string, u8, view } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

function prices(create) {
  @NsonClass({ create })
  class Price {
    @NsonField(i32) cents: number;
    euros: number;
    constructor(cents: number) {
      this.cents = cents;
      this.euros = cents / 100;
    }
  }
  class Offer extends Price {
    @NsonField(string) code = 'spring';
  }
  return { Price, Offer, offer: Object.assign(new Offer(250), { code: 'fall' }) };
}

describe.each(formats)('making instances in $name', ({ roundTrip, encode, decode, options }) => {
  it('inherits a create that takes the class, and assigns the added fields', () => {
    const { Price, Offer, offer } = prices((fields, Class) => new Class(fields.cents));
    expect(roundTrip(Price, new Price(5))).toStrictEqual(new Price(5));
    expect(roundTrip(Offer, offer)).toStrictEqual(offer);
    expect(fromJson(Offer, toJson(offer))).toStrictEqual(offer);
    expect(view(Offer, encode(Offer, offer), options)).toMatchObject({ cents: 250, code: 'fall' });
    NsonVariant('Offer', { index: 0 })(Offer);
    expect(roundTrip(Price, offer)).toStrictEqual(offer);
  });

  it('refuses a create that takes the class and makes the base', () => {
    const { Price, Offer, offer } = prices((fields, _Class) => new Price(fields.cents));
    expect(failure(() => roundTrip(Offer, offer)).message).toContain('new Class(');
  });

  it('refuses a subclass that the create of its base does not make', () => {
    const { Price, Offer, offer } = prices((fields) => new Price(fields.cents));
    const bytes = encode(Offer, offer);
    expect(failure(() => decode(Offer, bytes))).toMatchObject({
      code: 'INVALID_SCHEMA',
      message: expect.stringContaining('(fields, Class) => new Class(...)'),
    });
  });

  it('takes the newest variant of a module that is evaluated again', () => {
    @NsonClass()
    class Command {}
    const load = () => {
      @NsonVariant('Dim', { index: 0 })
      class Dim extends Command {
        @NsonField(u8) level = 4;
      }
      return Dim;
    };
    const bytes = encode(Command, new (load())());
    const Newest = load();
    expect(decode(Command, bytes)).toStrictEqual(new Newest());
    expect(encode(Command, new Newest())).toEqual(bytes);
    NsonVariant('Dim', { index: 1 })(class Darken extends Command {});
    expect(failure(() => decode(Command, bytes)).message).toContain('two variants are named');
  });
});

describe('mixins', () => {
  it('keeps the fields of one that returns a subclass', () => {
    const Versioned = (Base) => {
      class WithVersion extends Base {
        @NsonField(u8) version = 1;
      }
      return WithVersion;
    };
    class Note extends Versioned(class {}) {
      @NsonField(string) text = '';
    }
    const note = make(Note, { version: 3, text: 'milk' });
    expect(deserialize(Note, serialize(note))).toStrictEqual(note);
  });

  it('refuses one that copies prototypes', () => {
    class Versioned {
      @NsonField(u8) version = 1;
    }
    class Note {
      @NsonField(string) text = '';
    }
    serialize(new Versioned());
    Object.defineProperties(Note.prototype, Object.getOwnPropertyDescriptors(Versioned.prototype));
    for (const options of [{}, { type: Note }])
      expect(failure(() => serialize(new Note(), options)).message).toContain('returns a subclass');
  });
});
