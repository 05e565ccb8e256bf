import type { Framing } from '../format/contract.js';
import type { MapLayout } from '../layout/layout.js';
import { COLLECTION, OBJECT, POINTER } from '../wire/memory-costs.js';
import type { Member, Node } from './node.js';

// A container spends its own cost as it is read, together with that of the leaves and conversions directly in it.
// The contents of strings and bytes are paid for by the message's length.

/** The cost of the scalar with this name. Small numbers lie within their holder. */
export function scalarCost(name: string): number {
  if (/^(binary|embedded|id)$|Array$/.test(name)) return COLLECTION;
  return /^([ui](8|16|32)|f\d+|bool|unit)$/.test(name) ? 0 : 16;
}

/** What a node leaves to its holder to spend. */
export function costOf({ shape }: Node): number {
  return (shape as { cost?: number }).cost ?? 0;
}

/** A struct with its fields. One that may be missing costs only its place. A tuple keeps its members apart from its head. */
export function structCost(members: readonly Member[], isTuple?: boolean): number {
  return members.reduce(
    (sum, { node, fill, gather }) => sum + POINTER + (gather ? 2 * OBJECT : fill ? 0 : costOf(node)),
    isTuple ? 48 : 24,
  );
}

/** An array without its items. One that has to grow takes room for 17 at once. */
export function arrayCost({ extent }: Framing, isEmpty: boolean): number {
  return isEmpty ? OBJECT : extent === 'count' ? 48 : 176;
}

/** A map without its entries. */
export function mapCost(layout: MapLayout): number {
  return layout.create() instanceof Map ? COLLECTION : 2 * OBJECT;
}
