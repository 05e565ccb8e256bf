import { within } from '../errors/fault.js';
import type { Width } from '../format/contract.js';
import { sizeOfWidth } from '../format/width.js';
import { loadNumber, VIEW_KINDS, type ViewKind } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';
import type { LeafShape, Node } from './node.js';

type Check = LeafShape['check'];

// A float that passes through a closure is boxed. These loops see nothing else, so they keep floats and their arrays
// unboxed. A loop that reads stops at the first item with another tag, and leaves the rest to the item's node.

/** Room for all items must be reserved. `check` decides on each item that does not surely fit. */
function writeFloats(writer: Writer, width: Width, items: unknown[], count: number, check: Check): void {
  const { tag = -1, littleEndian } = width;
  const size = sizeOfWidth(width);
  const isDouble = width.kind === 'f64';
  const { view } = writer;
  let { pos } = writer;
  let index = 0;
  try {
    for (; index < count; index++, pos += size) {
      const value = items[index] as number;
      if (typeof value !== 'number' || !(isDouble || Math.abs(value) < 3e38)) check(value);
      if (tag >= 0) view.setUint8(pos, tag);
      if (isDouble) view.setFloat64(pos + size - 8, value, littleEndian);
      else view.setFloat32(pos + size - 4, value, littleEndian);
    }
  } catch (thrown) {
    throw within(thrown, index);
  }
  writer.pos = pos;
}

/** Reads at most `max` items that end by `stop`. */
function readFloats(reader: Reader, width: Width, stop: number, max: number): number[] {
  const { tag = -1, littleEndian } = width;
  const size = sizeOfWidth(width);
  const isDouble = width.kind === 'f64';
  const { view } = reader;
  let { pos } = reader;
  const count = Math.max(0, Math.min(max, Math.floor((stop - pos) / size))) | 0;
  const items = new Array<number>(count);
  let index = 0;
  if (isDouble && tag < 0) for (; index < count; index++, pos += 8) items[index] = view.getFloat64(pos, littleEndian);
  for (; index < count && (tag < 0 || view.getUint8(pos) === tag); index++, pos += size) {
    items[index] = isDouble
      ? view.getFloat64(pos + size - 8, littleEndian)
      : view.getFloat32(pos + size - 4, littleEndian);
  }
  if (index < count) items.length = index;
  reader.pos = pos;
  return items;
}

/** As `writeFloats`, for integers of up to 32 bits. */
function writeIntegers(writer: Writer, width: Width, items: unknown[], count: number, check: Check): void {
  const { tag = -1, littleEndian, kind } = width;
  const size = sizeOfWidth(width);
  const bytes = tag < 0 ? size : size - 1;
  const isSigned = kind[0] === 'i';
  const spare = 32 - 8 * bytes;
  const { view } = writer;
  let { pos } = writer;
  let index = 0;
  try {
    for (; index < count; index++, pos += size) {
      const value = items[index] as number;
      if (typeof value !== 'number' || (isSigned ? (value << spare) >> spare : (value << spare) >>> spare) !== value)
        check(value);
      if (tag >= 0) view.setUint8(pos, tag);
      if (bytes === 4) view.setInt32(pos + size - 4, value, littleEndian);
      else if (bytes === 2) view.setInt16(pos + size - 2, value, littleEndian);
      else view.setInt8(pos + size - 1, value);
    }
  } catch (thrown) {
    throw within(thrown, index);
  }
  writer.pos = pos;
}

/** As `readFloats`. A loop of their own keeps small integers from becoming floats. */
function readIntegers(reader: Reader, width: Width, stop: number, max: number): number[] {
  const { tag = -1, littleEndian } = width;
  const size = sizeOfWidth(width);
  const kind = VIEW_KINDS.indexOf(width.kind as ViewKind);
  const tagSize = tag < 0 ? 0 : 1;
  const { view } = reader;
  let { pos } = reader;
  const count = Math.max(0, Math.min(max, Math.floor((stop - pos) / size))) | 0;
  const items = new Array<number>(count);
  let index = 0;
  for (; index < count && (tag < 0 || view.getUint8(pos) === tag); index++, pos += size)
    items[index] = loadNumber(view, pos + tagSize, kind, littleEndian) as number;
  if (index < count) items.length = index;
  reader.pos = pos;
  return items;
}

/** The loops for the items of an array. */
export interface NumberRun {
  readonly width: Width;
  readonly check: Check;
  readonly write: typeof writeFloats;
  readonly read: typeof readFloats;
}

/** Those for this item, if it is a number of fixed width and no bigint. */
export function numberRunOf({ shape }: Node): NumberRun | undefined {
  if (shape.kind !== 'leaf') return undefined;
  const { name, check, leaf } = shape;
  const { width } = leaf;
  if (width?.kind !== name) return undefined;
  if (width.kind[0] === 'f') return { width, check, write: writeFloats, read: readFloats };
  return /8|16|32/.test(width.kind) ? { width, check, write: writeIntegers, read: readIntegers } : undefined;
}
