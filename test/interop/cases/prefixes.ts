import {
  array,
  binary,
  bool,
  char,
  i8,
  i16,
  i32,
  i64,
  i128,
  isize,
  map,
  NsonField,
  set,
  string,
  tuple,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  usize,
} from 'nson';
import { make, series, twin } from '../twin.js';

class Sample {
  @NsonField(u32) serial = 251;
  @NsonField(string, { optional: true }) note?: string;
  @NsonField(array(u16, { length: 2 })) levels = [250, 251];
}

/** The last value of each varint width, and the first of the next. */
const edges = [251n, 2n ** 16n, 2n ** 32n, 2n ** 64n].flatMap((first) => [first - 1n, first]);
/** The integers that zigzag folds onto the edges. */
const folded = edges.flatMap((edge) => [edge / 2n, -(edge / 2n) - 1n]);
const unsigned = (bits: number) => edges.filter((value) => BigInt.asUintN(bits, value) === value);
const signed = (bits: number) => folded.filter((value) => BigInt.asIntN(bits, value) === value);
const lengths = [250, 251];
const two = { length: 2 };
const four = { length: 4 };

export const prefixes = {
  'varint edges of u16': twin(array(u16), unsigned(16).map(Number)),
  'varint edges of u32': twin(array(u32), unsigned(32).map(Number)),
  'varint edges of u64': twin(array(u64), unsigned(64)),
  'varint edges of u128': twin(array(u128), edges),
  'varint edges of usize': twin(array(usize), unsigned(53).map(Number)),
  'zigzag edges of i16': twin(array(i16), signed(16).map(Number)),
  'zigzag edges of i32': twin(array(i32), signed(32).map(Number)),
  'zigzag edges of i64': twin(array(i64), signed(64)),
  'zigzag edges of i128': twin(array(i128), folded),
  'zigzag edges of isize': twin(array(isize), signed(53).map(Number)),
  'single bytes are no varints': twin(tuple(u8, u8, i8, i8), [251, 255, -126, 126]),
  'byte order of 128 bits': twin(tuple(u128, i128), [
    0x0102_0304_0506_0708_090a_0b0c_0d0e_0f10n,
    -0x0102_0304_0506_0708_090an,
  ]),
  'Uint32Array at the varint edges': twin(typedArray(Uint32Array), Uint32Array.from(unsigned(32), Number)),
  'BigInt64Array at the zigzag edges': twin(typedArray(BigInt64Array), BigInt64Array.from(signed(64))),
  'Uint8Array where its prefix grows': twin(
    array(typedArray(Uint8Array), two),
    lengths.map((length) => new Uint8Array(length).fill(255)),
  ),
  'string where its prefix grows': twin(
    array(string, four),
    [250, 251, 65_535, 65_536].map((length) => 'x'.repeat(length)),
  ),
  'string whose bytes outgrow the prefix': twin(
    array(string, four),
    [125, 126, 32_767, 32_768].map((length) => 'é'.repeat(length)),
  ),
  'binary where its prefix grows': twin(
    array(binary, two),
    lengths.map((length) => new Uint8Array(length).fill(7)),
  ),
  'array where its prefix grows': twin(
    array(array(bool), two),
    lengths.map((length) => series(length, () => true)),
  ),
  'set where its prefix grows': twin(set(u8), new Set(series(251, (item) => item))),
  'map where its prefix grows': twin(map(u8, unit), new Map(series(251, (key) => [key, null] as const))),
  'char at each UTF-8 edge': twin(array(char, { length: 7 }), [...'\x7f\x80\u07ff\u0800\ud7ff\ue000\u{10000}']),
  'map with signed keys': twin(map(i32, u8), new Map().set(-126, 1).set(0, 2).set(126, 3)),
  'map with u64 keys': twin(map(u64, string), new Map().set(2n ** 64n - 1n, 'a').set(0n, 'bc')),
  'map with tuple keys': twin(map(tuple(u8, u16), bool), new Map().set([1, 300], true).set([2, 0], false)),
  'optional as an Option': twin(array(Sample), [make(Sample, { note: 'a' }), new Sample()]),
};
