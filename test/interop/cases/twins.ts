import * as n from 'nson';
import { refusedAs, series, twin } from '../twin.js';

const sorted = { sorted: true };
const short = n.varint(n.u16);

enum Level {
  Low = -5,
  High = 100,
}

/** Written from the last to the first, and read in order. */
const setOf = (item: n.TypeLike, ...items: unknown[]) =>
  twin(n.set(item, sorted), new Set([...items].reverse()), { value: new Set(items) });

const dotted = n.convert(n.string, {
  to: (octets: number[]) => octets.join('.'),
  from: (text) => text.split('.').map(Number),
});

/** Bytes that Solana's `ShortU16` refuses. */
const notShort = (code: n.NsonErrorCode, ...bytes: number[]) =>
  refusedAs(n.array(n.u8, { length: bytes.length }), bytes, short, code, '');

export const twins = {
  'typed array of 32 bytes': twin(
    n.typedArray(Uint8Array, { length: 32 }),
    Uint8Array.from(series(32, (at) => 255 - at)),
  ),
  'typed arrays with a length': twin(
    n.tuple(n.typedArray(Int32Array, { length: 2 }), n.typedArray(Float64Array, { length: 1 })),
    [Int32Array.of(-70_000, 1), Float64Array.of(0.1)],
  ),
  'sorted record': twin(n.record(n.u8, sorted), { '😀': 1, '\uffff': 2, 9: 3, 10: 4, a: 5 }),
  'sorted map': twin(n.map(n.i32, n.bool, sorted), new Map().set(10, true).set(9, false).set(-1, true)),
  'sorted options': setOf(n.tuple(n.option(n.i16), n.bool), [null, true], [-1, false], [-1, true], [0, false]),
  'sorted lists': setOf(n.array(n.i64), [], [-1n], [9n], [9n, 1n], [10n]),
  'sorted enums': setOf(
    n.variant({ Line: n.i8, Dot: null }),
    { tag: 'Line', value: -1 },
    { tag: 'Line', value: 1 },
    { tag: 'Dot' },
  ),
  'sorted discriminants': setOf(n.enumeration(['First', 'Second'], { discriminants: [2, 1] }), 'Second', 'First'),
  'sorted dates': setOf(n.isoDate, new Date(-1e14), new Date(1000), new Date(1500), new Date(3e14)),
  byFormat: twin(n.byFormat({ readable: dotted, compact: n.array(n.u8, { length: 4 }) }), [192, 0, 2, 7]),
  reprEnum: twin(n.tuple(n.reprEnum(n.i8, Level), n.reprEnum(n.i64, Level), n.reprEnum(n.usize, { Far: 70_000 })), [
    Level.Low,
    Level.Low,
    70_000,
  ]),
  'reprEnum of an unknown number': refusedAs(n.i8, 1, n.reprEnum(n.i8, Level), 'UNKNOWN_VARIANT', ''),
  ShortU16: twin(n.array(short, { length: 6 }), [0, 127, 128, 16_383, 16_384, 65_535]),
  short_vec: twin(n.tuple(n.array(n.u32, { count: short }), n.typedArray(Uint8Array, { count: short })), [
    [1, 70_000],
    new Uint8Array(130).fill(7),
  ]),
  'ShortU16 of a padded zero': notShort('MALFORMED', 0x80, 0),
  'ShortU16 padded to three bytes': notShort('MALFORMED', 0xff, 0x81, 0),
  'ShortU16 beyond 16 bits': notShort('INVALID_VALUE', 0x80, 0x80, 4),
  'ShortU16 of four bytes': notShort('MALFORMED', 0x80, 0x80, 0x80, 1),
};
