import fc from 'fast-check';
import * as n from 'nson';
import { bincode } from 'nson/bincode';
import { fromJson, toJson } from 'nson/json';
import * as std from 'nson/std';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

// test/interop holds these orders to Rust's own.
const sorted = { sorted: true };

class Version {
  @n.NsonField(n.u8) major = 0;
  @n.NsonField(n.option(n.i8), { optional: true }) minor?: number | null;
}

@n.NsonClass({ transparent: true })
class Name {
  @n.NsonField(n.string) text = '';
}

class Tree {
  @n.NsonField(n.array(() => Tree)) children: Tree[] = [];
}

const version = (major: number, minor?: number | null) => Object.assign(new Version(), { major, minor });
const name = (text: string) => Object.assign(new Name(), { text });
const tree = (...children: Tree[]) => Object.assign(new Tree(), { children });
const negated = n.convert(n.i8, { to: (value: number) => -value, from: (value) => -value });
const uuid = (digit: string) => '00000000-0000-0000-0000-000000000000'.replaceAll('0', digit);

/** Each list is ascending. */
const ORDERS: [string, n.TypeLike, unknown[]][] = [
  ['strings', n.string, [' ', '10', '9', 'Z', 'a', 'é', '\ue000', '\ud800', '\uffff', '😀']],
  ['integers', n.i32, [-10, -9, 0, 9, 10]],
  ['bigints', n.i64, [-1n, 2n ** 60n, 2n ** 60n + 1n]],
  ['bools', n.bool, [false, true]],
  ['chars', n.char, ['a', '\uffff', '😀']],
  ['bytes', n.binary, [new Uint8Array(), Uint8Array.of(1), Uint8Array.of(1, 0), Uint8Array.of(200)]],
  ['typed arrays', n.typedArray(Int8Array, { length: 1 }), [Int8Array.of(-1), Int8Array.of(1)]],
  [
    'tuples',
    n.tuple(n.u8, n.string),
    [
      [1, 'b'],
      [2, 'a'],
      [2, 'b'],
    ],
  ],
  ['options', n.option(n.i8), [null, -1, 0]],
  ['classes', Version, [version(1), version(1, null), version(1, -1), version(2)]],
  ['transparent classes', Name, [name('a'), name('b')]],
  ['recursive classes', () => Tree, [tree(), tree(tree()), tree(tree(), tree()), tree(tree(tree()))]],
  ['variants', n.variant({ Z: n.i8, A: null }), [{ tag: 'Z', value: -1 }, { tag: 'Z', value: 1 }, { tag: 'A' }]],
  ['discriminants', n.enumeration(['A', 'B'], { discriminants: [2, 1] }), ['B', 'A']],
  ['numbered enums', n.reprEnum(n.i8, { A: 1, B: -1 }), [-1, 1]],
  ['conversions', negated, [2, 1]],
  ['UUIDs', n.uuid, [uuid('9'), uuid('a'), uuid('B')]],
  ['dates', n.isoDate, [new Date(-1e14), new Date(1000), new Date(1500), new Date(3e14)]],
  ['the compact form', n.byFormat({ readable: n.i8, compact: negated }), [2, 1]],
  ['sorted sets', n.set(n.u8, sorted), [new Set([9, 1]), new Set([3, 2])]],
  ['sorted records', n.record(n.u8, sorted), [{ c: 1, a: 1 }, { a: 2 }, { b: 0 }]],
  ['addresses', std.ipAddr, ['9.0.0.1', '10.0.0.1', '::1', 'a::', '10::']],
  ['decimals', std.decimal, ['-10', '-2', '9.45', '9.5', '10']],
];

