import { IsPositive } from 'class-validator';
import * as n from 'nson';
import { bincode } from 'nson/bincode';
import { fromJson, toJson } from 'nson/json';
import { decodeStream } from 'nson/stream';
import { tbon } from 'nson/tbon';
import { deserializeAndValidateSync } from 'nson/validate';
import { describe, expect, it } from 'vitest';
import { Components } from '../../src/schema/components.js';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { collect, join, split } from '../support/streams.js';

enum Kind {
  Low = -5,
  High = 100,
}

const annotations = {
  ofClass: ({ name }) => ({ name, keywords: {} }),
  ofProperty: () => ({ keywords: {}, rules: [] }),
};

const short = n.varint(n.u16);
const hash = n.typedArray(Uint8Array, { length: 4 });

const ELEMENTS = [
  [Uint8Array, n.u8],
  [Uint8ClampedArray, n.u8],
  [Int8Array, n.i8],
  [Int16Array, n.i16],
  [Uint32Array, n.u32],
  [BigInt64Array, n.i64],
  [Float32Array, n.f32],
  [Float64Array, n.f64],
] as unknown as [Uint8ArrayConstructor, n.TypeLike][];

describe.each(formats)('$name', ({ encode, decode, codecOf, keyed, options, sizeBits }) => {
  async function streams(type: n.TypeLike, value: unknown) {
    const bytes = encode(type, value);
    expect(await collect(decodeStream(type, split(join([bytes, bytes]), 1), options))).toEqual([value, value]);
  }

  describe('a typed array with a length', () => {
    it.each(ELEMENTS)('travels as the array of its items: %o', (Class, item) => {
      const items = [1, 92, 127].map((number) => (item === n.i64 ? BigInt(number) : number));
      const value = new Class([items[0], ...items] as number[]).subarray(1);
      const [type, plain] = [n.typedArray(Class, { length: 3 }), n.array(item, { length: 3 })];
      const bytes = encode(type, value);
      expect(bytes).toEqual(encode(plain, items));
      const read = decode(type, bytes);
      bytes.fill(0);
      expect(read).toEqual(new Class(value));
      expect(codecOf(type).maxSize).toBe(codecOf(plain).maxSize);
    });

    it.each([new Uint8Array(3), new Uint8Array(5), new Int8Array(4), [1, 2, 3, 4]])('refuses %o', (value) => {
      expect(failure(() => encode(n.struct({ hash }), { hash: value }))).toMatchObject({
        code: 'INVALID_VALUE',
        path: 'hash',
      });
    });

    it.each([3, 5])('does not read %i items as 4', (length) => {
      const { code } = failure(() => decode(hash, encode(n.array(n.u8, { length }), Array(length).fill(1))));
      expect(code).toBe(keyed ? 'INVALID_VALUE' : length < 4 ? 'TRUNCATED' : 'TRAILING_BYTES');
    });

    it('is held to maxMemory', () => {
      const bytes = encode(n.array(hash), Array(1000).fill(new Uint8Array(4)));
      expect(failure(() => decode(n.array(hash), bytes, { maxMemory: 50_000 })).code).toBe('LIMIT_EXCEEDED');
    });

    it('streams', () => streams(n.struct({ hash, n: n.u8 }), { hash: Uint8Array.of(1, 2, 3, 4), n: 5 }));
  });

  it('bounds a typed array by max', () => {
    const type = n.typedArray(Uint16Array, { max: 2 });
    expect(decode(type, encode(type, Uint16Array.of(1, 300)))).toEqual(Uint16Array.of(1, 300));
    expect(failure(() => encode(type, new Uint16Array(3))).code).toBe('INVALID_VALUE');
    expect(failure(() => decode(type, encode(n.array(n.u16), [1, 2, 3]))).code).toBe('INVALID_VALUE');
  });

  it('chooses the form of byFormat as uuid does', () => {
    const isReadable = /NSON|mbon/.test(options.format?.name ?? 'NSON');
    const type = n.byFormat({ readable: n.u32, compact: n.u8 });
    expect(encode(type, 7)).toEqual(encode(isReadable ? n.u32 : n.u8, 7));
    expect(decode(type, encode(type, 7))).toBe(7);
  });

  describe('reprEnum', () => {
    it.each([n.i8, n.i32, n.i64, n.isize])('travels as its integer %#', (integer) => {
      const wide = (number: number) => (integer === n.i64 ? BigInt(number) : number);
      const type = n.reprEnum(integer, Kind);
      expect(encode(type, Kind.Low)).toEqual(encode(integer, wide(-5)));
      expect(decode(type, encode(integer, wide(100)))).toBe(Kind.High);
      expect(failure(() => decode(type, encode(integer, wide(1))))).toMatchObject({
        code: 'UNKNOWN_VARIANT',
        offset: 0,
      });
      for (const value of [1, 'Low', -5n]) expect(failure(() => encode(type, value)).code).toBe('INVALID_VALUE');
    });

    it('knows no number beyond the safe ones', () => {
      const type = n.reprEnum(n.u64, { Last: Number.MAX_SAFE_INTEGER });
      expect(failure(() => decode(type, encode(n.u64, 2n ** 53n + 1n))).code).toBe('UNKNOWN_VARIANT');
    });

    it.runIf(sizeBits === 16)('must fit the width of usize', () => {
      expect(failure(() => codecOf(n.reprEnum(n.usize, { Far: 70_000 }))).code).toBe('INVALID_SCHEMA');
    });
  });

  it.runIf(keyed).each([short, n.array(n.u8, { count: n.u8 }), n.typedArray(Uint8Array, { count: short })])(
    'has no varints and counts %#',
    (type) => {
      const message = expect.stringContaining('use a format without keys');
      expect(failure(() => codecOf(type))).toMatchObject({ code: 'INVALID_SCHEMA', message });
    },
  );

  describe.runIf(!keyed)('varint and count', () => {
    it.each([n.u8, n.u16, n.u32, n.u64, n.u128].map((type, power) => [8 << power, type] as const))(
      'carries %i bits',
      (bits, integer) => {
        const type = n.varint(integer as n.NsonType<number | bigint>);
        const as = bits > 32 ? BigInt : Number;
        const bytes = encode(type, as(2n ** BigInt(bits) - 1n));
        expect(decode(type, bytes)).toBe(as(2n ** BigInt(bits) - 1n));
        expect(bytes.length).toBe(codecOf(type).maxSize);
        expect(failure(() => encode(type, as(2n ** BigInt(bits)))).code).toBe('INVALID_VALUE');
        expect(failure(() => decode(type, unhex('8100')))).toMatchObject({ code: 'MALFORMED', offset: 0 });
        bytes[bytes.length - 1]++;
        expect(failure(() => decode(type, bytes)).code).toBe('INVALID_VALUE');
      },
    );

    it.each([n.u8, n.u32, n.u64, n.usize, short, n.varint(n.u64)])('writes the count as its type %#', (count) => {
      const type = n.array(n.bool, { count });
      const two = count === n.u64 || count === n.varint(n.u64) ? 2n : 2;
      expect(hex(encode(type, [true, false]))).toBe(`${hex(encode(count, two))}0100`);
      expect(decode(type, encode(type, [true, false]))).toEqual([true, false]);
    });

    it('holds no more items than the count can say', () => {
      const [items, bytes] = [n.array(n.u8, { count: n.u8 }), n.typedArray(Uint8Array, { count: n.u8 })];
      expect(failure(() => encode(items, Array(256).fill(0))).message).toContain('at most 255 items');
      expect(failure(() => encode(bytes, new Uint8Array(256))).message).toContain('at most 255 items');
      expect([codecOf(items).maxSize, codecOf(n.array(n.u8, { count: short, max: 127 })).maxSize]).toEqual([256, 128]);
    });

    it('does not trust a count', () => {
      const count = n.varint(n.u64);
      const lists = [n.u8, n.unit, n.string].map((item) => n.array(item, { count }));
      for (const type of [...lists, n.typedArray(Float64Array, { count }), n.typedArray(Uint32Array, { count })])
        for (const claimed of [50_000_000n, 2n ** 64n - 1n])
          expect(failure(() => decode(type, encode(count, claimed))).code).toMatch(/TRUNCATED|LIMIT_EXCEEDED/);
    });

    const Packet = n.struct({
      id: short,
      names: n.array(n.string, { count: short }),
      data: n.typedArray(Uint8Array, { count: short }),
      last: n.u8,
    });
    const packet = { id: 300, names: ['a'], data: new Uint8Array(200).fill(1), last: 9 };

    it('streams', () => streams(Packet, packet));

    it('is stepped over by a view', () => {
      expect(n.view(Packet, encode(Packet, packet), options).last).toBe(9);
    });
  });
});

