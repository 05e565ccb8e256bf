import { array, NsonClass, NsonField, option, serialize, string, struct, u8, u16 } from 'nson';
import { describe, expect, it } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { legacyDecorators } from '../support/mode.js';

class Lamp {
  @NsonField(string) room = 'hall';
  @NsonField(u8) level = 7;
  cache = 'initial';
}
const PlainLamp = struct({ room: string, level: u8 });

describe.each(formats)('classes in $name', ({ options, encode, decode, roundTrip }) => {
  const lampBytes = () => encode(PlainLamp, { room: 'hall', level: 7 });

  it('needs no type for an instance, and sends only decorated fields', () => {
    const bytes = serialize(make(Lamp, { cache: 'changed' }), options);
    expect(bytes).toEqual(lampBytes());
    expect(decode(Lamp, bytes)).toStrictEqual(new Lamp());
  });

  it('reads before any instance exists', () => {
    class Unseen {
      @NsonField(string) room!: string;
      @NsonField(u8) level!: number;
    }
    expect(decode(Unseen, lampBytes())).toStrictEqual(make(Unseen, { room: 'hall', level: 7 }));
  });

  it('writes an object literal when given its type, and otherwise says so', () => {
    expect(encode(Lamp, { level: 7, room: 'hall' })).toEqual(lampBytes());
    for (const value of [{ room: 'hall', level: 7 }, [new Lamp()], new (class Bare {})()]) {
      expect(failure(() => serialize(value, options)).message).toMatch(/\btype\b/);
    }
  });

  it('takes decorators that are called by hand', () => {
    const ByHand = decorate(class {}, { room: [string], level: [u8] });
    expect(serialize(make(ByHand, { level: 7, room: 'hall' }), options)).toEqual(lampBytes());
  });

  it('takes a class with no fields under @NsonClass', () => {
    @NsonClass()
    class Ping {}
    class ByHand {}
    NsonClass()(ByHand);
    for (const Class of [Ping, ByHand])
      expect(decode(Class, serialize(new Class(), options))).toStrictEqual(new Class());
  });

  it('keeps two classes of one name apart', () => {
    const [First, Second] = [u8, string].map((type) => decorate(class Same {}, { held: [type] }));
    expect(roundTrip(First, { held: 1 })).toStrictEqual(make(First, { held: 1 }));
    expect(roundTrip(Second, { held: 'a' })).toStrictEqual(make(Second, { held: 'a' }));
  });

  it('uses a generic class for two item types', () => {
    class Page<T> {
      @NsonField(u16) total = 1;
      items: T[] = [];
    }
    class Lamps extends Page<Lamp> {
      @NsonField(array(Lamp)) override items = [new Lamp()];
    }
    class Names extends Page<string> {
      @NsonField(array(string)) override items = ['a'];
    }
    for (const Class of [Lamps, Names]) expect(roundTrip(Class, new Class())).toStrictEqual(new Class());
  });

  it('follows a class that refers to itself, and two that refer to each other', () => {
    class Folder {
      @NsonField(array(() => Folder)) folders: Folder[] = [];
      @NsonField(option(() => Link)) link: unknown = null;
    }
    class Link {
      @NsonField(() => Folder) target = new Folder();
    }
    const tree = make(Folder, { folders: [new Folder(), make(Folder, { link: new Link() })] });
    expect(roundTrip(Folder, tree)).toStrictEqual(tree);
  });

  it('builds an instance through create', () => {
    const given: unknown[] = [];
    @NsonClass({
      create: (fields) => {
        given.push(fields);
        return new Money(fields.code);
      },
    })
    class Money {
      @NsonField(string, { name: 'c' }) readonly code: string;
      constructor(code: string) {
        this.code = code.toUpperCase();
        Object.freeze(this);
      }
    }
    expect(roundTrip(Money, new Money('eur'))).toStrictEqual(new Money('eur'));
    expect(given).toEqual([{ code: 'EUR' }]);
  });

  it('points to create when a constructor needs its arguments', () => {
    class Money {
      @NsonField(string) code: string;
      constructor(code: string) {
        this.code = code.toUpperCase();
      }
    }
    const error = failure(() => roundTrip(Money, new Money('eur')));
    expect(error.message).toMatch(/Money.*create/s);
    expect(error.cause).toBeInstanceOf(TypeError);
  });

  it('sends an accessor pair in its place among the fields', () => {
    class Dimmer {
      #level = 0;
      @NsonField(string) room = '';
      @NsonField(u8) get level() {
        return this.#level;
      }
      set level(level) {
        this.#level = level;
      }
    }
    const dimmer = decode(Dimmer, lampBytes());
    expect([dimmer.level, Object.keys(dimmer)]).toEqual([7, ['room']]);
    expect(serialize(dimmer, options)).toEqual(lampBytes());
  });

  it.skipIf(legacyDecorators)('sends #private fields and auto-accessors', () => {
    class Safe {
      @NsonField(string, { name: 'room' }) #room = '';
      @NsonField(u8) accessor level = 0;
      describe() {
        return `${this.#room} ${this.level}`;
      }
    }
    const safe = decode(Safe, lampBytes());
    expect(safe.describe()).toBe('hall 7');
    expect(serialize(safe, options)).toEqual(lampBytes());
  });
});

describe.each(formats)('inheritance in $name', ({ options, encode, roundTrip }) => {
  class Colored extends Lamp {
    @NsonField(u16) hue = 300;
  }
  class Wide extends Lamp {
    @NsonField(u8) extra = 1;
    @NsonField(u16) override room = 1000;
  }
  class Undecorated extends Colored {}
  class Deep extends Undecorated {
    @NsonField(u8) last = 2;
  }

  it.each([
    ['base fields first', Colored, { room: string, level: u8, hue: u16 }],
    ['a redeclared field in its old place', Wide, { room: u16, level: u8, extra: u8 }],
    ['the inherited fields of an undecorated subclass', Undecorated, { room: string, level: u8, hue: u16 }],
    ['the fields of every ancestor', Deep, { room: string, level: u8, hue: u16, last: u8 }],
    ['nothing of its subclasses with a base', Lamp, { room: string, level: u8 }],
  ])('sends %s', (_, Class, fields) => {
    expect(serialize(new Class(), options)).toEqual(encode(struct(fields), { ...new Class() }));
    expect(roundTrip(Class, new Class())).toStrictEqual(new Class());
  });

  it('never cuts a subclass down to its base', () => {
    for (const lamp of [new Colored(), new Wide(), new Deep()]) {
      const error = failure(() => encode(struct({ lamps: array(Lamp) }), { lamps: [new Lamp(), lamp] }));
      expect(error).toMatchObject({ code: 'INVALID_VALUE', path: 'lamps[1]' });
      expect(error.message).toMatch(/union|NsonVariant/);
      expect(failure(() => encode(Lamp, lamp)).code).toBe('INVALID_VALUE');
    }
  });

  it("never answers with a base's instance through the base's create", () => {
    @NsonClass({ create: () => new Base() })
    class Base {
      @NsonField(u8) a = 1;
    }
    class Derived extends Base {
      @NsonField(u8) b = 2;
    }
    expect(failure(() => roundTrip(Derived, make(Derived, { b: 3 }))).code).toBe('INVALID_SCHEMA');
  });
});
