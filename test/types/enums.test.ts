import { array, enumeration, f32, NsonClass, NsonField, option, string, struct, tuple, u8, union, variant } from 'nson';
import { describe, expect, it } from 'vitest';
import { make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

enum Mode {
  Heat = 'heating',
  Cool = 'cooling',
}
enum Priority {
  Low = 5,
  High = 1,
}

class Circle {
  @NsonField(f32) radius = 1.5;
}
class Square {
  @NsonField(u8) side = 2;
}
@NsonClass()
class Dot {}

const Command = variant({ Stop: null, Level: u8, Move: tuple(u8, u8), Say: struct({ text: string }), Dim: option(u8) });
const Shape = union({ Dot, Circle, Square });

describe.each(formats)('enums in $name', ({ encode, decode, roundTrip, ...format }) => {
  it.each([
    ['names', enumeration(['On', 'Off']), ['Off', 'On'], ['on', 'toString', 0, null]],
    ['a string enum', enumeration(Mode), [Mode.Cool, Mode.Heat], ['Heat', 0]],
    ['a numeric enum', enumeration(Priority), [Priority.High, Priority.Low], ['Low', '5', 0]],
    [
      'variant',
      Command,
      [
        { tag: 'Stop' },
        { tag: 'Level', value: 0 },
        { tag: 'Move', value: [1, 2] },
        { tag: 'Say', value: { text: 'hi' } },
        { tag: 'Dim', value: null },
      ],
      ['Stop', null, {}, { tag: 'Go' }, { tag: 'constructor' }, { tag: 'Level' }, { tag: 'Level', value: 256 }],
    ],
    ['union', Shape, [new Square(), new Dot(), new Circle()], [{ radius: 1 }, null, 'Dot', new Date()]],
  ])('takes the members of %s and nothing else', (_, type, members, others) => {
    expect(roundTrip(array(type), members)).toStrictEqual(members);
    for (const held of others) {
      const error = failure(() => encode(struct({ held: type }), { held }));
      expect(error).toMatchObject({ code: 'INVALID_VALUE', path: expect.stringMatching(/^held\b/) });
    }
  });

  it('gives a union the bytes of the same variant', () => {
    const twin = variant({ Dot: null, Circle, Square });
    expect(encode(Shape, new Square())).toEqual(encode(twin, { tag: 'Square', value: new Square() }));
    expect(encode(Shape, new Dot())).toEqual(encode(twin, { tag: 'Dot' }));
    expect(encode(Shape, new Dot())).toEqual(encode(enumeration(['Dot']), 'Dot'));
  });

  it("sends a string enum's value", () => {
    expect(encode(enumeration(Mode), Mode.Cool)).toEqual(encode(enumeration(['heating', 'cooling']), 'cooling'));
  });

  it.runIf(format.keyed)("sends a numeric enum's name, and ignores repr and discriminants", () => {
    const bytes = encode(enumeration(['Low', 'High']), 'High');
    expect(encode(enumeration(Priority), Priority.High)).toEqual(bytes);
    expect(encode(enumeration(['Low', 'High'], { repr: u8, discriminants: { Low: 3, High: 9 } }), 'High')).toEqual(
      bytes,
    );
  });

  it('tells a class from its subclass in a union', () => {
    class Ring extends Circle {
      @NsonField(f32) hole = 0.5;
    }
    const shapes = [new Ring(), new Circle()];
    expect(roundTrip(array(union({ Circle, Ring })), shapes)).toStrictEqual(shapes);
    expect(failure(() => encode(Shape, new Ring())).code).toBe('INVALID_VALUE');
  });

  it('reports a variant that the reader does not know', () => {
    const Newer = struct({ held: variant({ Stop: null, Level: u8, Pause: null, Blink: u8 }) });
    for (const type of [variant({ Stop: null, Level: u8 }), enumeration(['Stop', 'Level']), union({ Dot, Circle })]) {
      for (const held of [{ tag: 'Pause' }, { tag: 'Blink', value: 1 }]) {
        const error = failure(() => decode(struct({ held: type }), encode(Newer, { held })));
        expect(error).toMatchObject({ code: 'UNKNOWN_VARIANT', path: 'held', offset: expect.any(Number) });
      }
    }
  });

  it('names the field inside a variant that is wrong', () => {
    expect(failure(() => encode(Shape, make(Square, { side: -1 }))).path).toMatch(/\bside$/);
  });

  it.each(['default', '__proto__', 'a"b', "a'\\", 'a\nb', '"+(globalThis.ran=1)+"'])('keeps the name %j', (tag) => {
    expect(roundTrip(enumeration(['Other', tag]), tag)).toBe(tag);
    expect(roundTrip(variant({ [tag]: null }), { tag })).toEqual({ tag });
    expect(roundTrip(variant({ [tag]: u8 }), { tag, value: 1 })).toEqual({ tag, value: 1 });
    expect(roundTrip(union({ [tag]: Circle }), new Circle())).toStrictEqual(new Circle());
    expect(globalThis).not.toHaveProperty('ran');
  });
});
