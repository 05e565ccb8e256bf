import * as n from 'nson';
import { bincode } from 'nson/bincode';
import { fromJson, toJson } from 'nson/json';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { tbon } from 'nson/tbon';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';

const { codec, convert, NsonClass, NsonField, option, struct, u8, union, unit, variant } = n;
const boxed = (type) => option(type, { boxed: true });
const same = (type) => convert(type, { to: (value) => value, from: (value) => value });

@NsonClass({ transparent: true })
class Limit {
  @NsonField(option(u8)) value: number | null = null;
}
class Patch {
  @NsonField(option(option(u8)), { optional: true }) level?: number | null;
}
class Flag {
  @NsonField(unit, { optional: true }) on?: null;
}
class Numbered {
  @NsonField(u8) name = 1;
  @NsonField(u8) '2' = 9;
}

describe.each([false, true])('with jit %s', (jit) => {
  describe.each([bincode, oct])('Some(None) with a flag on the wire, %#', (format) => {
    const chain = option(() => chain);
    test.each([
      [option(option(u8)), '0100', 0],
      [option(unit), '01', 0],
      [option(same(option(u8))), '0100', 0],
      [chain, '010100', 1],
      [Patch, '010100', 1],
    ])('is refused without a box, %#', (inner, bytes, offset) => {
      const type = struct({ inner });
      const reads = [
        () => codec(type, { format, jit }).decode(unhex(bytes)),
        () => JSON.stringify(n.view(type, unhex(bytes), { format })),
      ];
      for (const read of reads) {
        expect(failure(read)).toMatchObject({ code: 'INVALID_VALUE', offset, message: expect.stringMatching(/boxed/) });
      }
    });

    test.each([
      [boxed(option(u8)), { some: null }, '0100'],
      [boxed(unit), { some: null }, '01'],
      [boxed(boxed(unit)), { some: { some: null } }, '0101'],
      [option(Limit), new Limit(), '0100'],
    ])('is kept by a box or a class, %#', (inner, value, bytes) => {
      const { encode, decode } = codec(struct({ inner }), { format, jit });
      expect([hex(encode({ inner: value })), decode(unhex(bytes))]).toEqual([bytes, { inner: value }]);
    });
  });

  describe.each([undefined, mbon, tbon])('a format with one null, %#', (format) => {
    test.each([
      [option(u8), null],
      [unit, null],
      [Limit, new Limit()],
      [variant({ Off: null }, { untagged: true }), { tag: 'Off' }],
    ])('refuses a box that would be read as null, %#', (inner, some) => {
      const type = struct({ items: n.array(boxed(inner)) });
      const value = { items: [null, { some }] };
      const { encode, sizeOf } = codec(type, { format, jit });
      for (const write of [encode, sizeOf, () => toJson(value, { type })]) {
        expect(failure(() => write(value))).toMatchObject({ code: 'INVALID_VALUE', path: 'items[1]' });
      }
    });

    test('tells an optional unit from a missing one', () => {
      const { encode, decode } = codec(Flag, { format, jit });
      expect([decode(encode({ on: null })).on, decode(encode({})).on]).toEqual([null, undefined]);
    });
  });
});

test('a boxed option takes no bare value, and is bare in JSON', () => {
  for (const value of [7, {}]) expect(failure(() => codec(boxed(option(u8))).encode(value)).code).toBe('INVALID_VALUE');
  expect([toJson({ some: 7 }, { type: boxed(u8) }), fromJson(boxed(u8), 7)]).toEqual([7, { some: 7 }]);
});

describe('names of digits', () => {
  const written = (type, value) => hex(codec(type, { format: bincode }).encode(value));

  test('keep their place in pairs, arrays and classes', () => {
    expect(
      written(
        variant([
          ['Ok', null],
          ['404', u8],
          ['200', null],
        ]),
        { tag: '404', value: 5 },
      ),
    ).toBe('0105');
    expect(
      written(
        union([
          ['Flag', Flag],
          ['2', Numbered],
        ]),
        new Numbered(),
      ),
    ).toBe('010109');
    expect(written(n.enumeration(['Ok', '404', '200']), '200')).toBe('02');
  });

  test.each([struct, variant, union])('wrong pairs are refused, %#', (declare) => {
    for (const pairs of [
      [Flag],
      [['a']],
      [[2, Flag]],
      [
        ['a', Flag],
        ['a', Patch],
      ],
    ]) {
      expect(failure(() => codec(declare(pairs))).message).toMatch(/pairs with no name twice/);
    }
  });
});

test('a union takes a thunk written with function', () => {
  function later() {
    return Numbered;
  }
  const { encode, decode } = codec(union({ Numbered: later }));
  expect(decode(encode(new Numbered()))).toStrictEqual(new Numbered());
});

test('fromJson takes an array of bytes for binary', () => {
  const type = struct({ raw: n.bounded(n.binary, 2) });
  expect(fromJson(type, { raw: [0, 255] }).raw).toEqual(Uint8Array.of(0, 255));
  expect(fromJson(type, { raw: [] }).raw).toEqual(new Uint8Array());
  for (const bad of [256, -1, 1.5, '1', null, [1]]) {
    expect(failure(() => fromJson(type, { raw: [0, bad] })).path).toBe('raw[1]');
  }
  expect(failure(() => fromJson(type, { raw: [1, 2, 3] })).code).toBe('INVALID_VALUE');
});
