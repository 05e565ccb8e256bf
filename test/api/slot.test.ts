import fc from 'fast-check';
import * as nson from 'nson';
import { array, binary, bounded, map, option, record, Slot, string, struct, tuple, u8, variant } from 'nson';
import { describe, expect, test } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { types } from '../support/named-types.js';
import { taggingsOf } from '../support/random-attributes.js';
import { layoutsWithValues } from '../support/random-layouts.js';
import { layout, scalarLayouts } from '../support/random-scalars.js';

const runs = { seed: Number(process.env.NSON_SEED ?? 1), numRuns: 300 };
const Lamp = struct({ name: bounded(string, 8), level: u8 });

/** The values that cost most: bytes that TBON escapes, the widest varints, and lengths on both sides of a varint's step. */
function costlyScalars(format) {
  const of = (text, type, ...values) => layout(text, type, fc.constantFrom(...values));
  const filled = [0, 1, 250, 251, 300].flatMap((size) => [
    of(`string of ${size}`, bounded(string, size), ...['"', '\\', 'a'].map((unit) => unit.repeat(size)), ''),
    of(`binary of ${size}`, bounded(binary, size), ...[0x5c, 0x5d, 0].map((byte) => new Uint8Array(size).fill(byte))),
  ]);
  const integers = [8, 16, 32, 64, ...(format.int128 ? [128] : [])].flatMap((bits) => {
    const as = bits > 32 ? BigInt : Number;
    const half = 1n << BigInt(bits - 1);
    return [
      of(`u${bits}`, types[`u${bits}`], as(2n * half - 1n)),
      of(`i${bits}`, types[`i${bits}`], as(-half), as(half - 1n)),
    ];
  });
  return [...filled, ...integers];
}

/** Full arrays, whose items are alike or, through options and variants, unlike: mbon marks the two differently. */
function costlyLayouts(format, depth) {
  const ordinary = scalarLayouts(format).filter(({ type }) => format.codecOf(type).maxSize !== undefined);
  const scalars = fc.oneof(fc.constantFrom(...costlyScalars(format)), fc.constantFrom(...ordinary));
  if (depth === 0) return scalars;
  const inner = costlyLayouts(format, depth - 1);
  const full = (a, count) => fc.array(a.values, { minLength: count, maxLength: count });
  const wrappers = [
    (a) => a,
    (a) => (a.nullable ? a : layout(`option(${a.text})`, option(a.type), fc.option(a.values), { nullable: true })),
    ...[1, 2, 3].map((max) => (a) => layout(`array(${a.text}, max ${max})`, array(a.type, { max }), full(a, max))),
    (a) => layout(`array(${a.text}, length 2)`, array(a.type, { length: 2 }), full(a, 2)),
    (a, b) => layout(`tuple(${a.text}, ${b.text})`, tuple(a.type, b.type), fc.tuple(a.values, b.values)),
    (a, b) => {
      const values = fc.record({ '"\\': a.values, b: b.values }, { noNullPrototype: true });
      return layout(`struct(${a.text}, ${b.text})`, struct({ '"\\': a.type, b: b.type }), values);
    },
    (a, b) => {
      const tagged = (tag, { values }) => values.map((value) => ({ tag, value }));
      const values = fc.oneof(fc.constant({ tag: '""' }), tagged('A', a), tagged('\\', b));
      return layout(`variant(${a.text}, ${b.text})`, variant({ '""': null, A: a.type, '\\': b.type }), values);
    },
  ];
  return fc.tuple(fc.constantFrom(...wrappers), inner, inner).map(([wrap, a, b]) => wrap(a, b));
}

