import * as n from 'nson';
import * as std from 'nson/std';
import { expect, test } from 'vitest';
import { generateRust } from '../../../src/rust/generate.js';
import { type Case, exchangeWithRust, FORMATS, type FormatName } from './exchange.js';

const sorted = { sorted: true };
const short = n.varint(n.u16);
const of = (type: Case['type'], ...values: unknown[]): Case => ({ type, values });
const setOf = (item: Case['type'], ...items: unknown[]) => of(n.set(item, sorted), new Set(items));

enum Kind {
  High = 100,
  Low = -5,
  Error = 0,
}

const Shape = n.variant({ Line: n.string, Dot: null, Ring: n.i8 });
const Backwards = n.enumeration(['A', 'B'], { discriminants: [2, 1] });

/** Rust reads a sorted collection into a `BTreeMap` or `BTreeSet`, so its answer is in the order of the real `Ord`. */
const everywhere = {
  Digest: of(n.typedArray(Uint8Array, { length: 32 }), new Uint8Array(32).fill(255)),
  Signature: of(n.typedArray(Uint8Array, { length: 64 }), new Uint8Array(64).fill(7)),
  Vector: of(n.typedArray(Float32Array, { length: 2 }), Float32Array.of(1.5, -2)),
  Names: of(n.record(n.f32, sorted), { '😀': 1, '\uffff': 2, 9: 3, 10: 4, a: 5 }),
  Kinds: setOf(n.reprEnum(n.i8, Kind), Kind.High, Kind.Error, Kind.Low),
  Wide: of(n.tuple(n.reprEnum(n.i64, Kind), n.reprEnum(n.isize, Kind)), [Kind.Low, Kind.Low]),
  Shapes: setOf(
    Shape,
    { tag: 'Ring', value: 1 },
    { tag: 'Ring', value: -1 },
    { tag: 'Dot' },
    { tag: 'Line', value: 'z' },
  ),
  Discriminants: setOf(Backwards, 'A', 'B'),
  Structs: setOf(
    n.struct({ b: n.option(n.i16), a: n.bool }),
    { b: 0, a: true },
    { b: -1, a: true },
    { b: null, a: false },
  ),
  Lists: setOf(n.array(n.i64), [10n], [9n, 1n], [], [9n], [-1n]),
  Long: setOf(n.typedArray(Uint8Array, { length: 33 }), new Uint8Array(33).fill(2), new Uint8Array(33)),
  Dates: setOf(n.isoDate, new Date(1000), new Date(1500), new Date(-1e14), new Date(3e14)),
  Spans: setOf(n.duration, { secs: 2n, nanos: 0 }, { secs: 1n, nanos: 5 }),
  Ids: setOf(n.Id, n.Id.fromHex('f0'.repeat(12)), n.Id.fromHex('0f'.repeat(12))),
  Nested: setOf(n.struct({ set: n.set(n.u8, sorted) }), { set: new Set([3, 2]) }, { set: new Set([9, 1]) }),
  Either: of(n.byFormat({ readable: n.f64, compact: n.u8 }), 3),
};

const withoutKeys = {
  Short: of(short, 0, 127, 128, 65_535),
  Widths: of(n.struct({ a: n.varint(n.u8), b: n.varint(n.u32), c: n.varint(n.u64), d: n.varint(n.u128) }), {
    a: 255,
    b: 2 ** 32 - 1,
    c: 2n ** 64n - 1n,
    d: 2n ** 128n - 1n,
  }),
  Message: of(
    n.struct({
      keys: n.array(n.option(n.string), { count: short }),
      data: n.typedArray(Uint8Array, { count: short }),
      small: n.array(n.u16, { count: n.u8 }),
      wide: n.array(n.bool, { count: n.u64 }),
      word: n.array(n.u8, { count: n.usize }),
    }),
    { keys: ['a', null], data: new Uint8Array(300), small: [300], wide: [true], word: [] },
  ),
  Counts: setOf(n.array(short, { count: short }), [128], [1, 2], [127]),
};

const ok = (value: unknown) => ({ tag: 'Ok', value });
const ofStd = {
  Addresses: setOf(std.ipAddr, '::1', '10.0.0.1', '9.0.0.1', 'a::', '10::', '::ffff:1.2.3.4'),
  Sockets: setOf(std.socketAddr, '[::1]:9', '1.1.1.1:10', '1.1.1.1:9', '[::]:10', '1.1.1.0:80'),
  Paths: setOf(std.osString, '😀', '\uffff', 'b', Uint8Array.of(0x80), 'a/b', 'a.b'),
  Results: setOf(std.result(n.i8, n.string), { tag: 'Err', value: '' }, ok(1), ok(-1)),
  NonZero: setOf(std.nonZero(n.i32), 10, -1, 9),
  Times: setOf(std.systemTime, new Date(10_000), new Date(9001), new Date(9000)),
  Seconds: setOf(std.unixTime(n.i64, 's'), new Date(10_000), new Date(-9000)),
  Days: setOf(std.naiveDate, '+10000-01-01', '2026-01-31', '-0001-01-01', '-0002-01-01'),
  Clock: setOf(std.naiveTime, '23:59:60', '23:59:59.500', '23:59:59'),
  Zones: setOf(std.dateTimeText, '2026-01-01T09:00:00Z', '2026-01-01T10:00:00+02:00'),
  Decimals: setOf(std.decimal, '10', '9.5', '-2', '-10', '9.45'),
  Beside: of(n.struct({ names: n.set(n.u8, sorted), span: std.range(n.u8) }), {
    names: new Set([2, 1]),
    span: { start: 1, end: 2 },
  }),
};

test('the generated twins give our bytes', () => {
  const modules = (Object.keys(FORMATS) as FormatName[]).map((format) => ({
    format,
    cases: /nson|mbon/.test(format) ? everywhere : { ...everywhere, ...withoutKeys },
  }));
  const exchanges = exchangeWithRust('gen-rust-twins', [...modules, { format: 'bincode', cases: ofStd }]);
  expect(exchanges.filter(({ ours, theirs }) => ours !== theirs)).toEqual([]);
}, 600_000);

test('a sorted collection is a tree, unless the generated key would sort otherwise', () => {
  const trees = Object.entries(everywhere).filter(([, { type }]) => generateRust({ T: type }).includes('BTree'));
  expect(trees.map(([name]) => name).join(' ')).toBe('Names Kinds Shapes Structs Lists Long Dates Spans Ids Nested');
});
