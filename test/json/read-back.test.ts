import * as n from 'nson';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';

const either = (First, Second) => n.variant({ First, Second }, { untagged: true });
const second = (value) => ({ tag: 'Second', value });

function flattened(first, later) {
  class Holder {}
  n.NsonField(n.u8)(Holder.prototype, 'id');
  n.NsonField(either(n.struct({ v: first }), n.struct({ v: later })), { flatten: true })(Holder.prototype, 'body');
  return Holder;
}

/** The enum around two types, its value around a value of the second, and the way back to its variant. */
const around = (type, wrap) => [(a, b) => either(type(a), type(b)), (value) => second(wrap(value)), (back) => back];
const places = {
  itself: around(
    (type) => type,
    (value) => value,
  ),
  'a field': around(
    (v) => n.struct({ v: n.option(v) }),
    (v) => ({ v }),
  ),
  'a record': around(n.record, (v) => ({ v })),
  'a tuple': around(
    (type) => n.tuple(n.u8, type),
    (value) => [1, value],
  ),
  'a tagged enum': around(
    (v) => n.variant({ A: n.struct({ v: n.bool }), B: n.struct({ v }) }, { tag: 't' }),
    (v) => ({ tag: 'B', value: { v } }),
  ),
  'a flattened enum': [flattened, (v) => ({ id: 1, body: second({ v }) }), (back) => back.body],
};

describe.each(Object.entries(places))(
  'JSON of an untagged enum whose variants differ in %s',
  (_, [typeOf, wrap, enumOf]) => {
    const variantAfter = (type, value) => enumOf(fromJson(type, toJson(wrap(value), { type }))).tag;

    it.each([
      [n.u64, n.string, '123'],
      [n.u64, n.dynamic, '123'],
      [n.binary, n.string, 'test'],
      [n.timestamp('ms'), n.string, '2020-01-02T03:04:05.000Z'],
      [n.f64, n.string, 'NaN'],
      [n.binary, n.array(n.u16), [1, 2]],
      [n.string, n.u64, 5n],
      [n.string, n.binary, Uint8Array.of(1)],
      [n.i32, n.f64, 2],
      [n.map(n.u8, n.u8), n.record(n.u8), { 1: 1 }],
    ])('is refused if it would read as the earlier variant: %#', (first, later, value) => {
      const { code, message } = failure(() => toJson(wrap(value), { type: typeOf(first, later) }));
      expect([code, message]).toEqual([
        'INVALID_VALUE',
        expect.stringMatching(/"Second".*"First"; give the enum a tag/),
      ]);
    });

    it.each([
      [n.u64, n.string, 'abc'],
      [n.u64, n.string, '-1'],
      [n.timestamp('ms'), n.string, 'today'],
      [n.binary, n.array(n.u16), [1, 256]],
      [n.i32, n.f64, 2.5],
    ])('is written if it reads back: %#', (first, later, value) => {
      expect(variantAfter(typeOf(first, later), value)).toBe('Second');
    });

    it.each([
      [n.u8, n.u32, 3],
      [n.f64, n.u8, 3],
      [n.u64, n.i64, 3n],
      [n.isoDate, n.string, '2020-01-02T03:04:05.000Z'],
      [n.dynamic, n.u64, 3n],
    ])('reads as the first variant that fits where the binary formats do: %#', (first, later, value) => {
      expect(variantAfter(typeOf(first, later), value)).toBe('First');
    });
  },
);

describe('the check that JSON reads back', () => {
  function counter() {
    const count = { reads: 0, mark: n.convert(n.u8, { to: Number, from: () => ++count.reads }) };
    return count;
  }

  it('reads nothing where the keys tell the variants apart', () => {
    const count = counter();
    const type = either(n.struct({ mark: count.mark, v: n.u64, a: n.u8 }), n.struct({ mark: count.mark, v: n.string }));
    expect(toJson(second({ mark: 1, v: '1' }), { type })).toEqual({ mark: 1, v: '1' });
    expect(count.reads).toBe(0);
  });

  it('reads each level a fixed number of times', () => {
    const count = counter();
    const arm = (v) => n.struct({ mark: count.mark, next: n.option(() => type), v });
    const type = either(arm(n.u64), arm(n.string));
    let value = null;
    for (let level = 0; level < 400; level++) value = second({ mark: 1, next: value, v: '-1' });
    toJson(value, { type });
    expect(count.reads).toBeLessThanOrEqual(3 * 400);
  });
});