describe.each(formats)('$name', (format) => {
  const slotOf = (type, options?) => new Slot(type, { ...format.options, ...options });

  function expectToFit({ layout: { type }, value }) {
    const { encode, decode, maxSize } = format.codecOf(type);
    const bytes = encode(value);
    expect(bytes.length).toBeLessThanOrEqual(maxSize);
    const slot = slotOf(type);
    expect(slot.buffer.length).toBe(maxSize);
    expect(slot.write(value)).toEqual(bytes);
    expect(slot.read(bytes.length)).toEqual(decode(bytes));
  }

  test('no value of a random bounded layout exceeds maxSize', () => {
    const drawn = layoutsWithValues(format).filter(({ layout }) => format.codecOf(layout.type).maxSize !== undefined);
    fc.assert(fc.property(drawn, expectToFit), runs);
  }, 60_000);

  test('nor do the costliest values', () => {
    const drawn = costlyLayouts(format, 3).chain((layout) => layout.values.map((value) => ({ layout, value })));
    fc.assert(fc.property(drawn, expectToFit), runs);
  }, 60_000);

  test('every write lands at the start of the one buffer, and a failed one changes nothing', () => {
    const slot = slotOf(Lamp);
    slot.write({ name: 'landing', level: 1 });
    const message = slot.write({ name: 'desk', level: 2 });
    expect(message.buffer).toBe(slot.buffer.buffer);
    expect(message.byteOffset).toBe(0);
    const before = slot.buffer.slice();
    expect(failure(() => slot.write({ name: 'hall', level: 256 }))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'level',
    });
    expect(failure(() => slot.write({ name: 'far too long', level: 1 })).path).toBe('name');
    expect(slot.buffer).toEqual(before);
    expect(slot.read(message.length)).toEqual({ name: 'desk', level: 2 });
  });

  test('read takes exactly the given bytes', () => {
    const slot = slotOf(Lamp);
    const bytes = format.encode(Lamp, { name: 'desk', level: 2 });
    slot.buffer.set(bytes);
    expect(slot.read(bytes.length)).toEqual({ name: 'desk', level: 2 });
    expect(failure(() => slot.read(bytes.length - 1)).code).toBe('TRUNCATED');
    expect(failure(() => slot.read(bytes.length + 1)).code).toBe('TRAILING_BYTES');
    for (const length of [-1, 0.5, Number.NaN, undefined, '3', slot.buffer.length + 1]) {
      expect(failure(() => slot.read(length)).code).toBe('INVALID_VALUE');
    }
  });

  class Link {}
  decorate(Link, { next: [option(() => Link)] });
  const flat = (type) => decorate(class {}, { id: [u8], rest: [type, { flatten: true }] });
  const Note = struct({ text: string });

  test.each([
    ['', 'the value has no bound on its length; use bounded(string', string],
    ['inner.data', 'bounded(binary', struct({ id: u8, inner: struct({ data: option(binary) }) })],
    ['list', 'array(item, { max })', struct({ list: array(u8) })],
    ['list[0].text', 'bounded(string', struct({ list: array(Note, { max: 2 }) })],
    ['[1]', 'array(item, { max })', tuple(u8, nson.set(u8))],
    ['samples', 'array(item, { max })', struct({ samples: nson.typedArray(Float32Array) })],
    ['byName', 'is a map', struct({ byName: map(string, u8) })],
    ['next', 'recursive', Link],
    ...taggingsOf(format).map((tagging) => [
      'event.value.text',
      'in the variant "Say"',
      struct({ event: variant({ Stop: null, Dim: Lamp, Say: Note }, tagging) }),
    ]),
    ...(format.keyed
      ? [
          ['value.text', 'in the variant "Say"', variant({ Dim: Lamp, Say: Note }, { untagged: true })],
          ['rest.text', 'bounded(string', flat(Note)],
          ['rest', 'is a map', flat(record(u8))],
          ['extra', 'is dynamic', struct({ extra: nson.dynamic })],
        ]
      : []),
  ])('an unbounded type is refused at "%s": %s', (path, words, type) => {
    const error = failure(() => slotOf(type));
    expect(error).toMatchObject({ code: 'INVALID_SCHEMA', path });
    expect(error.message).toContain(path);
    expect(error.message).toContain(words);
  });

  test('a bound above maxBytes, or beyond any memory, is refused', () => {
    const { maxSize } = format.codecOf(Lamp);
    expect(slotOf(Lamp, { maxBytes: maxSize }).buffer.length).toBe(maxSize);
    expect(failure(() => slotOf(Lamp, { maxBytes: maxSize - 1 })).code).toBe('LIMIT_EXCEEDED');
    const vast = [1, 2, 3, 4].reduce((item) => array(item, { max: 60_000 }), u8);
    expect(failure(() => slotOf(vast)).message).toContain('raise maxBytes');
    expect(failure(() => slotOf(vast, { maxBytes: Number.POSITIVE_INFINITY })).code).toBe('LIMIT_EXCEEDED');
  });
});

test('the largest document fills its slot', () => {
  const slot = new Slot(Lamp, { document: true });
  const lamp = { name: '12345678', level: 1 };
  expect(slot.write(lamp).length).toBe(slot.buffer.length);
  expect(slot.read(slot.buffer.length)).toEqual(lamp);
});

test('instanceof knows a slot from another copy of the package', () => {
  expect(new Slot(u8)).toBeInstanceOf(Slot);
  expect(Slot.name).toBe('Slot');
  expect({ [Symbol.for('nson.Slot')]: true } instanceof Slot).toBe(true);
  expect({} instanceof Slot).toBe(false);
});
