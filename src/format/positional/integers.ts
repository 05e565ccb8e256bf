import { loadHalves, storeHalves } from '../../wire/halves.js';
import { VIEW_KINDS } from '../../wire/numbers.js';
import type { Leaf, NumberAccess } from '../contract.js';
import { numberLeafOf } from '../width.js';

/** Reads 128 bits as an unsigned integer. */
export function load128(view: DataView, at: number, littleEndian: boolean): bigint {
  const low = view.getBigUint64(littleEndian ? at : at + 8, littleEndian);
  return (view.getBigUint64(littleEndian ? at + 8 : at, littleEndian) << 64n) | low;
}

/** Writes 128 bits, a negative integer in two's complement. */
export function store128(view: DataView, at: number, value: bigint, littleEndian: boolean): void {
  view.setBigUint64(littleEndian ? at : at + 8, value, littleEndian);
  view.setBigUint64(littleEndian ? at + 8 : at, value >> 64n, littleEndian);
}

/** In a safe integer, the upper 64 bits only repeat the sign. */
function numberAccess128(littleEndian: boolean): NumberAccess {
  const [low, high] = littleEndian ? [0, 8] : [8, 0];
  return {
    write(writer, value) {
      writer.reserve(16);
      storeHalves(writer.view, writer.pos + low, value, littleEndian);
      storeHalves(writer.view, writer.pos + high, value < 0 ? -1 : 0, littleEndian);
      writer.pos += 16;
    },
    read(reader) {
      const { view, pos } = reader;
      if (16 > reader.end - pos) return Number.NaN;
      reader.pos = pos + 16;
      const value = loadHalves(view, pos + low, littleEndian);
      return loadHalves(view, pos + high, littleEndian) === (value < 0 ? -1 : 0) ? value : Number.NaN;
    },
  };
}

function leaf128(signed: boolean, littleEndian: boolean): Leaf<bigint> {
  return {
    asNumber: numberAccess128(littleEndian),
    write(writer, value) {
      writer.reserve(16);
      store128(writer.view, writer.pos, value, littleEndian);
      writer.pos += 16;
    },
    read(reader) {
      const bits = load128(reader.view, reader.take(16), littleEndian);
      return signed ? BigInt.asIntN(128, bits) : bits;
    },
    maxSize: () => 16,
  };
}

/** Every number at its full width, and the bool. */
export function fullWidthLeaves(littleEndian: boolean): Record<string, Leaf> {
  return {
    ...Object.fromEntries([...VIEW_KINDS, 'bool' as const].map((kind) => [kind, numberLeafOf({ kind, littleEndian })])),
    u128: leaf128(false, littleEndian),
    i128: leaf128(true, littleEndian),
  };
}
