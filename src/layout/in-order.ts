import type { MapLayout, Order } from './layout.js';

/** The items as they are written. `keys` has one for each. */
export function inOrder<Item>(order: Order, items: Item[], keys: readonly unknown[] = items): Item[] {
  return order(keys)?.map((place) => items[place]) ?? items;
}

/** A map's entries as they are written. */
export function entriesInOrder<Entry extends readonly unknown[]>({ order }: MapLayout, entries: Entry[]): Entry[] {
  const keys = order && entries.map(([key]) => key);
  return order ? inOrder(order, entries, keys) : entries;
}
