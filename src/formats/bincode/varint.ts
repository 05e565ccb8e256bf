import { Fault, malformed } from '../../errors/fault.js';
import type { Fill, Leaf, NumberAccess, Prefix } from '../../format/contract.js';
import { load128, store128 } from '../../format/positional/integers.js';
import type { Lengths } from '../../format/positional/lengths.js';
import { loadHalves, storeHalves } from '../../wire/halves.js';
import { describeInteger, type IntegerKind, nearestNumber, sizeOfNumber } from '../../wire/numbers.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';
import { fold32, foldBig, foldSafe, LEAST_FOLDABLE, unfold32, unfoldBig, unfoldSafe } from '../../wire/zigzag.js';

// A number below the first marker is its own byte. Any other follows the marker of the narrowest width that holds it.
const U16 = 251;
const U32 = 252;
const U64 = 253;
const U128 = 254;

/** The forms up to 32 bits, for generated code. */
function formsOf(littleEndian: boolean): Prefix[] {
  return [
    { kind: 'u8', littleEndian, bias: 0, below: U16 },
    { tag: U16, kind: 'u16', littleEndian, bias: 0, below: 2 ** 16 },
    { tag: U32, kind: 'u32', littleEndian, bias: 0, below: 2 ** 32 },
  ];
}

function sizeOf(value: number): number {
  return value < U16 ? 1 : value <= 0xffff ? 3 : value <= 0xffff_ffff ? 5 : 9;
}

function store(view: DataView, at: number, value: number, littleEndian: boolean): void {
  if (value < U16) {
    view.setUint8(at, value);
  } else if (value <= 0xffff) {
    view.setUint8(at, U16);
    view.setUint16(at + 1, value, littleEndian);
  } else if (value <= 0xffff_ffff) {
    view.setUint8(at, U32);
    view.setUint32(at + 1, value, littleEndian);
  } else {
    view.setUint8(at, U64);
    storeHalves(view, at + 1, value, littleEndian);
  }
}

function write(writer: Writer, value: number, littleEndian: boolean): void {
  writer.reserve(9);
  store(writer.view, writer.pos, value, littleEndian);
  writer.pos += sizeOf(value);
}

function writeBig(writer: Writer, value: bigint, littleEndian: boolean): void {
  if (value <= 0xffff_ffffn) {
    write(writer, Number(value), littleEndian);
    return;
  }
  writer.reserve(17);
  const { view, pos } = writer;
  const isWidest = value > 0xffff_ffff_ffff_ffffn;
  view.setUint8(pos, isWidest ? U128 : U64);
  if (isWidest) store128(view, pos + 1, value, littleEndian);
  else view.setBigUint64(pos + 1, value, littleEndian);
  writer.pos = pos + (isWidest ? 17 : 9);
}

/** Reads a varint whose marker is at most `widest`, which is that of `kind`. */
function read(reader: Reader, widest: number, kind: IntegerKind, littleEndian: boolean): number | bigint {
  const marker = reader.byte();
  if (marker < U16) return marker;
  if (marker > widest) throw tooWide(reader, marker, kind, littleEndian);
  if (marker === U16) return reader.view.getUint16(reader.take(2), littleEndian);
  if (marker === U32) return reader.view.getUint32(reader.take(4), littleEndian);
  if (marker === U64) return reader.view.getBigUint64(reader.take(8), littleEndian);
  return load128(reader.view, reader.take(16), littleEndian);
}

/** As the crate does, this refuses a marker that is wider than the type even where the value would fit. */
function tooWide(reader: Reader, marker: number, kind: IntegerKind, littleEndian: boolean): Fault {
  const start = --reader.pos;
  if (marker > U128 || read(reader, U128, kind, littleEndian) < 256 ** sizeOfNumber(kind)) {
    return malformed(`0x${marker.toString(16)} cannot begin a varint of ${kind}`, start);
  }
  return new Fault('INVALID_VALUE', `expected ${describeInteger(kind)}, found a larger one; use a wider type`, start);
}

