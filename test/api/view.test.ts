import fc from 'fast-check';
import {
  array,
  binary,
  convert,
  NsonClass,
  NsonError,
  NsonField,
  NsonVariant,
  option,
  record,
  serialize,
  string,
  struct,
  u8,
  u16,
  union,
  variant,
  view,
} from 'nson';
import { describe, expect, it, vi } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { byteDamage } from '../support/random-damage.js';
import { layoutsWithValues } from '../support/random-layouts.js';

class Place {
  @NsonField(string) room = 'hall';
  @NsonField(u8) floor = 2;
}

class Report {
  @NsonField(Place) place = new Place();
  @NsonField(array(u16)) samples = [1, 2, 300];
  @NsonField(binary) raw = Uint8Array.of(7, 8);
  @NsonField(string, { name: 'by' }) author = 'ada';

  get title() {
    return `${this.author} in ${this.place.room}`;
  }
}

/** A `u8` that counts how often it is decoded. */
function watched() {
  const from = vi.fn((value) => value);
  return { from, type: convert(u8, { to: (value) => value, from }) };
}

describe.each(formats)('view in $name', (format) => {
  const { encode, decode, keyed } = format;
  const viewOf = (type, bytes, options?) => view(type, bytes, { ...format.options, ...options });
  const through = (type, value) => viewOf(type, encode(type, value));
  const reportBytes = () => encode(Report, new Report());

  it('stands in for an instance', () => {
    const report = viewOf(Report, reportBytes());
    expect(report).toBeInstanceOf(Report);
    expect(report.place).toBeInstanceOf(Place);
    expect(report.title).toBe('ada in hall');
    expect(Object.keys(report)).toEqual(['place', 'samples', 'raw', 'author']);
    expect(report).toEqual(new Report());
    expect(serialize(report, format.options)).toEqual(reportBytes());
  });

  it('holds what deserialize gives, for any layout', () => {
    fc.assert(
      fc.property(layoutsWithValues(format), ({ layout, value }) => {
        const type = struct({ first: layout.type, second: layout.type });
        const bytes = encode(type, { first: value, second: value });
        const { second, first } = viewOf(type, bytes);
        expect(encode(type, { first, second })).toEqual(encode(type, decode(type, bytes)));
      }),
    );
  });

  it('decodes a field when it is first read, once, and no other', () => {
    const [before, wanted] = [watched(), watched()];
    const type = struct({ before: array(before.type), wanted: array(wanted.type) });
    const lazy = through(type, { before: [1], wanted: [2] });
    expect(wanted.from).not.toHaveBeenCalled();
    expect(lazy.wanted).toEqual([2]);
    expect(lazy.wanted).toBe(lazy.wanted);
    expect(wanted.from).toHaveBeenCalledOnce();
    expect(before.from).not.toHaveBeenCalled();
  });

  const taggings = keyed ? [undefined, { tag: 'type' }, { tag: 'type', content: 'data' }] : [undefined];
  it.each([
    ['a class', (Inner) => Inner],
    ['an arrow', (Inner) => () => Inner],
    ['an option', (Inner) => option(Inner)],
    ...taggings.map((tagging) => [`a union tagged ${JSON.stringify(tagging)}`, (Inner) => union({ Inner }, tagging)]),
  ])('gives a view for a nested class, declared as %s', (_, declare) => {
    const { from, type } = watched();
    const Inner = decorate(class {}, { unread: [type], level: [u8] });
    const { inner } = through(struct({ inner: declare(Inner) }), { inner: make(Inner, { unread: 1, level: 2 }) });
    expect(inner).toBeInstanceOf(Inner);
    expect(inner.level).toBe(2);
    expect(from).not.toHaveBeenCalled();
  });

  it.each(taggings)('reads each kind of variant, tagged %j', (tagging) => {
    const type = variant({ Stop: null, Go: Place }, tagging);
    expect(through(type, { tag: 'Stop' })).toStrictEqual({ tag: 'Stop' });
    expect(through(type, { tag: 'Go', value: new Place() })).toEqual({ tag: 'Go', value: new Place() });
  });

  it.each(taggings)('reports a fault inside a variant tagged %j as deserialize would', (tagging) => {
    const holding = (floor) => struct({ order: variant({ Go: struct({ floor }) }, tagging) });
    const type = holding(convert(u8, { to: Number, from: (n) => BigInt(n / 2) }));
    const bytes = encode(holding(u8), { order: { tag: 'Go', value: { floor: 3 } } });
    const { code, path, offset } = failure(() => decode(type, bytes));
    expect(failure(() => viewOf(type, bytes).order.value.floor)).toMatchObject({ code, path, offset });
  });

  it('makes a class that has create with it', () => {
    const create = vi.fn(({ level }) => new Made(level));
    @NsonClass({ create })
    class Made {
      @NsonField(u8) level;
      constructor(level) {
        this.level = level;
      }
    }
    expect(through(Made, new Made(4))).toEqual(new Made(4));
    expect(create).toHaveBeenCalledOnce();
  });

  it('gives methods the properties that do not travel', () => {
    class Scaled {
      @NsonField(u8) level = 0;
      scale = 3;
      #offset = 1;
      total() {
        return this.level * this.scale + this.#offset;
      }
    }
    class Backed {
      stored = 0;
      @NsonField(u8) get level() {
        return this.stored;
      }
      set level(level) {
        this.stored = level;
      }
    }
    class Sealed {
      @NsonField(u8) level = 0;
      constructor() {
        Object.seal(this);
      }
    }
    expect(through(Scaled, { level: 4 }).total()).toBe(13);
    expect(through(Backed, { level: 4 }).stored).toBe(4);
    expect(through(Sealed, { level: 4 }).level).toBe(4);
  });

  it('gives the subclass for a base class', () => {
    @NsonClass()
    class Command {}
    @NsonVariant('Dim', { index: 0 })
    class Dim extends Command {
      @NsonField(u8) level = 40;
    }
    const command = through(Command, new Dim());
    expect(command).toBeInstanceOf(Dim);
    expect(command.level).toBe(40);
  });

  it('follows a class that holds itself', () => {
    class Link {
      @NsonField(option(() => Link)) next = null;
      @NsonField(u8) n = 1;
    }
    const bytes = encode(Link, make(Link, { next: make(Link, { next: make(Link, { n: 3 }) }) }));
    expect(viewOf(Link, bytes).next.next).toMatchObject({ n: 3, next: null });
    expect(failure(() => viewOf(Link, bytes, { maxDepth: 2 }).next.next.n).code).toBe('LIMIT_EXCEEDED');
  });

  it('is read-only, at every level of classes', () => {
    const report = viewOf(Report, reportBytes());
    expect(() => Object.assign(report, { author: 'bob' })).toThrow(TypeError);
    expect(() => Object.assign(report, { added: 1 })).toThrow(TypeError);
    expect(() => Object.assign(report.place, { floor: 9 })).toThrow(TypeError);
    expect(Reflect.deleteProperty(report, 'author')).toBe(false);
    expect(report).toEqual(new Report());
  });

  it('borrows its input, wherever that lies in a buffer', () => {
    const bytes = reportBytes();
    const buffer = new Uint8Array(bytes.length + 6);
    buffer.set(bytes, 3);
    const report = viewOf(Report, new DataView(buffer.buffer, 3, bytes.length));
    buffer.set(encode(Report, make(Report, { author: 'bob' })), 3);
    expect(report.author).toBe('bob');
  });

  it('copies a binary field unless zeroCopy is set', () => {
    const bytes = reportBytes();
    expect(viewOf(Report, bytes).raw.buffer).not.toBe(bytes.buffer);
    expect(viewOf(Report, bytes, { zeroCopy: true }).raw.buffer).toBe(bytes.buffer);
  });

  it('is not disturbed by other calls, even from inside a converter', () => {
    const type = struct({ unit: string, text: convert(u8, { to: Number, from: (n) => `${n} ${lazy.unit}` }) });
    const lazy = through(type, { unit: 'lux', text: '5' });
    decode(Report, reportBytes());
    expect(lazy.text).toBe('5 lux');
  });

  it('keeps an initial value for a missing key, but not for None', () => {
    class Patch {
      @NsonField(u8, { optional: true }) level = 3;
      @NsonField(u8, { optional: true }) hue;
    }
    expect({ ...through(Patch, {}) }).toStrictEqual({ level: keyed ? 3 : undefined, hue: undefined });
  });

  it('reports a fault in a field when that is read, as deserialize would', () => {
    const level = convert(u8, { to: (n) => n, from: (n) => BigInt(n / 2) });
    const type = struct({ outer: variant({ On: struct({ levels: array(level), name: string }) }) });
    const bytes = encode(type, { outer: { tag: 'On', value: { levels: [2, 3], name: 'desk' } } });
    const { code, path, offset, message } = failure(() => decode(type, bytes));
    const { value } = viewOf(type, bytes).outer;
    expect(failure(() => value.levels)).toMatchObject({ code, path, offset, message, cause: expect.any(RangeError) });
    expect(value.name).toBe('desk');
    expect(failure(() => value.levels).path).toBe(path);
  });

  it('refuses at once a message that is cut, too long or too large', () => {
    const bytes = reportBytes();
    for (let length = 0; length < bytes.length; length++) {
      expect(failure(() => viewOf(Report, bytes.subarray(0, length))).code).toBe('TRUNCATED');
    }
    expect(failure(() => viewOf(Report, Uint8Array.of(...bytes, 0))).code).toBe('TRAILING_BYTES');
    expect(failure(() => viewOf(Report, bytes, { maxBytes: bytes.length - 1 })).code).toBe('LIMIT_EXCEEDED');
  });

  it('gives for damaged bytes what deserialize gives, or else nothing but NsonErrors', () => {
    const outcome = (read) => {
      try {
        return encode(Report, read());
      } catch (error) {
        expect(error).toBeInstanceOf(NsonError);
      }
    };
    const readAll = (report) => ({ ...report, place: { ...report.place } });
    fc.assert(
      fc.property(byteDamage, (damage) => {
        const bytes = damage(reportBytes());
        const [lazy, whole] = [outcome(() => readAll(viewOf(Report, bytes))), outcome(() => decode(Report, bytes))];
        if (whole) expect(lazy).toEqual(whole);
      }),
      { numRuns: 500 },
    );
  });

  describe.runIf(keyed)('with keys', () => {
    it('takes keys in any order, aliases, unknown keys and gaps', () => {
      const Next = decorate(class {}, {
        level: [u8, { aliases: ['floor'] }],
        room: [string],
        note: [option(string)],
        ports: [array(u8), { default: () => [1] }],
      });
      const bytes = encode(struct({ room: string, old: Place, floor: u8 }), { ...new Place(), old: new Place() });
      expect({ ...viewOf(Next, bytes) }).toStrictEqual({ level: 2, room: 'hall', note: null, ports: [1] });
    });

    it.each([
      ['MISSING_FIELD', struct({ room: string }), { room: 'hall' }],
      ['TYPE_MISMATCH', struct({ room: string, floor: string }), { room: 'hall', floor: 'top' }],
      ['INVALID_VALUE', struct({ room: string, floor: u16 }), { room: 'hall', floor: 300 }],
    ])('reports %s only for the field that has it', (code, sent, place) => {
      const type = struct({ place: Place });
      const bytes = encode(struct({ place: sent }), { place });
      const { offset } = failure(() => decode(type, bytes));
      expect(viewOf(type, bytes).place.room).toBe('hall');
      expect(failure(() => viewOf(type, bytes).place.floor)).toMatchObject({ code, path: 'place.floor', offset });
    });

    it('reads an internally tagged record, and misses an adjacent content', () => {
      const counts = { tag: 'Counts', value: { hall: 2 } };
      expect(through(variant({ Counts: record(u8) }, { tag: 'type' }), counts)).toStrictEqual(counts);
      const type = variant({ Go: Place }, { tag: 'type', content: 'data' });
      const bytes = encode(struct({ type: string }), { type: 'Go' });
      const { code, path, offset } = failure(() => decode(type, bytes));
      expect(failure(() => viewOf(type, bytes))).toMatchObject({ code, path, offset });
    });

    it('refuses an unknown key under denyUnknownFields', () => {
      @NsonClass({ denyUnknownFields: true })
      class Strict {
        @NsonField(string) room;
      }
      expect(failure(() => viewOf(Strict, encode(Place, new Place()))).code).toBe('UNKNOWN_FIELD');
    });

    it('gathers flattened fields, and reports their faults as deserialize would', () => {
      const Flat = decorate(class {}, {
        place: [Place, { flatten: true }],
        name: [string],
        rest: [record(u8), { flatten: true }],
      });
      const sent = (number) => struct({ extra: number, floor: number, name: string, room: string });
      const good = encode(sent(u8), { extra: 1, floor: 2, name: 'desk', room: 'hall' });
      expect({ ...viewOf(Flat, good) }).toStrictEqual({ place: new Place(), name: 'desk', rest: { extra: 1 } });
      for (const [field, extra, floor] of [
        ['rest', 300, 2],
        ['place', 1, 300],
      ]) {
        const bad = encode(sent(u16), { extra, floor, name: 'desk', room: 'hall' });
        const { code, path, offset } = failure(() => decode(Flat, bad));
        expect(failure(() => viewOf(Flat, bad)[field])).toMatchObject({ code, path, offset });
      }
    });
  });
});

describe('view in NSON', () => {
  it('takes both top-level forms', () => {
    expect(view(Report, serialize(new Report(), { document: true }))).toEqual(new Report());
  });

  it('steps over a container by its size, without looking inside', () => {
    const type = struct({ skipped: array(string), last: u8 });
    const bytes = serialize({ skipped: ['x'.repeat(100)], last: 9 }, { type }).fill(0xff, 18, 118);
    expect(view(type, bytes).last).toBe(9);
    expect(failure(() => view(type, bytes).skipped).path).toBe('skipped[0]');
  });

  it('lets the last of a repeated key win', () => {
    const bytes = serialize({ a: 1, b: 2 }, { type: struct({ a: u8, b: u8 }) });
    bytes[bytes.indexOf('b'.charCodeAt(0))] = 'a'.charCodeAt(0);
    expect(view(struct({ a: u8 }), bytes).a).toBe(2);
  });
});