it('chooses the form of byFormat beside an internal tag', () => {
  const point = (x: n.NsonType<number>) => n.struct({ x });
  const type = n.variant({ A: n.byFormat({ readable: point(n.u32), compact: point(n.u8) }) }, { tag: 't' });
  const value = { tag: 'A', value: { x: 1 } };
  const expected = n.serialize(value, { type: n.variant({ A: point(n.u8) }, { tag: 't' }), format: tbon });
  expect(n.serialize(value, { type, format: tbon })).toEqual(expected);
  expect(n.deserialize(type, expected, { format: tbon })).toEqual(value);
});

describe('JSON and Swagger', () => {
  const bytes = { type: 'array', items: { maximum: 255 } };
  it.each<[n.TypeLike, unknown, unknown, object]>([
    [hash, Uint8Array.of(1, 2, 3, 4), [1, 2, 3, 4], { ...bytes, minItems: 4, maxItems: 4 }],
    [n.array(n.u8, { count: short }), [1], [1], { ...bytes, maxItems: 65_535 }],
    [short, 300, 300, { type: 'integer', maximum: 65_535 }],
    [n.reprEnum(n.i64, Kind), Kind.Low, -5, { type: 'integer', enum: [-5, 100] }],
    [n.map(n.reprEnum(n.i8, Kind), n.u8), new Map([[Kind.Low, 1]]), { '-5': 1 }, { type: 'object' }],
    [
      n.byFormat({ readable: n.isoDate, compact: n.timestamp('s') }),
      new Date(5),
      '1970-01-01T00:00:00.005Z',
      { format: 'date-time' },
    ],
    [n.set(n.u8, { sorted: true }), new Set([1]), [1], { uniqueItems: true }],
  ])('carry %#', (type, value, data, schema) => {
    expect(toJson(value, { type })).toEqual(data);
    expect(fromJson(type, data)).toEqual(value);
    expect(new Components({}, true, annotations).schemaOf(type)).toMatchObject(schema);
  });

  it('refuses a wrong length, and an unknown number', () => {
    expect(failure(() => fromJson(hash, [1])).code).toBe('INVALID_VALUE');
    expect(failure(() => toJson(new Uint8Array(1), { type: hash })).code).toBe('INVALID_VALUE');
    expect(failure(() => fromJson(n.reprEnum(n.i8, Kind), 1)).code).toBe('UNKNOWN_VARIANT');
  });
});

