import { within } from '../errors/fault.js';
import { defineType } from '../layout/define.js';
import { inOrder } from '../layout/in-order.js';
import type { ArrayLayout, ConvertLayout } from '../layout/layout.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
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

/** Writes and reads the items of a set as an array, and notes the bytes of each item in `keys`. */
class NotingArray {
  /** Those of the innermost set of this type that is open. */
  private keys: KeyBytes | undefined = undefined;
  readonly node: Node;

  constructor(layout: ArrayLayout, compiler: Compiler) {
    const item = compiler.compile(layout.item);
    const cost = costOf(item);
    const noting: Node = {
      write: (writer, value) => {
        const from = writer.pos;
        item.write(writer, value);
        this.keys?.addWritten(writer.view, from, writer.pos);
      },
      read: (reader) => {
        const from = reader.pos;
        const value = item.read(reader);
        this.keys?.add(from, reader.pos);
        reader.spend(cost);
        return value;
      },
      shape: { kind: 'open', target: item },
    };
    const type: AnyType = defineType({ kind: 'array', item: layout.item, compile: () => noting });
    this.node = compiler.compile(defineType({ ...layout, item: type }));
  }

  /** Runs `action` for one set. */
  open<T>(action: (keys: KeyBytes) => T): T {
    const outer = this.keys;
    this.keys = new KeyBytes();
    try {
      return action(this.keys);
    } finally {
      this.keys = outer;
    }
  }
}

/** Writes and reads a set. `array` is the node of its items. */
export function setAccess(layout: ConvertLayout, array: Node, compiler: Compiler): Pick<Node, 'write' | 'read'> {
  const itemsOf = itemLister(layout);
  const noting =
    mergingOfItems(layout) === 'possible' && new NotingArray(layoutOf(layout.inner) as ArrayLayout, compiler);
  const node = noting ? noting.node : array;
  function read(reader: Reader, keys?: KeyBytes): Set<unknown> {
    const start = reader.pos;
    const items = node.read(reader) as unknown[];
    try {
      return collectItems(reader, items, keys && ((index) => keys.expectRepeat(reader.view, index)));
    } catch (thrown) {
      throw within(thrown, undefined, start);
    }
  }
  if (!noting) return { write: (writer, set) => node.write(writer, itemsOf(set)), read: (reader) => read(reader) };
  return {
    write: (writer, set) => noting.open(() => node.write(writer, itemsOf(set))),
    read: (reader) => noting.open((keys) => read(reader, keys)),
  };
}
