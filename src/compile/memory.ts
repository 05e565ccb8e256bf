import type { Framing } from '../format/contract.js';
import { mayBeIndex } from '../layout/properties.js';
import { COLLECTION, OBJECT, POINTER } from '../wire/memory-costs.js';
import type { Member, Node } from './node.js';

// A container spends its own cost as it is read, together with that of the leaves and conversions directly in it.
// The contents of strings and bytes are paid for by the message's length.

/** The cost of the scalar with this name. Small integers lie within their holder, and other numbers in a box of their own. */
export function scalarCost(name: string): number {
  if (/^(binary|embedded|id)$|Array$/.test(name)) return COLLECTION;
  // Most values of u32 are small.
  return /^([ui](8|16)|i32|bool|unit)$/.test(name) ? 0 : name === 'u32' ? 8 : 16;
}

/** What a node leaves to its holder to spend. */
export function costOf({ shape }: Node): number {
  return (shape as { cost?: number }).cost ?? 0;
}

/**
 * A struct with its fields. One that may be missing costs only its place. A tuple keeps its members apart from its head, and so does
 * an object its indexes.
 */
export function structCost(members: readonly Member[], isTuple?: boolean): number {
  const hasIndex = members.some(({ field }) => mayBeIndex(String(field.property)));
  return members.reduce(
    (sum, { node, fill, gather }) => sum + POINTER + (gather ? 2 * OBJECT : fill ? 0 : costOf(node)),
    isTuple ? 48 : hasIndex ? COLLECTION : 24,
  );
}

/** An item of an array. Numbers of a fixed width are read in one run, and need no boxes. */
export function costOfItem(item: Node, { extent }: Framing): number {
  const { shape } = item;
  const isRun = extent !== 'terminator' && shape.kind === 'leaf' && shape.leaf.width && /32|f64/.test(shape.name);
  return POINTER + (isRun ? 0 : costOf(item));
}

/** An array without its items. One that has to grow takes room for 17 at once. */
export function arrayCost({ extent }: Framing, isEmpty: boolean): number {
  return isEmpty ? OBJECT : extent === 'count' ? 48 : 176;
}