describe.each(formats)('$name', ({ encode, decode, lacks, anyMapKey, keyed }) => {
  const carried = ORDERS.filter(
    ([, type]) => !lacks.some((lacking) => type === Reflect.get({ ...n, ...std }, lacking)),
  );

  it.each(carried)('sorts %s', (_, type, keys) => {
    const setBytes = encode(n.array(type), keys);
    const mapOf = (keys: unknown[]) => new Map(keys.map((key) => [key, true]));
    for (const given of [keys, keys.toReversed(), [...keys.slice(1), keys[0]]]) {
      expect(encode(n.set(type, sorted), new Set(given))).toEqual(setBytes);
      if (!anyMapKey && type !== n.string) continue;
      expect(encode(n.map(type, n.bool, sorted), mapOf(given))).toEqual(encode(n.map(type, n.bool), mapOf(keys)));
    }
  });

  it('sorts the keys of a record, even those made of digits', () => {
    const type = n.struct({ before: n.u8, names: n.record(n.u8, sorted), after: n.u8 });
    const asMap = n.struct({ before: n.u8, names: n.map(n.string, n.u8), after: n.u8 });
    const { names, after } = decode(
      asMap,
      encode(type, { before: 1, names: { b: 1, 9: 2, 10: 3, a: 4 }, after: 2 }),
    ) as never;
    expect([[...(names as Map<string, number>).keys()], after]).toEqual([['10', '9', 'a', 'b'], 2]);
  });

  it.runIf(keyed)('sorts a flattened record', () => {
    class Open {
      @n.NsonField(n.u8) z = 0;
      @n.NsonField(n.record(n.u8, sorted), { flatten: true }) rest = { b: 1, a: 2 };
    }
    expect(Object.keys(decode(n.record(n.u8), encode(Open, new Open())) as object)).toEqual(['z', 'a', 'b']);
  });

  it('reads keys in any order', () => {
    expect(decode(n.set(n.u8, sorted), encode(n.array(n.u8), [2, 1]))).toEqual(new Set([2, 1]));
  });

  it.each<[n.TypeLike, unknown, string]>([
    [n.set(n.tuple(n.u8), sorted), new Set([[1], [2], [1]]), '[2]'],
    [n.set(n.timestamp('s'), sorted), new Set([new Date(1), new Date(2)]), '[1]'],
    [n.record(n.u8, sorted), { '\ufffd': 1, '\ud800': 2 }, '["\\ud800"]'],
    [
      n.map(std.ipAddr, n.u8, sorted),
      new Map([
        ['::1', 1],
        ['0::1', 2],
      ]),
      '["0::1"]',
    ],
  ])('refuses two keys that are one in Rust %#', (type, value, path) => {
    expect(failure(() => encode(type, value))).toMatchObject({ code: 'INVALID_VALUE', path });
  });
});

it('orders any strings as their UTF-8', () => {
  const unit = fc.constantFrom('a', 'é', '\ud7ff', '\ue000', '\uffff', '😀', '\u{10000}', '\u{10ffff}');
  const type = n.set(n.string, sorted);
  fc.assert(
    fc.property(fc.uniqueArray(fc.string({ unit, maxLength: 3 })), (texts) => {
      const expected = texts.toSorted((one, other) => Buffer.compare(Buffer.from(one), Buffer.from(other)));
      expect([...n.deserialize(type, n.serialize(new Set(texts), { type }))]).toEqual(expected);
    }),
  );
});

it('sorts in JSON', () => {
  const type = n.tuple(n.record(n.u8, sorted), n.set(n.i8, sorted), n.map(n.tuple(n.u8), n.u8, sorted));
  const value: n.Infer<typeof type> = [{ b: 1, a: 2 }, new Set([1, -1]), new Map().set([2], 0).set([1], 0)];
  const text = JSON.stringify(toJson(value, { type }));
  expect(text).toBe('[{"a":2,"b":1},[-1,1],[[[1],0],[[2],0]]]');
  expect(fromJson(type, JSON.parse(text))).toEqual(value);
});

it('names the part of a key that does not fit, and survives a key that holds itself', () => {
  const write = (item: n.TypeLike, key: unknown) =>
    failure(() => n.serialize(new Set([key]), { type: n.set(item, sorted) }));
  expect(write(Version, version(300))).toMatchObject({ code: 'INVALID_VALUE', path: '[0].major' });
  const loop = tree();
  loop.children.push(loop);
  expect(write(Tree, loop).code).toBe('LIMIT_EXCEEDED');
});

it.each<[n.TypeLike, string]>([
  [n.f64, 'f64 has none'],
  [n.struct({ at: n.typedArray(Float32Array) }), 'f32 has none'],
  [n.dynamic, 'dynamic has none'],
  [n.set(n.u8), 'declare the set in the key { sorted: true }'],
  [n.record(n.u8), 'declare the map in the key { sorted: true }'],
  [std.range(n.u8), 'Range has none'],
  [std.bound(n.u8), 'Bound has none'],
])('refuses a key with no Ord %#', (key, reason) => {
  for (const type of [n.set(key, sorted), n.map(key, n.u8, sorted)]) {
    const error = failure(() => n.codec(type, { format: bincode }));
    expect(error).toMatchObject({ code: 'INVALID_SCHEMA', message: expect.stringContaining(reason) });
  }
});

it.each([true, null, { sorted: 1 }, { sort: true }])('refuses the options %j', (options) => {
  expect(failure(() => n.codec(n.set(n.u8, options as never))).code).toBe('INVALID_SCHEMA');
});

it('is one type for one declaration', () => {
  expect(n.map(n.u8, Version, { sorted: true })).toBe(n.map(n.u8, Version, { sorted: true }));
  expect(n.set(n.u8, { sorted: false })).toBe(n.set(n.u8));
});
