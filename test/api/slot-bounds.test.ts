import fc from 'fast-check';
import { array, binary, bounded, option, Slot, string, struct, tuple, variant } from 'nson';
import { describe, expect, test } from 'vitest';
import { formats } from '../support/formats.js';
import { types } from '../support/named-types.js';
import { layoutsWithValues } from '../support/random-layouts.js';
import { layout, scalarLayouts } from '../support/random-scalars.js';

const runs = { seed: Number(process.env.NSON_SEED ?? 1), numRuns: 300 };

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
});