/** Gives `NaN` unless the varint is whole and a safe integer. */
function readSafe(reader: Reader, littleEndian: boolean): number {
  const { view, pos, end } = reader;
  const marker = pos < end ? view.getUint8(pos) : U128;
  const next = pos + (marker < U16 ? 1 : 1 + (2 << (marker - U16)));
  if (marker > U64 || next > end) return Number.NaN;
  reader.pos = next;
  if (marker < U16) return marker;
  if (marker === U16) return view.getUint16(pos + 1, littleEndian);
  if (marker === U32) return view.getUint32(pos + 1, littleEndian);
  const value = loadHalves(view, pos + 1, littleEndian);
  return value >= 0 && value <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
}

function fillOf(hasU32: boolean, signed: boolean, littleEndian: boolean): Fill {
  return (items, view, at, stop) => {
    for (let index = 0; index < items.length; index++) {
      if (at >= stop) return -1;
      let bits = view.getUint8(at++);
      if (bits === U32 && hasU32 && at + 4 <= stop) {
        bits = view.getInt32(at, littleEndian);
        at += 4;
      } else if (bits === U16 && at + 2 <= stop) {
        bits = view.getUint16(at, littleEndian);
        at += 2;
      } else if (bits >= U16) {
        return -1;
      }
      items[index] = signed ? unfold32(bits) : bits;
    }
    return at;
  };
}

function numberAccess(signed: boolean, littleEndian: boolean): NumberAccess {
  if (!signed) {
    return {
      write: (writer, value) => write(writer, value, littleEndian),
      read: (reader) => readSafe(reader, littleEndian),
    };
  }
  return {
    write(writer, value) {
      if (value < LEAST_FOLDABLE) writeBig(writer, foldBig(BigInt(value)), littleEndian);
      else write(writer, foldSafe(value), littleEndian);
    },
    read: (reader) => unfoldSafe(readSafe(reader, littleEndian)),
  };
}

/** Signed integers are folded first. */
function varintLeaf(kind: IntegerKind, littleEndian: boolean): Leaf {
  const size = sizeOfNumber(kind);
  const widest = U16 + Math.log2(size) - 1;
  const signed = kind[0] === 'i';
  const maxSize = (): number => 1 + size;
  if (size <= 4) {
    return {
      varying: {
        forms: formsOf(littleEndian).slice(0, size === 2 ? 2 : 3),
        zigzag: signed,
        fill: fillOf(size === 4, signed, littleEndian),
      },
      write: (writer, value: number) => write(writer, signed ? fold32(value) : value, littleEndian),
      read(reader) {
        const value = read(reader, widest, kind, littleEndian) as number;
        return signed ? unfold32(value) : value;
      },
      maxSize,
    };
  }
  return {
    asNumber: numberAccess(signed, littleEndian),
    write: (writer, value: bigint) => writeBig(writer, signed ? foldBig(value) : value, littleEndian),
    read(reader) {
      const value = BigInt(read(reader, widest, kind, littleEndian));
      return signed ? unfoldBig(value) : value;
    },
    maxSize,
  };
}

/** The integers that are wider than a byte. */
export function varintLeaves(littleEndian: boolean): Record<string, Leaf> {
  const kinds = ['u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'u128', 'i128'] as const;
  return Object.fromEntries(kinds.map((kind) => [kind, varintLeaf(kind, littleEndian)]));
}

/** Lengths as varints of up to 64 bits. */
export function varintLengths(littleEndian: boolean): Lengths {
  return {
    max: Number.POSITIVE_INFINITY,
    usual: formsOf(littleEndian)[0],
    sizeOf,
    store: (view, at, length) => store(view, at, length, littleEndian),
    read: (reader) => nearestNumber(read(reader, U64, 'u64', littleEndian)),
  };
}
