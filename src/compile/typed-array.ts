import type { Leaf, Width } from '../format/contract.js';
import { POINTER } from '../wire/memory-costs.js';
import { arrayCost, costOf } from './memory.js';
import type { ArrayShape, LeafShape, Read } from './node.js';

type Elements = { readonly length: number; [index: number]: number | bigint };

/** Fills `items` from the bytes between `at` and `stop`. Returns where they end, or -1 if one is not as usual. */
type Fill = (items: Elements, view: DataView, at: number, stop: number, tag: number) => number;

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

/** For integers that are a byte of their own when small, and else 16 or 32 bits behind a tag. */
function varyingFill({ forms, zigzag }: NonNullable<Leaf['varying']>): Fill {
  const [{ below, littleEndian }] = forms;
  const [tag16, tag32] = ['u16', 'u32'].map((kind) => forms.find((form) => form.kind === kind)?.tag ?? -1);
  return (items, view, at, stop) => {
    for (let index = 0; index < items.length; index++) {
      if (at >= stop) return -1;
      let bits = view.getUint8(at++);
      if (bits === tag32 && at + 4 <= stop) {
        bits = view.getInt32(at, littleEndian);
        at += 4;
      } else if (bits === tag16 && at + 2 <= stop) {
        bits = view.getUint16(at, littleEndian);
        at += 2;
      } else if (bits >= below) {
        return -1;
      }
      items[index] = zigzag ? (bits >>> 1) ^ -(bits & 1) : bits;
    }
    return at;
  };
}

function taggedFill({ kind, tag, littleEndian }: Width): Fill | undefined {
  return tag !== undefined && littleEndian ? (TAGGED_FILLS[kind] ?? TAGGED_FILLS[kind.slice(1)]) : undefined;
}

/**
 * Reads numbers straight into a typed array, where the framing tells how many they are. `otherwise` reads item by
 * item: an array with other widths in it, or one that breaks a rule or a limit.
 */
export function typedArrayReader(Class: new (length: number) => Elements, array: ArrayShape, otherwise: Read): Read {
  const { item, itemSize, framing } = array;
  const { width, varying } = (item.shape as LeafShape).leaf;
  const isCounted = framing.extent === 'count';
  const fill = isCounted ? varying && varyingFill(varying) : framing.extent === 'size' && width && taggedFill(width);
  if (!fill) return otherwise;
  const tag = width?.tag ?? -1;
  const itemCost = POINTER + costOf(item);
  return (reader) => {
    const bookmark = reader.bookmark();
    reader.descend();
    const extent = framing.enter(reader);
    const { view, pos } = reader;
    const stop = isCounted ? reader.end : extent;
    const count = isCounted ? extent : (stop - pos) / itemSize;
    const cost = count * itemCost + arrayCost(framing, count === 0);
    // The bytes that are really there bound the room that is made.
    if (count === count >>> 0 && count <= stop - pos && reader.memory + cost <= reader.allowed) {
      const items = new Class(count);
      reader.pos = fill(items, view, pos, stop, tag);
      if (reader.pos >= 0) {
        framing.leave(reader, extent);
        reader.ascend();
        reader.spend(cost);
        return items;
      }
    }
    reader.returnTo(bookmark);
    return otherwise(reader);
  };
}
