import {
  array,
  convert,
  deserialize,
  dynamic,
  enumeration,
  map,
  NsonClass,
  NsonField,
  NsonVariant,
  option,
  record,
  serialize,
  string,
  struct,
  u8,
  unit,
  variant,
  view,
} from 'nson';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { reject } from '../support/reject.js';

/** A class with a field of its own on each side of two flattened ones. */
function holder(typeA, typeB = unit, { optional = false, denyUnknownFields = false } = {}) {
  @NsonClass({ denyUnknownFields })
  class Holder {
    @NsonField(u8) id = 1;
    @NsonField(typeA, { flatten: true, optional }) a: unknown = undefined;
    @NsonField(typeB, { flatten: true }) b: unknown = null;
    @NsonField(u8) end = 9;
  }
  return Holder;
}

const point = struct({ x: u8 });
const members = { A: point, B: null, C: struct({ y: u8 }) };
const External = variant(members, { aliases: { A: ['Old'] } });
const Internal = variant(members, { tag: 't', aliases: { A: ['Old'] }, other: 'B' });
const Adjacent = variant(members, { tag: 't', content: 'c' });
const Untagged = variant({ A: point, C: members.C }, { untagged: true });
const A = { tag: 'A', value: { x: 2 } };
const B = { tag: 'B' };
const C = { tag: 'C', value: { y: 3 } };
const rest = record(u8);

@NsonClass({ tag: 'kind' })
abstract class Shape {}
@NsonVariant('circle')
class Circle extends Shape {
  @NsonField(u8) radius = 4;
}

/** Each way to carry keys, between a value and the plain data that its message holds. */
const carriers = [
  ...formats
    .filter(({ keyed }) => keyed)
    .map(({ name, encode, decode, options }) => ({
      name,
      write: (type, value) => toJson(decode(dynamic, encode(type, value)), { type: dynamic }),
      read: (type, data) => decode(type, encode(dynamic, data)),
      readers: (type, value) => [decode(type, encode(type, value)), { ...view(type, encode(type, value), options) }],
    })),
  ...[false, true].map((jit) => ({
    name: `JSON with jit: ${jit}`,
    write: (type, value) => toJson(value, { type, jit }),
    read: (type, data) => fromJson(type, data, { jit }),
    readers: (type, value) => [fromJson(type, toJson(value, { type, jit }), { jit })],
  })),
];

