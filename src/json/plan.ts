import { closures, nodeFor } from '../compile/cache.js';
import { costOf } from '../compile/memory.js';
import type { Node, Shape } from '../compile/node.js';
import type { KeyedFormat } from '../format/contract.js';
import { nson } from '../formats/nson/index.js';
import type { AnyType } from '../layout/type.js';

/** What JSON can carry: all that NSON can, with 128-bit integers and keys of any type. Nothing is written in it. */
const ABILITIES: KeyedFormat = {
  ...nson,
  name: 'JSON',
  traits: { ...nson.traits, isJson: true },
  refuses: undefined,
  leaves: { ...nson.leaves, u128: nson.leaves.u64, i128: nson.leaves.i64 },
  keys: undefined,
};

/** Compiles a type with the wire formats' compiler. Throws the fault that lists its mistakes. */
export function nodeOf(type: AnyType): Node {
  return nodeFor(type, ABILITIES, closures);
}

/** What that compiler works out about a type. */
export function planOf<Plan extends Shape>(type: AnyType): Plan {
  return nodeOf(type).shape as Plan;
}

/** The memory that the holder of such a value spends for it. */
export function costOfType(type: AnyType): number {
  return costOf(nodeFor(type, ABILITIES, closures));
}
