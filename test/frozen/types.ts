import * as n from 'nson';
import { embedded } from 'nson/mbon';
import { type FrozenCases, of, type Typed } from './case.js';

const several = (type: Typed['type'], ...values: unknown[]) => of(n.array(type, { length: values.length }), values);
const packed = (value: ArrayBufferView) => of(n.typedArray(value.constructor as Uint8ArrayConstructor), value);

const bytes = Uint8Array.of(0, 0x3d, 0x5c, 0xff);
const id = n.Id.fromHex('0102030405060708090a0bff');
const date = new Date(1_718_000_000_123);
const link = n.convert(n.string, { to: ({ href }: { href: string }) => href, from: (href) => ({ href }) });

export const scalars: FrozenCases = {
  u8: several(n.u8, 0, 100, 255),
  i8: several(n.i8, -128, 100, 127),
  u16: several(n.u16, 0, 100, 65_535),
  i16: several(n.i16, -32_768, 100, 32_767),
  u32: several(n.u32, 0, 100, 2 ** 32 - 1),
  i32: several(n.i32, -(2 ** 31), 100, 2 ** 31 - 1),
  u64: several(n.u64, 0n, 100n, 2n ** 64n - 1n),
  i64: several(n.i64, -(2n ** 63n), 100n, 2n ** 63n - 1n),
  u128: several(n.u128, 0n, 100n, 2n ** 128n - 1n),
  i128: several(n.i128, -(2n ** 127n), 100n, 2n ** 127n - 1n),
  f32: of(n.f32, -1.5),
  f64: of(n.f64, 0.1),
  asNumber: of(n.asNumber(n.u64), Number.MAX_SAFE_INTEGER),
  usize: of(n.usize, 40_000),
  isize: of(n.isize, -20_000),
  fixed: of(n.fixed(n.i16, 100), -23.45),
  bool: several(n.bool, true, false),
  string: of(n.string, 'aé€🦀"\\'),
  char: several(n.char, ...'aé€🦀'),
  unit: of(n.unit, null),
  binary: of(n.binary, bytes),
  embedded: of(embedded, bytes),
  bounded: of(n.bounded(n.string, 6), '€€'),
  'bounded: binary': of(n.bounded(n.binary, 4), bytes),
  Id: of(n.Id, id),
  TimeStamp: of(n.TimeStamp, new n.TimeStamp(2n ** 64n - 1n)),
  timestamp: of(n.timestamp('ms'), date),
  'timestamp: s': of(n.timestamp('s'), new Date(1_718_000_000_000)),
  isoDate: of(n.isoDate, date),
  duration: of(n.duration, { secs: 90n, nanos: 500_000_001 }),
  uuid: of(n.uuid, '8f14e45f-ceea-467f-a0e6-1b2c3d4e5f60'),
  convert: of(link, { href: 'https://example.com/a' }),
};

export const collections: FrozenCases = {
  option: several(n.option(n.u16), 300, null),
  'option: boxed': several(n.option(n.option(n.u16), { boxed: true }), { some: 300 }, null),
  'option: boxed null': {
    ...several(n.option(n.option(n.u16), { boxed: true }), { some: 300 }, { some: null }, null),
    only: /bincode|oct|postcard/,
  },
  'struct: pairs': of(
    n.struct([
      ['name', n.u8],
      ['2', n.u16],
    ]),
    { name: 1, 2: 300 },
  ),
  array: of(n.array(n.array(n.i16)), [[1, -300], []]),
  'array: length': several(n.u16, 1, 300),
  'array: max': of(n.array(n.u16, { max: 3 }), [1, 300]),
  tuple: of(n.tuple(n.u8, n.tuple(n.bool, n.i64)), [7, [true, -7n]]),
  typedArray: packed(Uint8Array.of(0, 61, 255)),
  'typedArray: Uint8Clamped': packed(Uint8ClampedArray.of(0, 61, 255)),
  'typedArray: Int8': packed(Int8Array.of(-128, 61, 127)),
  'typedArray: Uint16': packed(Uint16Array.of(0, 61, 65_535)),
  'typedArray: Int16': packed(Int16Array.of(-32_768, 61, 32_767)),
  'typedArray: Uint32': packed(Uint32Array.of(0, 61, 2 ** 32 - 1)),
  'typedArray: Int32': packed(Int32Array.of(-(2 ** 31), 61, 2 ** 31 - 1)),
  'typedArray: BigUint64': packed(BigUint64Array.of(0n, 61n, 2n ** 64n - 1n)),
  'typedArray: BigInt64': packed(BigInt64Array.of(-(2n ** 63n), 61n, 2n ** 63n - 1n)),
  'typedArray: Float32': packed(Float32Array.of(-1.5, 0.25)),
  'typedArray: Float64': packed(Float64Array.of(-1.5, 0.1)),
  set: of(n.set(n.u16), new Set([300, 1])),
  map: of(n.map(n.string, n.string), new Map().set('b', 'x').set('a', 'yz')),
  record: of(n.record(n.string), { b: 'x', a: 'yz' }),
  'map: integer keys': of(n.map(n.u16, n.u8), new Map().set(1, 2).set(300, 4)),
};

const numbers = [n.f32(-1.5), 0.1, -1, -2n, n.u32(3), n.u64(4n), n.i8(-5), n.u8(6), n.i16(-7), n.u16(8)];
const others = ['text', [1], { a: 1 }, true, null, Uint8Array.of(0, 255), new n.TimeStamp(9n), id];

export const dynamics: FrozenCases = {
  dynamic: of(n.dynamic, n.m({ code: 200, items: ['a', 0.5, null] })),
  NsonMap: of(n.NsonMap, n.m({ b: 1, a: 'x' })),
  NsonArray: of(n.NsonArray, n.a([1, 'two'])),
  'dynamic: all 18 types': of(n.dynamic, n.a([...numbers, ...others]), { only: /nson|json/ }),
};