describe.each(carriers)('a flattened enum in $name', ({ name, write, read, readers }) => {
  // The mbon crate cannot read an adjacent tag back there.
  const travels = ([title]) => name !== 'mbon' || !/adjacent/.test(title);

  it.each(
    [
      ['an external tag', holder(External), { a: A }, { A: { x: 2 } }],
      ['an external unit variant', holder(External), { a: B }, { B: null }],
      ['names', holder(enumeration(['On', 'Off'])), { a: 'Off' }, { Off: null }],
      ['an internal tag', holder(Internal), { a: A }, { t: 'A', x: 2 }],
      ['an adjacent tag', holder(Adjacent), { a: A }, { t: 'A', c: { x: 2 } }],
      ['an adjacent unit variant', holder(Adjacent), { a: B }, { t: 'B' }],
      ['no tag', holder(Untagged), { a: C }, { y: 3 }],
      ['subclasses', holder(Shape), { a: new Circle() }, { kind: 'circle', radius: 4 }],
      ['an empty option', holder(option(Internal), Shape), { a: null, b: new Circle() }, { kind: 'circle', radius: 4 }],
      ['a full option', holder(option(Untagged)), { a: A }, { x: 2 }],
      ['an optional field', holder(External, rest, { optional: true }), { b: { z: 5 } }, { z: 5 }],
      ['two enums', holder(External, Untagged), { a: B, b: C }, { B: null, y: 3 }],
      ['a record after it', holder(External, rest), { a: A, b: { z: 5 } }, { A: { x: 2 }, z: 5 }],
      ['a map before it', holder(map(string, u8), External), { a: new Map([['z', 5]]), b: B }, { z: 5, B: null }],
      ['denyUnknownFields', holder(External, unit, { denyUnknownFields: true }), { a: B }, { B: null }],
      [
        'a tag around an enum',
        holder(variant({ V: External }, { tag: 'k' })),
        { a: { tag: 'V', value: B } },
        { k: 'V', B: null },
      ],
      [
        'a tag around a record',
        holder(variant({ V: rest }, { tag: 'k' })),
        { a: { tag: 'V', value: { z: 5 } } },
        { k: 'V', z: 5 },
      ],
    ].filter(travels),
  )('travels with %s', (_, Holder, fields, keys) => {
    const value = make(Holder, fields);
    expect(JSON.stringify(write(Holder, value))).toBe(JSON.stringify({ id: 1, ...keys, end: 9 }));
    for (const back of readers(Holder, value)) expect({ ...back }).toEqual({ ...value });
    const reversed = Object.fromEntries(Object.entries({ id: 1, ...keys, end: 9 }).reverse());
    expect(read(Holder, reversed)).toEqual(value);
  });

  it('is found through a flattened class, which is absent without its keys', () => {
    class Inner {
      @NsonField(Internal, { flatten: true }) body: unknown;
    }
    const Holder = holder(option(Inner));
    expect(read(Holder, { x: 2, id: 1, end: 9, t: 'Old' }).a).toEqual(make(Inner, { body: A }));
    expect(read(Holder, { id: 1, end: 9, stray: 0 }).a).toBe(null);
  });

  it('takes the first key that names a variant, and leaves the others', () => {
    const value = read(holder(External, record(option(u8))), { id: 1, z: 5, Old: { x: 2 }, B: null, end: 9 });
    expect([value.a, value.b]).toEqual([A, { z: 5, B: null }]);
  });

  it('leaves the keys of an internal tag to a record too, and writes them once', () => {
    const Holder = holder(Internal, record(dynamic));
    const value = read(Holder, { id: 1, t: 'A', x: 2, z: 'more', end: 9 });
    expect(Object.keys(value.b)).toEqual(['t', 'x', 'z']);
    value.a.value.x = 7;
    expect(Object.entries(write(Holder, value))).toEqual(Object.entries({ id: 1, t: 'A', x: 7, z: 'more', end: 9 }));
  });

  it.each([
    ['no variant', holder(External), { z: 1 }, 'MISSING_FIELD', 'a'],
    ['no tag', holder(Internal), { x: 1 }, 'MISSING_FIELD', 'a.t'],
    ['an unknown tag', holder(option(Shape)), { kind: 'square' }, 'UNKNOWN_VARIANT', 'a'],
    ['a missing key', holder(Internal), { t: 'A' }, 'MISSING_FIELD', 'a.value.x'],
    ['a wrong value', holder(External), { A: { x: 'text' } }, 'TYPE_MISMATCH', 'a.value.x'],
    ['data in a unit variant', holder(External), { B: 1 }, 'TYPE_MISMATCH', 'a.value'],
    ['keys that fit no variant', holder(Untagged), { x: 'text' }, 'TYPE_MISMATCH', 'a'],
    [
      'a second variant',
      holder(External, unit, { denyUnknownFields: true }),
      { B: null, C: 1 },
      'UNKNOWN_FIELD',
      'a.C',
    ],
  ])('refuses to read %s', (_, Holder, keys, code, path) => {
    expect(failure(() => read(Holder, { id: 1, ...keys, end: 9 }))).toMatchObject({ code, path });
  });

  it.each([
    [holder(External, rest), { a: B, b: { C: 1 } }, 'b.C'],
    [holder(option(Internal), rest), { a: null, b: { t: 1 } }, 'b.t'],
    [holder(variant({ V: rest }, { tag: 'k' })), { a: { tag: 'V', value: { end: 1 } } }, 'a.value.end'],
  ])('refuses to write a record with a key that would be misread', (Holder, fields, path) => {
    expect(failure(() => write(Holder, make(Holder, fields)))).toMatchObject({ code: 'INVALID_VALUE', path });
  });

  it('may hold its own holder', () => {
    const Tree = holder(variant({ Leaf: null, Fork: struct({ parts: array(() => Tree) }) }, { tag: 't' }));
    const value = make(Tree, { a: { tag: 'Fork', value: { parts: [make(Tree, { a: { tag: 'Leaf' } })] } } });
    for (const back of readers(Tree, value)) expect(back.a).toEqual(value.a);
  });

  it('gives up on trials that would double with each level', () => {
    const arm = (last) => struct({ next: option(() => Chain), last });
    const never = convert(string, { to: String, from: reject });
    const Chain = holder(variant({ A: arm(never), B: arm(string) }, { untagged: true }));
    const chain = (depth) => ({ id: 1, end: 9, next: depth > 0 ? chain(depth - 1) : null, last: 'text' });
    expect(read(Chain, chain(4)).a.tag).toBe('B');
    expect(failure(() => read(Chain, chain(60))).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('declaring a flattened enum', () => {
  const Circular = variant({ Again: () => Circular }, { tag: 't' });
  it.each([
    [holder(variant({ id: u8 })), /has the key "id" already/],
    [holder(Internal, Adjacent), /has the key "t" already/],
    [holder(Internal, unit, { denyUnknownFields: true }), /drop denyUnknownFields/],
    [holder(variant({ A: point, None: null }, { untagged: true })), /"None" has no keys to flatten/],
    [holder(variant({ A: u8 }, { tag: 't' })), /"A" has no keys for the tag/],
    [holder(variant({ V: rest }, { tag: 'k' }), rest), /give the record a key/],
    [holder(Circular), /among its own keys/],
    [Circular, /among its own keys/],
  ])('refuses a mistake: %#', (type, reason) => {
    const { code, message } = failure(() => deserialize(type, serialize({}, { type: dynamic })));
    expect([code, message]).toEqual(['INVALID_SCHEMA', expect.stringMatching(reason)]);
  });

  it.each(formats)('has a size bound, or a refusal, in $name', ({ keyed, codecOf, encode }) => {
    const Holder = holder(External);
    if (!keyed) expect(failure(() => codecOf(Holder).encode(make(Holder, { a: A }))).message).toMatch(/cannot flatten/);
    else expect(codecOf(Holder).maxSize).toBeGreaterThanOrEqual(encode(Holder, make(Holder, { a: A })).length);
  });
});
