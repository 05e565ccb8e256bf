import { isObject } from '../layout/properties.js';

/** Names with their members, in an order that JavaScript leaves alone. */
export type Pairs<Member> = readonly (readonly [name: string, member: Member])[];

/** The entries of an object, or the pairs in its place. `undefined` for anything else, and where a name repeats. */
export function pairsOf<Member>(members: Record<string, Member> | Pairs<Member>): Pairs<Member> | undefined {
  if (!Array.isArray(members)) return isObject(members) ? Object.entries(members as Record<string, Member>) : undefined;
  const pairs = members.filter((pair) => Array.isArray(pair) && pair.length === 2 && typeof pair[0] === 'string');
  return new Map(pairs).size === members.length ? pairs : undefined;
}

/** The mistake for which `pairsOf` gives nothing. */
export function notPairs(name: string, example: string): string {
  return `${name} takes an object of types, as in ${name}({ ${example} }), or [name, type] pairs with no name twice`;
}

/** Whether the order of the source may be lost: JavaScript lists an object's integer keys first, in rising order. */
export function mayBeReordered(members: unknown, names: readonly string[] = Object.keys(members as object)): boolean {
  const [first, second] = names;
  return !Array.isArray(members) && second !== undefined && String(Number(first) >>> 0) === first;
}
