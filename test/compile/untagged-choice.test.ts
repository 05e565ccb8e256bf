import * as n from 'nson';
import { describe, expect, it } from 'vitest';
import { keyedWays } from '../support/keyed-ways.js';

const untagged = (types) =>
  n.variant(Object.fromEntries(types.map((type, at) => [`V${at}`, type])), { untagged: true });

function flattening(type, options = {}) {
  class Holder {}
  n.NsonField(type, { ...options, flatten: true })(Holder.prototype, 'body');
  return Holder;
}

function attempt(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof n.NsonError)) throw error;
    return { code: error.code };
  }
}

@n.NsonClass({ denyUnknownFields: true })
class Strict {
  @n.NsonField(n.i8, { aliases: ['b'] }) a = 1;
}
const Tagged = n.variant({ A: n.struct({ a: n.i8 }), B: null }, { tag: 't', aliases: { A: ['Old'] } });
const External = n.variant({ A: n.i8, B: null });

/** Types, each with values of it. */
const samples = [
  [n.unit, null],
  [n.bool, true],
  [n.u8, 1],
  [n.i16, -1, 300],
  [n.i64, 1n, 2n ** 40n],
  [n.u128, 7n],
  [n.asNumber(n.i64), 5],
  [n.f32, 1, 0.5, Number.NaN],
  [n.string, '', 'A', 'B', '12', 'x y'],
  [n.binary, Uint8Array.of(1, 2)],
  [n.typedArray(Int16Array), Int16Array.of(1, 2)],
  [n.timestamp('ms'), new Date(5)],
  [n.enumeration(['A']), 'A'],
  [n.enumeration(['B', 'C'], { other: 'C' }), 'C'],
  [n.option(n.string), null],
  [n.array(n.i8), [], [1], [1, 2], Array(70).fill(1)],
  [n.array(n.i8, { length: 70 })],
  [n.array(n.i8, { max: 1 })],
  [n.tuple(n.i8, n.string), [1, 'A']],
  [n.record(n.string), {}, { t: 'Old' }, { t: 'Z' }],
  [n.map(n.i8, n.i8), new Map([[1, 1]])],
  [n.map(n.tuple(n.i8), n.i8), new Map([[[1], 1]])],
  [n.struct({ a: n.i8 }), { a: 1 }],
  [n.struct({ b: n.i8, c: n.option(n.i8) }), { b: 1, c: null }],
  [n.struct({ a: n.i8, t: n.string }), { a: 1, t: 'Old' }],
  [Strict],
  [Tagged, { tag: 'A', value: { a: 1 } }, { tag: 'B' }],
  [n.variant({ A: n.i8, B: null }, { tag: 't', content: 'a', other: 'B' })],
  [External, { tag: 'A', value: 1 }],
  [n.variant({ A: n.string, B: null }, { other: 'B' })],
  [untagged([n.i8, n.string])],
  [flattening(Tagged)],
  [flattening(Tagged, { optional: true })],
  [flattening(External)],
  [flattening(n.record(n.i8))],
  [flattening(n.struct({ a: n.i8 }), { optional: true })],
  [n.dynamic],
];

describe.each(keyedWays)('an untagged enum in $name', ({ name, encode, decode }) => {
  it.each([
    ['the value', (type) => type, (value) => value],
    ['a field', (v) => n.struct({ v }), (v) => ({ v })],
    ['an item', (type) => n.array(type), (value) => [value, value]],
  ])('takes a variant exactly if its type reads %s', (_, around, wrap) => {
    const messages = samples
      .flatMap(([type, ...values]) => values.map((value) => attempt(() => encode(around(type), wrap(value)))))
      .filter(({ code }) => !code);
    let fits = 0;
    for (const [index, [type]] of samples.entries()) {
      const [alone, first] = [untagged([around(type)]), untagged([around(type), around(n.dynamic), n.dynamic])];
      for (const { value: message } of messages) {
        const expected = attempt(() => decode(alone, message));
        if (expected.code) continue;
        expect(decode(first, message), `type ${index}`).toEqual(expected.value);
        fits++;
      }
    }
    expect(fits).toBeGreaterThan(100);
  });

  const range = (count: number) => [...Array(count).keys()];
  const ways = {
    'their keys': range(40).map((at) => [n.struct({ [`k${at}`]: n.i8 }), { [`k${at}`]: 1 }]),
    'the lengths of tuples': range(10).map((at) => [n.tuple(...Array(at + 1).fill(n.i8)), Array(at + 1).fill(1)]),
    'scalar types': [[n.unit], [n.i8], [n.i16], [n.string], [n.array(n.i8)], [n.i32, 70_000]],
    // mbon cannot carry an enumeration there.
    ...(name !== 'mbon' && { 'a constant': range(10).map((at) => [n.enumeration([`k${at}`]), `k${at}`]) }),
  };

  describe.each(Object.entries(ways))('whose variants differ in %s', (_, list) => {
    it.each([false, true])('reads only the variant that fits, with flatten: %s', (flatten) => {
      let reads = 0;
      const mark = n.convert(n.i8, { to: Number, from: () => ++reads });
      const structs = list.map(([v]) => n.struct({ mark, v }));
      const value = { mark: 1, v: list.at(-1)[1] };
      const message = encode(n.array(structs.at(-1)), [value, value]);
      const items = decode(n.array(flatten ? flattening(untagged(structs)) : untagged(structs)), message);
      expect(items.map((item) => (item.body ?? item).tag)).toEqual(Array(2).fill(`V${list.length - 1}`));
      expect(reads).toBe(2);
    });
  });
});