it('validates the classes within', () => {
  class Item {
    @n.NsonField(n.i8) size = -1;
  }
  IsPositive()(Item.prototype, 'size');
  class Order {
    @n.NsonField(n.set(Item, { sorted: true })) kinds = new Set([new Item()]);
    @n.NsonField(n.byFormat({ readable: n.array(Item), compact: n.array(Item, { count: short }) })) items = [
      new Item(),
    ];
  }
  const bytes = n.serialize(new Order(), { format: bincode });
  const error = failure(() => deserializeAndValidateSync(Order, bytes, { format: bincode }));
  expect(error).toMatchObject({ errors: [{ property: 'kinds' }, { property: 'items' }] });
});

it.each([
  n.typedArray(Uint8Array, { length: -1 }),
  n.typedArray(Uint8Array, 32 as never),
  n.array(n.u8, { length: 1, count: n.u8 }),
  n.array(n.u8, { count: n.i8 }),
  n.array(n.u8, { count: n.fixed(n.u8, 10) }),
  n.varint(n.i16),
  n.byFormat({ readable: n.u8 } as never),
  n.reprEnum(n.u8, Kind),
  n.reprEnum(n.f32, Kind),
  n.reprEnum(n.u8, {}),
  n.reprEnum(n.u8, { Half: 0.5 }),
  n.reprEnum(n.u8, { On: 'on' } as never),
] as n.TypeLike[])('refuses the declaration %#', (type) => {
  expect(failure(() => n.codec(type, { format: bincode })).code).toBe('INVALID_SCHEMA');
});
