import {
  array,
  convert,
  enumeration,
  NsonClass,
  NsonField,
  NsonVariant,
  option,
  record,
  serialize,
  string,
  struct,
  tuple,
  u8,
  union,
  unit,
  variant,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { messageIn } from '../support/message.js';
import { reject } from '../support/reject.js';

const internal = { tag: 'type' };
const adjacent = { tag: 't', content: 'c' };
const untagged = { untagged: true };
const move = { x: 1, y: 2 };

function commandClasses(Base = class {}) {
  @NsonClass()
  class Stop extends Base {}
  class Move extends Base {
    @NsonField(u8) x = 1;
    @NsonField(u8) y = 2;
  }
  class Say extends Base {
    @NsonField(string) text = 'hi';
  }
  return { Stop, Move, Say };
}

/** Three ways to declare one Rust enum. Each gives the type, and a value of each variant. */
const ways = {
  variant: (tagging) => ({
    type: variant({ Stop: null, Move: struct({ x: u8, y: u8 }), Say: struct({ text: string }) }, tagging),
    values: [{ tag: 'Stop' }, { tag: 'Move', value: move }, { tag: 'Say', value: { text: 'hi' } }],
  }),
  union(tagging) {
    const classes = commandClasses();
    return { type: union(classes, tagging), values: Object.values(classes).map((Class) => new Class()) };
  },
  '@NsonVariant'(tagging) {
    @NsonClass(tagging)
    class Command {}
    const classes = Object.entries(commandClasses(Command));
    for (const [index, [name, Class]] of [...classes.entries()].reverse()) NsonVariant(name, { index })(Class);
    return { type: Command, values: classes.map(([, Class]) => new Class()) };
  },
};

describe.each(formats)('taggings in $name', (format) => {
  const { encode, decode, roundTrip, codecOf, keyed } = format;
  const message = messageIn(format);
  const names = enumeration(['Stop', 'Move', 'Say', 'Jump']);
  const Move = struct({ x: u8, y: u8 });

  describe.each(Object.entries(ways))('through %s', (_, declare) => {
    /** Holds the three variants to these messages, both ways. */
    function expectWire(tagging: object, messages: Uint8Array[]) {
      const { type, values } = declare(tagging);
      expect(values.map((value) => encode(type, value))).toEqual(messages);
      expect(messages.map((bytes) => decode(type, bytes))).toStrictEqual(values);
      const list = struct({ items: array(option(tuple(type))), last: u8 });
      const value = { items: [null, ...values.map((item) => [item])], last: 9 };
      expect(roundTrip(list, value)).toStrictEqual(value);
    }

    it('external: gives the same bytes in every way', () => {
      const { type, values } = ways.variant({});
      expectWire({}, [encode(names, 'Stop'), encode(type, values[1]), encode(type, values[2])]);
    });

    it.skipIf(keyed).each([internal, adjacent, untagged])('refuses %j, which needs keys', (tagging) => {
      const error = failure(() => codecOf(struct({ culprit: declare(tagging).type })));
      expect(error).toMatchObject({ code: 'INVALID_SCHEMA', path: 'culprit' });
    });

    describe.runIf(keyed)('with keys', () => {
      it('internal: writes the tag before the fields', () => {
        expectWire(internal, [{ type: 'Stop' }, { type: 'Move', ...move }, { type: 'Say', text: 'hi' }].map(message));
      });

      it.each([0, 1, 2, 3])('internal: finds the tag behind %i keys, and not one in a nested map', (place) => {
        const { type, values } = declare(internal);
        const entries = Object.entries({ y: 2, other: { type: 'Say' }, x: 1 }).toSpliced(place, 0, ['type', 'Move']);
        expect(decode(array(type), message([1, 2].map(() => Object.fromEntries(entries))))).toStrictEqual([
          values[1],
          values[1],
        ]);
      });

      it.each([
        [move, 'MISSING_FIELD', /^held\.type$/],
        [{ type: 'Jump' }, 'UNKNOWN_VARIANT', /^held$/],
        [{ type: ['Move'] }, 'TYPE_MISMATCH', /^held\.type$/],
        [{ x: 1, type: 'Move' }, 'MISSING_FIELD', /^held(\.value)?\.y$/],
        ['Stop', 'TYPE_MISMATCH', /^held$/],
      ])('internal: answers %j with %s', (held, code, path) => {
        const error = failure(() => decode(struct({ held: declare(internal).type }), message({ held })));
        expect(error).toMatchObject({ code, path: expect.stringMatching(path), offset: expect.any(Number) });
      });

      it('adjacent: writes the tag and then the content, which a unit variant lacks', () => {
        expectWire(adjacent, [
          encode(struct({ t: names }), { t: 'Stop' }),
          encode(struct({ t: names, c: Move }), { t: 'Move', c: move }),
          encode(struct({ t: names, c: struct({ text: string }) }), { t: 'Say', c: { text: 'hi' } }),
        ]);
      });

      it.each(['tcz', 'tzc', 'ctz', 'czt', 'ztc', 'zct'])('adjacent: takes the keys in the order %s', (order) => {
        const { type, values } = declare(adjacent);
        const sender = (c) => struct(Object.fromEntries([...order].map((key) => [key, { t: names, c, z: u8 }[key]])));
        expect(decode(type, encode(sender(Move), { t: 'Move', c: move, z: 0 }))).toStrictEqual(values[1]);
        expect(decode(type, encode(sender(unit), { t: 'Stop', c: null, z: 0 }))).toStrictEqual(values[0]);
      });

      it.each([
        [{ c: Move }, 'Move', 'MISSING_FIELD', '"t"'],
        [{ t: names }, 'Move', 'MISSING_FIELD', '"c"'],
        [{ t: names, c: Move }, 'Jump', 'UNKNOWN_VARIANT', 'Say'],
        [{ t: names, c: Move }, 'Stop', 'TYPE_MISMATCH', 'expected'],
      ])('adjacent: refuses a tag and a content that do not belong together (%#)', (fields, t, code, word) => {
        const error = failure(() => decode(declare(adjacent).type, encode(struct(fields), { t, c: move })));
        expect(error).toMatchObject({ code, message: expect.stringContaining(word) });
      });

      it('untagged: writes the data alone', () => {
        expectWire(untagged, [encode(unit, null), message(move), message({ text: 'hi' })]);
      });

      it('untagged: takes the first variant that fits', () => {
        const { type, values } = declare(untagged);
        expect(decode(type, message({ text: 'hi', ...move }))).toStrictEqual(values[1]);
        expect(decode(type, message({ x: 1, y: 'two', text: 'hi' }))).toStrictEqual(values[2]);
      });

      it('untagged: says why each variant does not fit', () => {
        const error = failure(() => decode(struct({ held: declare(untagged).type }), message({ held: { x: 1 } })));
        expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: 'held', offset: expect.any(Number) });
        expect(error.message).toMatch(/"Stop".*"Move": y.*"Say": text/);
      });

      it.each([internal, adjacent, untagged])('reports a message under %j as cut, wherever it ends', (tagging) => {
        const { type, values } = declare(tagging);
        const bytes = encode(type, values[2]);
        for (const end of bytes.keys())
          expect(failure(() => decode(type, bytes.subarray(0, end))).code).toBe('TRUNCATED');
        expect(decode(type, bytes)).toStrictEqual(values[2]);
      });
    });
  });

  describe.runIf(keyed)('the data of a variant', () => {
    it.each([adjacent, untagged])('may be of any type under %j', (tagging) => {
      const type = variant({ Level: u8, Text: string, Pair: tuple(u8, string), Maybe: option(Move) }, tagging);
      const values = Object.entries({ Level: 1, Text: 'a', Pair: [1, 'a'], Maybe: null }).map(([tag, value]) => ({
        tag,
        value,
      }));
      expect(roundTrip(array(type), values)).toStrictEqual(values);
    });

    it('may be a record beside an internal tag, without the key of the tag', () => {
      const type = variant({ Labels: record(string) }, internal);
      const value = { tag: 'Labels', value: { a: 'b' } };
      expect(encode(type, value)).toEqual(message({ type: 'Labels', a: 'b' }));
      expect(decode(type, message({ a: 'b', type: 'Labels' }))).toStrictEqual(value);
      expect(failure(() => encode(type, { tag: 'Labels', value: { type: 'x' } })).code).toBe('INVALID_VALUE');
    });

    it('keeps its attributes beside an internal tag, which is no unknown key', () => {
      @NsonClass({ renameAll: 'snake_case', denyUnknownFields: true })
      class Strict {
        @NsonField(u8, { aliases: ['max'] }) topSpeed = 3;
        @NsonField(Move, { flatten: true }) to = move;
      }
      const Open = decorate(class {}, { rest: [record(u8), { flatten: true }] });
      const type = union({ Strict, Open }, internal);
      expect(encode(type, new Strict())).toEqual(message({ type: 'Strict', top_speed: 3, ...move }));
      expect(decode(type, message({ ...move, type: 'Strict', max: 3 }))).toStrictEqual(new Strict());
      expect(failure(() => decode(type, message({ z: 1, type: 'Strict' }))).code).toBe('UNKNOWN_FIELD');
      expect(decode(type, message({ ...move, type: 'Open' })).rest).toStrictEqual(move);
      expect(encode(Strict, new Strict())).toEqual(message({ top_speed: 3, ...move }));
    });
  });

  describe('a hierarchy', () => {
    @NsonClass(keyed ? internal : {})
    abstract class Event {
      @NsonField(u8) id = 1;
    }
    abstract class Alarm extends Event {
      @NsonField(u8) level = 2;
    }
    @NsonVariant('fire', { index: 0 })
    class Fire extends Alarm {}
    @NsonVariant('batch', { index: 1 })
    class Batch extends Event {
      @NsonField(array(Event)) events: Event[] = [];
    }

    it("sends an instance with its tag and its bases' fields, whichever class is named as the type", () => {
      const twin = variant({ fire: struct({ id: u8, level: u8 }) }, keyed ? internal : {});
      const bytes = encode(twin, { tag: 'fire', value: { id: 1, level: 2 } });
      expect(serialize(new Fire(), format.options)).toEqual(bytes);
      for (const type of [Event, Alarm, Fire]) {
        expect(encode(type, new Fire())).toEqual(bytes);
        expect(decode(type, bytes)).toStrictEqual(new Fire());
      }
    });

    it('may hold itself', () => {
      const batch = make(Batch, { events: [new Fire(), make(Batch, { events: [new Fire()] })] });
      expect(roundTrip(Event, batch)).toStrictEqual(batch);
    });

    it('never gives a class that is not the one asked for', () => {
      for (const type of [Alarm, Fire])
        expect(failure(() => decode(type, encode(Event, new Batch()))).code).toBe('UNKNOWN_VARIANT');
    });

    it('refuses to write an object that is of no variant, or would lose a field', () => {
      class Blaze extends Fire {
        @NsonField(u8) floors = 3;
      }
      for (const value of [{ id: 1 }, new (class extends Alarm {})(), new Blaze()])
        expect(failure(() => encode(Event, value)).code).toBe('INVALID_VALUE');
    });

    it('learns of a variant that is declared after its first use', () => {
      const { type, values } = ways['@NsonVariant']({});
      expect(roundTrip(type, values[1])).toStrictEqual(values[1]);
      @NsonVariant('Jump', { index: 3 })
      class Jump extends type {}
      expect(decode(type, encode(names, 'Jump'))).toStrictEqual(new Jump());
    });

    it('needs an index where the order of the variants matters', () => {
      @NsonClass(keyed ? untagged : {})
      class Base {}
      NsonVariant('Late')(class extends Base {});
      const error = failure(() => codecOf(Base));
      expect(error).toMatchObject({ code: 'INVALID_SCHEMA', message: expect.stringMatching(/"Late", \{ index \}/) });
    });
  });

  describe.runIf(keyed)('untagged enums', () => {
    it("go on to the next variant when the user's code refuses, and keep its error as the cause", () => {
      const cause = new Error('not a colour');
      const from = () => {
        throw cause;
      };
      const Colour = convert(string, { to: String, from });
      const lenient = variant({ Colour, Text: string }, untagged);
      expect(decode(lenient, message('mud'))).toEqual({ tag: 'Text', value: 'mud' });
      const nested = variant({ Level: u8, Paint: variant({ Level: u8, Colour }, untagged) }, untagged);
      expect(failure(() => decode(nested, message('mud'))).cause).toBe(cause);
    });

    /** Both branches read the whole child before they can tell that they do not fit. */
    function countingTree(through: (type) => unknown) {
      const counter = { reads: 0 };
      const from = (mark: number) => {
        if (++counter.reads > 10_000) throw new Error('too many reads');
        return mark;
      };
      const mark = convert(u8, { to: Number, from });
      const child = through(() => Tree);
      const never = convert(u8, { to: Number, from: reject });
      const Tree = variant(
        { Left: struct({ mark, child, right: never }), Right: struct({ mark, child, right: u8 }), Leaf: string },
        untagged,
      );
      return { Tree, counter };
    }

    describe.each([
      ['directly', (type) => type, (child) => child],
      ['through an array', (type) => array(type), (child) => [child]],
      [
        'through a tagged enum',
        (node) => variant({ In: struct({ node }) }, internal),
        (node) => ({ node, type: 'In' }),
      ],
    ])('that are nested %s', (_, through, wrap) => {
      const depth = 60;
      const nest = (leaf: unknown) =>
        message(Array.from({ length: depth }).reduce((child) => ({ mark: 1, child: wrap(child), right: 2 }), leaf));

      it('read each level once for each variant', () => {
        const { Tree, counter } = countingTree(through);
        const bytes = nest('leaf');
        const text = JSON.stringify(decode(Tree, bytes));
        expect(text.match(/"Right"|"leaf"/g)).toEqual([...Array(depth).fill('"Right"'), '"leaf"']);
        expect(counter.reads).toBe(2 * depth);
      });

      it('fail as cheaply, with a short message, and leave nothing behind', () => {
        const { Tree, counter } = countingTree(through);
        const error = failure(() => decode(Tree, nest([1])));
        expect(error.code).toBe('TYPE_MISMATCH');
        expect(error.message.length).toBeLessThan(600);
        expect(counter.reads).toBe(2 * depth);
        expect(decode(Tree, nest('leaf')).tag).toBe('Right');
      });

      it('report the depth limit as such', () => {
        const { Tree } = countingTree(through);
        expect(failure(() => decode(Tree, nest('leaf'), { maxDepth: 20 })).code).toBe('LIMIT_EXCEEDED');
        expect(decode(Tree, nest('leaf')).tag).toBe('Right');
      });
    });
  });
});
