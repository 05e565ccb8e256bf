import { leb128Code } from '../../codegen/leb128.js';
import type { Fill, Leaf, NumberAccess, Prefix } from '../../format/contract.js';
import type { Lengths } from '../../format/positional/lengths.js';
import {
  maxLeb128Size,
  readBigLeb128,
  readLeb128,
  readSafeLeb128,
  sizeOfLeb128,
  storeLeb128,
  writeBigLeb128,
  writeLeb128,
} from '../../wire/leb128.js';
import { type IntegerKind, nearestNumber, sizeOfNumber } from '../../wire/numbers.js';
import { fold32, foldBig, foldSafe, LEAST_FOLDABLE, unfold32, unfoldBig, unfoldSafe } from '../../wire/zigzag.js';

const ONE_BYTE: Prefix = { kind: 'u8', littleEndian: true, bias: 0, below: 0x80 };

function fillOf(bits: number, signed: boolean): Fill {
  const lastShift = 7 * (maxLeb128Size(bits) - 1);
  const lastByte = 2 ** (bits - lastShift) - 1;
  return (items, view, at, stop) => {
    for (let index = 0; index < items.length; index++) {
      if (at >= stop) return -1;
      let byte = view.getUint8(at++);
      let folded = byte & 0x7f;
      for (let shift = 7; byte >= 0x80; shift += 7) {
        if (at >= stop) return -1;
        byte = view.getUint8(at++);
        if (shift === lastShift && byte > lastByte) return -1;
        folded |= (byte & 0x7f) << shift;
      }
      items[index] = signed ? unfold32(folded) : folded;
    }
    return at;
  };
}

const unsignedAccess: NumberAccess = { write: writeLeb128, read: readSafeLeb128 };

const signedAccess: NumberAccess = {
  write(writer, value) {
    if (value < LEAST_FOLDABLE) writeBigLeb128(writer, foldBig(BigInt(value)));
    else writeLeb128(writer, foldSafe(value));
  },
  read: (reader) => unfoldSafe(readSafeLeb128(reader)),
};

function varintLeaf(kind: IntegerKind): Leaf {
  const bits = 8 * sizeOfNumber(kind);
  const signed = kind[0] === 'i';
  const maxSize = (): number => maxLeb128Size(bits);
  if (bits <= 32) {
    return {
      varying: { code: leb128Code(bits), zigzag: signed, fill: fillOf(bits, signed) },
      write: signed ? (writer, value: number) => writeLeb128(writer, fold32(value)) : writeLeb128,
      read: signed ? (reader) => unfold32(readLeb128(reader, bits, kind)) : (reader) => readLeb128(reader, bits),
      maxSize,
    };
  }
  return {
    asNumber: signed ? signedAccess : unsignedAccess,
    write: signed ? (writer, value: bigint) => writeBigLeb128(writer, foldBig(value)) : writeBigLeb128,
    read: signed ? (reader) => unfoldBig(readBigLeb128(reader, bits, kind)) : (reader) => readBigLeb128(reader, bits),
    maxSize,
  };
}

/** The integers that are wider than a byte: LEB128, after zigzag for those with a sign. */
export function varintLeaves(): Record<string, Leaf> {
  const kinds = [16, 32, 64, 128].flatMap((bits) => [`u${bits}`, `i${bits}`] as IntegerKind[]);
  return Object.fromEntries(kinds.map((kind) => [kind, varintLeaf(kind)]));
}

/** Lengths as a `usize` of 64 bits. */
export const varintLengths: Lengths = {
  max: Number.POSITIVE_INFINITY,
  usual: ONE_BYTE,
  sizeOf: sizeOfLeb128,
  store: storeLeb128,
  read(reader) {
    if (reader.peekByte() < ONE_BYTE.below) return reader.bytes[reader.pos++];
    const length = readSafeLeb128(reader);
    return length >= 0 ? length : nearestNumber(readBigLeb128(reader, 64));
  },
};
