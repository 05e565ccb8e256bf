import { within } from '../errors/fault.js';
import { defineType } from '../layout/define.js';
import { inOrder } from '../layout/in-order.js';
import type { ArrayLayout, ConvertLayout } from '../layout/layout.js';
import { layoutOf } from '../layout/resolve.js';
import { checkCollisions } from '../wire/collisions.js';
import { SET_ENTRY } from '../wire/memory-costs.js';
import type { Reader } from '../wire/reader.js';
import { checkSurrogates, KeyBytes, type Merging, mergingOf } from './distinct-keys.js';
import { costOf } from './memory.js';
import type { Compiler, Node } from './node.js';

/** How the items of a set can merge. */
export function mergingOfItems({ inner }: ConvertLayout): Merging {
  return mergingOf((layoutOf(inner) as ArrayLayout).item, true);
}

/** Gives the function that checks a `Set`, and lists its items in the order of writing. */
export function itemLister(layout: ConvertLayout): (set: unknown) => unknown[] {
  const { to, order } = layout;
  const isText = mergingOfItems(layout) === 'loneSurrogates';
  return (set) => {
    const items = to(set) as unknown[];
    if (order) return inOrder(order, items);
    if (isText) checkSurrogates(items, true);
    return items;
  };
}

/** Makes the `Set` of the items that were read. `onRepeat` may refuse an item that the set has already. */
export function collectItems(reader: Reader, items: unknown[], onRepeat?: (index: number) => void): Set<unknown> {
  const set = new Set<unknown>();
  let index = 0;
  try {
    for (; index < items.length; index++) {
      const { size } = set;
      checkCollisions(set, items[index]);
      if (set.add(items[index]).size > size) reader.spend(SET_ENTRY);
      else onRepeat?.(index);
    }
  } catch (thrown) {
    throw within(thrown, index);
  }
  return set;
}

/** The keys of the innermost set of one type that is being written or read. */
type OpenSet = { keys: KeyBytes | undefined };

/** The same item, which notes where its bytes lie. */
function notingNode(item: Node, open: OpenSet): Node {
  const cost = costOf(item);
  return {
    write(writer, value) {
      const from = writer.pos;
      item.write(writer, value);
      open.keys?.addWritten(writer.view, from, writer.pos);
    },
    read(reader) {
      const from = reader.pos;
      const value = item.read(reader);
      open.keys?.add(from, reader.pos);
      reader.spend(cost);
      return value;
    },
    shape: { kind: 'open', target: item },
  };
}

function notingArray(layout: ArrayLayout, compiler: Compiler, open: OpenSet): Node {
  // The item is compiled within the array, so that the count of the call stack includes the array.
  const compile = (): Node => notingNode(compiler.compile(layout.item), open);
  return compiler.compile(defineType({ ...layout, item: defineType({ kind: 'array', item: layout.item, compile }) }));
}

/** Writes and reads a set. `array` is the node of its items. */
export function setAccess(layout: ConvertLayout, array: Node, compiler: Compiler): Pick<Node, 'write' | 'read'> {
  const itemsOf = itemLister(layout);
  const canMerge = mergingOfItems(layout) === 'possible';
  const open: OpenSet = { keys: undefined };
  const node = canMerge ? notingArray(layoutOf(layout.inner) as ArrayLayout, compiler, open) : array;
  return {
    write(writer, set) {
      const outer = open.keys;
      open.keys = canMerge ? new KeyBytes() : undefined;
      try {
        node.write(writer, itemsOf(set));
      } finally {
        open.keys = outer;
      }
    },
    read(reader) {
      const start = reader.pos;
      const outer = open.keys;
      const keys = canMerge ? new KeyBytes() : undefined;
      open.keys = keys;
      try {
        const items = node.read(reader) as unknown[];
        return collectItems(reader, items, keys && ((index) => keys.expectRepeat(reader.view, index)));
      } catch (thrown) {
        throw within(thrown, undefined, start);
      } finally {
        open.keys = outer;
      }
    },
  };
}
