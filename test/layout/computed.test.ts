import { array, bounded, NsonClass, NsonField, string, struct, u8, variant, view } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const computed = { computed: true };

@NsonClass({ denyUnknownFields: true })
class Square {
  @NsonField(u8) side = 3;
  @NsonField(u8, computed) get area() {
    return this.side ** 2;
  }
  @NsonField(bounded(string, 8)) unit = 'cm';
}

const Plain = struct({ side: u8, area: u8, unit: string });
const square = make(Square, { side: 4, unit: 'm' });

/** What a sender may put in the place of `area`: its type and its value. */
const others = [
  [{}, {}],
  [{ area: u8 }, { area: 1 }],
  [{ area: array(string) }, { area: ['not', 'a', 'number'] }],
];

describe.each(formats)('a computed field in $name', ({ encode, decode, roundTrip, codecOf, keyed, options }) => {
  it('is written as any other field', () => {
    expect(encode(Square, square)).toEqual(encode(Plain, { side: 4, area: 16, unit: 'm' }));
    expect(codecOf(Square).maxSize).toBe(codecOf(struct({ side: u8, area: u8, unit: bounded(string, 8) })).maxSize);
  });

  it('is dropped when read, also by a view', () => {
    const bytes = encode(Plain, { side: 4, area: 1, unit: 'm' });
    expect(decode(Square, bytes)).toStrictEqual(square);
    const lazy = view(Square, bytes, options);
    expect([Object.isFrozen(lazy), { ...lazy }, lazy.area]).toEqual([true, { side: 4, unit: 'm' }, 16]);
  });

  it.runIf(keyed).each(others)('may be missing or hold anything, in any order (%#)', (types, values) => {
    const data = { side: 4, unit: 'm', ...values };
    for (const fields of [
      { side: u8, ...types, unit: string },
      { ...types, unit: string, side: u8 },
    ]) {
      expect(decode(Square, encode(struct(fields), data))).toStrictEqual(square);
    }
  });

  it.runIf(keyed)('holds in a flattened class and in a flattened variant', () => {
    for (const [type, inner] of [
      [Square, square],
      [variant({ Square }, { untagged: true }), { tag: 'Square', value: square }],
    ]) {
      const Holder = decorate(class {}, { inner: [type, { flatten: true }] });
      expect(roundTrip(Holder, { inner }).inner).toStrictEqual(inner);
      expect(fromJson(Holder, { side: 4, area: 'wrong', unit: 'm' }).inner).toStrictEqual(inner);
    }
  });

  it('is not handed to create', () => {
    @NsonClass({ create: (fields) => Object.assign(new Made(), { fields }) })
    class Made extends Square {}
    expect(roundTrip(Made, square).fields).toStrictEqual({ side: 4, unit: 'm' });
  });

  it('is inherited, and a subclass may redeclare it in either direction', () => {
    class Stored extends Square {
      #area = 0;
      @NsonField(u8) override get area() {
        return this.#area;
      }
      override set area(area) {
        this.#area = area;
      }
    }
    class Fixed extends Stored {
      @NsonField(u8, computed) override get area() {
        return 7;
      }
    }
    const bytes = encode(Plain, { side: 4, area: 1, unit: 'm' });
    expect([class extends Square {}, Stored, Fixed].map((Class) => decode(Class, bytes).area)).toEqual([16, 1, 7]);
  });

  it('does not disturb the check of a constructor', () => {
    class Person {
      @NsonField(string) name: string;
      @NsonField(string, computed) get shout() {
        return this.name.toUpperCase();
      }
      constructor(name: string) {
        this.name = name;
      }
    }
    class Cached {
      @NsonField(string) name: string;
      readonly #shout: string;
      @NsonField(string, computed) get shout() {
        return this.#shout;
      }
      constructor(name = '') {
        this.name = name;
        this.#shout = name.toUpperCase();
      }
    }
    expect(roundTrip(Person, new Person('ada')).shout).toBe('ADA');
    expect(failure(() => roundTrip(Cached, new Cached('ada'))).message).toContain('derives values');
  });
});

describe('a computed field in JSON', () => {
  it('is written', () => {
    expect(JSON.stringify(toJson(square))).toBe('{"side":4,"area":16,"unit":"m"}');
  });

  it.each(others)('may be missing or hold anything (%#)', (_, values) => {
    expect(fromJson(Square, { side: 4, ...values, unit: 'm' })).toStrictEqual(square);
  });
});

it.each([
  [{ get: () => 1 }, {}, 'add { computed: true }'],
  [undefined, computed, 'computed is for a getter with no setter'],
  [{ get: () => 1, set() {} }, computed, 'computed is for a getter with no setter'],
  [{ value() {} }, computed, 'computed is for a getter with no setter'],
  [{ get: () => 1 }, { ...computed, default: 1 }, 'a computed field is not read'],
  [{ get: () => 1 }, { ...computed, flatten: true }, 'a computed field is not read'],
])('a wrong declaration names its remedy (%#)', (member, options, remedy) => {
  class Wrong {}
  if (member) Object.defineProperty(Wrong.prototype, 'size', member);
  decorate(Wrong, { size: [u8, options] });
  expect(failure(() => toJson(new Wrong())).message).toContain(remedy);
});
