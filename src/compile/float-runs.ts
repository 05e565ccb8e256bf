import type { Width } from '../format/contract.js';
import { sizeOfWidth } from '../format/width.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';

// A float that passes through a closure is boxed. These loops see nothing else, so they keep floats and their arrays
// unboxed. Each stops at the first item that is not as usual, and leaves the rest to the item's node.

/** Room for all items must be reserved. Returns the number that it wrote. */
export function writeFloats(writer: Writer, width: Width, items: unknown[], count: number): number {
  const { tag = -1, littleEndian } = width;
  const size = sizeOfWidth(width);
  const isDouble = width.kind === 'f64';
  const { view } = writer;
  let { pos } = writer;
  let index = 0;
  for (; index < count; index++, pos += size) {
    const value = items[index];
    if (typeof value !== 'number' || !(isDouble || Math.abs(value) < 3e38)) break;
    if (tag >= 0) view.setUint8(pos, tag);
    if (isDouble) view.setFloat64(pos + size - 8, value, littleEndian);
    else view.setFloat32(pos + size - 4, value, littleEndian);
  }
  writer.pos = pos;
  return index;
}

/** Reads at most `max` items that end by `stop`. */
export function readFloats(reader: Reader, width: Width, stop: number, max: number): number[] {
  const { tag = -1, littleEndian } = width;
  const size = sizeOfWidth(width);
  const isDouble = width.kind === 'f64';
  const { view } = reader;
  let { pos } = reader;
  const count = Math.max(0, Math.min(max, Math.floor((stop - pos) / size)));
  const items = new Array<number>(count);
  let index = 0;
  for (; index < count && (tag < 0 || view.getUint8(pos) === tag); index++, pos += size) {
    items[index] = isDouble
      ? view.getFloat64(pos + size - 8, littleEndian)
      : view.getFloat32(pos + size - 4, littleEndian);
  }
  if (index < count) items.length = index;
  reader.pos = pos;
  return items;
}
