import { Fault, malformed } from '../errors/fault.js';
import { describeInteger, type IntegerKind } from './numbers.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

// Unsigned LEB128: seven bits a byte, low bits first, and the top bit set on every byte but the last.
// A reader takes a form that is longer than it need be, up to the most bytes of its width.

const MORE = 0x80;
const HALF = 2 ** 32;

/** Takes a bigint apart, and puts one together, without arithmetic on bigints. */
const halves = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The most bytes of an integer of so many bits. */
export function maxLeb128Size(bits: number): number {
  return Math.ceil(bits / 7);
}

/** The number of bytes that `value` takes. Beyond 64 bits, the answer stays at that of 64. */
export function sizeOfLeb128(value: number): number {
  if (value < MORE) return 1;
  let size = 2;
  for (let below = MORE * MORE; value >= below && size < 10; below *= MORE) size++;
  return size;
}

/** Stores an integer of up to 64 bits, given as the bits of its halves, and returns where it ends. */
function storeLeb128Halves(view: DataView, from: number, lowHalf: number, highHalf: number): number {
  let at = from;
  let low = lowHalf | 0;
  for (let high = highHalf | 0; high !== 0; high >>>= 7) {
    view.setUint8(at++, low | MORE);
    low = (low >>> 7) | (high << 25);
  }
  for (; low >>> 7 !== 0; low >>>= 7) view.setUint8(at++, low | MORE);
  view.setUint8(at, low);
  return at + 1;
}

/** Stores an unsigned integer below 2^64 in room that is reserved already, and returns where it ends. */
export function storeLeb128(view: DataView, at: number, value: number): number {
  return storeLeb128Halves(view, at, value, value < HALF ? 0 : value / HALF);
}

/** Writes an unsigned integer below 2^64. */
export function writeLeb128(writer: Writer, value: number): void {
  writer.reserve(10);
  writer.pos = storeLeb128(writer.view, writer.pos, value);
}

/** Writes an unsigned integer of any size. */
export function writeBigLeb128(writer: Writer, value: bigint): void {
  let rest = value;
  for (; BigInt.asUintN(64, rest) !== rest; rest >>= 7n) writer.byte(Number(rest & 0x7fn) | MORE);
  halves.setBigUint64(0, rest, true);
  writer.reserve(10);
  writer.pos = storeLeb128Halves(writer.view, writer.pos, halves.getInt32(0, true), halves.getInt32(4, true));
}

/** The fault for a `byte` that is the last that `bits` allow, and holds more than those. */
function tooWide(byte: number, bits: number, kind: IntegerKind | undefined, start: number): Fault {
  const name = kind ?? (`u${bits}` as IntegerKind);
  if (byte >= MORE) return malformed(`a varint of ${name} has at most ${maxLeb128Size(bits)} bytes`, start);
  return new Fault('INVALID_VALUE', `expected ${describeInteger(name)}, found a larger one; use a wider type`, start);
}

/** Reads an unsigned integer of up to 32 `bits`. Errors name `kind`, which by default is the unsigned one. */
export function readLeb128(reader: Reader, bits: number, kind?: IntegerKind): number {
  const { view, pos: start, end } = reader;
  let value = 0;
  for (let at = start, shift = 0; at < end; shift += 7) {
    const byte = view.getUint8(at++);
    if (bits - shift <= 7 && byte >> (bits - shift) !== 0) throw tooWide(byte, bits, kind, start);
    value |= (byte & 0x7f) << shift;
    if (byte < MORE) {
      reader.pos = at;
      return value >>> 0;
    }
  }
  throw reader.shortOf(end + 1);
}

/** Reads up to 9 bytes into `halves`. For anything longer, or cut off, it returns false and the reader stays. */
function loadLeb128Halves(reader: Reader): boolean {
  const { view, end } = reader;
  let at = reader.pos;
  let byte = MORE;
  // The first four bytes, the next four and the ninth each give a small integer.
  let first = 0;
  let second = 0;
  for (let shift = 0; byte >= MORE && shift < 28 && at < end; shift += 7) {
    byte = view.getUint8(at++);
    first |= (byte & 0x7f) << shift;
  }
  for (let shift = 0; byte >= MORE && shift < 28 && at < end; shift += 7) {
    byte = view.getUint8(at++);
    second |= (byte & 0x7f) << shift;
  }
  let third = 0;
  if (byte >= MORE && at < end) third = byte = view.getUint8(at++);
  if (byte >= MORE) return false;
  halves.setInt32(0, first | (second << 28), true);
  halves.setInt32(4, (second >> 4) | (third << 24), true);
  reader.pos = at;
  return true;
}

/** Reads an unsigned integer of 64 or 128 `bits`. Errors name `kind`, which by default is the unsigned one. */
export function readBigLeb128(reader: Reader, bits: number, kind?: IntegerKind): bigint {
  if (loadLeb128Halves(reader)) return halves.getBigUint64(0, true);
  const { bytes, pos: start, end } = reader;
  let value = 0n;
  for (let at = start, shift = 0; at < end; shift += 7) {
    const byte = bytes[at++];
    if (bits - shift <= 7 && byte >> (bits - shift) !== 0) throw tooWide(byte, bits, kind, start);
    value |= BigInt(byte & 0x7f) << BigInt(shift);
    if (byte < MORE) {
      reader.pos = at;
      return value;
    }
  }
  throw reader.shortOf(end + 1);
}

/** Reads a safe integer without a bigint. For anything else it gives `NaN`, and the reader stays where it was. */
export function readSafeLeb128(reader: Reader): number {
  const { pos } = reader;
  if (!loadLeb128Halves(reader)) return Number.NaN;
  const value = halves.getInt32(4, true) * HALF + halves.getUint32(0, true);
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  reader.pos = pos;
  return Number.NaN;
}
