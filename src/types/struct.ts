import { Fault } from '../errors/fault.js';
import { accessTo, isObject } from '../layout/properties.js';
import { checkHasFields, unfit } from '../layout/scalars.js';
import { type AnyType, defineType, type Infer, invalidType, type NsonType } from '../layout/type.js';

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

/** A Rust struct as a plain object, with its fields in the order of these pairs: `struct([['name', u8], ['2', u8]])`. */
export function struct<const Fields extends Pairs<AnyType>>(
  fields: Fields,
): NsonType<{ [Pair in Fields[number] as Pair[0]]: Infer<Pair[1]> }>;
/**
 * A Rust struct as a plain object, without decorators. It gives the bytes of its decorated twin.
 * JavaScript moves names made of digits to the front of an object, which changes the bytes: give those as pairs.
 */
export function struct<Fields extends Record<string, AnyType>>(
  fields: Fields,
): NsonType<{ -readonly [Name in keyof Fields]: Infer<Fields[Name]> }>;
export function struct(fields: Record<string, AnyType> | Pairs<AnyType>): NsonType<unknown> {
  const pairs = pairsOf(fields);
  if (!pairs) return invalidType(notPairs('struct', 'level: u8'));
  return defineType({
    kind: 'record',
    name: 'struct',
    fields: pairs.map(([name, type]) => ({
      property: name,
      name,
      step: name,
      type,
      access: accessTo(name),
    })),
    check(value) {
      checkHasFields('an object', value);
    },
  });
}

export function wrongLength(expected: number | string, found: number | string, offset?: number): Fault {
  const noun = /\b1$/.test(String(expected)) ? 'item' : 'items';
  return new Fault('INVALID_VALUE', `expected ${expected} ${noun}, found ${found}`, offset);
}

/** A Rust tuple: `tuple(u8, string)` holds a `[number, string]`. */
export function tuple<Members extends AnyType[]>(
  ...members: Members
): NsonType<{ -readonly [Index in keyof Members]: Infer<Members[Index]> }> {
  return defineType({
    kind: 'record',
    name: 'tuple',
    tuple: true,
    fields: members.map((type, index) => ({ property: index, name: String(index), step: index, type })),
    check(value) {
      if (!Array.isArray(value)) throw unfit('an array', value);
      if (value.length !== members.length) throw wrongLength(members.length, value.length);
    },
  });
}
