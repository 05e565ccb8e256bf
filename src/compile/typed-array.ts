import type { Elements, Fill, Width } from '../format/contract.js';
import { wrongLength } from '../layout/checks.js';
import { type Block, type BlockClass, blockFrom, writeBlock } from '../wire/blocks.js';
import { arrayCost, costOfItem } from './memory.js';
import type { ArrayShape, LeafShape, Node, Read } from './node.js';

// For little-endian numbers, each behind a tag. One loop for each width keeps each fast, since it sees few classes.
// A typed array gives the bits their own sign.
const TAGGED_FILLS: Record<string, Fill> = {
  8(items, view, at, stop, tag) {
    for (let index = 0; at < stop && view.getUint8(at) === tag; at += 2) items[index++] = view.getUint8(at + 1);
    return at === stop ? at : -1;
  },
  16(items, view, at, stop, tag) {
    for (let index = 0; at < stop && view.getUint8(at) === tag; at += 3) items[index++] = view.getInt16(at + 1, true);
    return at === stop ? at : -1;
  },
  32(items, view, at, stop, tag) {
    for (let index = 0; at < stop && view.getUint8(at) === tag; at += 5) items[index++] = view.getInt32(at + 1, true);
    return at === stop ? at : -1;
  },
  64(items, view, at, stop, tag) {
    for (let index = 0; at < stop && view.getUint8(at) === tag; at += 9)
      items[index++] = view.getBigInt64(at + 1, true);
    return at === stop ? at : -1;
  },
  f32(items, view, at, stop, tag) {
    for (let index = 0; at < stop && view.getUint8(at) === tag; at += 5) items[index++] = view.getFloat32(at + 1, true);
    return at === stop ? at : -1;
  },
  f64(items, view, at, stop, tag) {
    for (let index = 0; at < stop && view.getUint8(at) === tag; at += 9) items[index++] = view.getFloat64(at + 1, true);
    return at === stop ? at : -1;
  },
};

function taggedFill({ kind, tag, littleEndian }: Width): Fill | undefined {
  return tag !== undefined && littleEndian ? (TAGGED_FILLS[kind] ?? TAGGED_FILLS[kind.slice(1)]) : undefined;
}

/**
 * Reads numbers straight into a typed array, where the framing tells how many they are. `otherwise` reads item by
 * item: an array with other widths in it, or one that breaks a rule or a limit.
 */
export function typedArrayReader(Class: new (length: number) => Elements, array: ArrayShape, otherwise: Read): Read {
  const { item, itemSize, framing, min, max } = array;
  const { width, varying } = (item.shape as LeafShape).leaf;
  const isCounted = framing.extent === 'count';
  const fill = isCounted ? varying?.fill : framing.extent === 'size' && width && taggedFill(width);
  if (!fill) return otherwise;
  const tag = width?.tag ?? -1;
  const itemCost = costOfItem(item, framing);
  return (reader) => {
    const bookmark = reader.bookmark();
    reader.descend();
    const extent = framing.enter(reader);
    const { view, pos } = reader;
    const stop = isCounted ? reader.end : extent;
    const count = isCounted ? extent : (stop - pos) / itemSize;
    const cost = count * itemCost + arrayCost(framing, count === 0);
    // The bytes that are really there bound the room that is made.
    if (
      count === count >>> 0 &&
      count >= min &&
      count <= Math.min(max, stop - pos) &&
      reader.memory + cost <= reader.limit
    ) {
      const items = new Class(count);
      reader.pos = fill(items, view, pos, stop, tag);
      if (reader.pos >= 0) {
        framing.leave(reader, extent);
        reader.ascend();
        reader.spendOffHeap(cost);
        return items;
      }
    }
    reader.returnTo(bookmark);
    return otherwise(reader);
  };
}

/** Moves a typed array in one copy, where its items lie side by side at their full width. */
export function blockAccess(
  Class: BlockClass,
  array: ArrayShape,
  checked: (value: unknown) => unknown,
): Pick<Node, 'write' | 'read'> | undefined {
  const { item, itemSize, framing, max, check } = array;
  const { width } = (item.shape as LeafShape).leaf;
  if (!width || width.tag !== undefined || framing.extent !== 'count') return undefined;
  const { littleEndian } = width;
  // Asking a short array for its buffer costs more than the copy does.
  const isBytes = Class === (Uint8Array as unknown);
  return {
    write(writer, value) {
      const block = checked(value) as Block;
      check(block);
      writer.descend();
      const token = framing.open(writer, block.length);
      if (isBytes) writer.raw(block as Uint8Array);
      else writeBlock(writer, block, littleEndian);
      framing.close(writer, token);
      writer.ascend();
    },
    read(reader) {
      const start = reader.pos;
      reader.descend();
      const count = framing.enter(reader);
      reader.ascend();
      if (count > max) throw wrongLength(`at most ${max}`, count, start);
      const bytes = reader.bytes.slice(reader.take(count * itemSize), reader.pos);
      framing.leave(reader, count);
      return isBytes ? bytes : blockFrom(bytes, Class, littleEndian);
    },
  };
}
