import { describe, describeChoices } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import type { EnumLayout, VariantLayout } from '../layout/layout.js';

/** The fault for a name or a number that no variant has. */
export function unknownVariant(found: unknown, known: readonly string[], offset?: number): Fault {
  const reason = `expected one of the variants ${describeChoices(known)}, found ${describe(found)}`;
  return new Fault('UNKNOWN_VARIANT', `${reason}; check that both sides declare the same ones`, offset);
}

/** The names that a variant is read under. */
export function namesOf({ name, aliases = [] }: VariantLayout): string[] {
  return [name, ...aliases];
}

/** Gives the place of the variant that has a name or an alias, if one does. */
export function nameFinder({ variants }: Pick<EnumLayout, 'variants'>): (name: unknown) => number | undefined {
  const placeOf = placeFinder(variants.map(({ name }) => name));
  const byAlias = new Map<unknown, number>(
    variants.flatMap(({ aliases = [] }, place) => aliases.map((alias) => [alias, place] as const)),
  );
  return (name) => placeOf(name) ?? byAlias.get(name);
}

/** Up to so many variants, comparing with each is faster than a look-up. */
export const FEW_VARIANTS = 8;

/** Gives the place of a key among `keys`, if it is one of them. */
export function placeFinder(keys: readonly unknown[]): (key: unknown) => number | undefined {
  const places = new Map(keys.map((key, index) => [key, index]));
  const compared = keys.length > FEW_VARIANTS ? 0 : keys.length;
  return (key) => {
    for (let index = 0; index < compared; index++) if (keys[index] === key) return index;
    return places.get(key);
  };
}

/** Gives the place of the variant with a number, which began at `offset`. `numbers` has one for each variant. */
export function numberFinder(
  { variants, other }: EnumLayout,
  numbers: readonly unknown[],
): (number: unknown, offset: number) => number {
  const placeOf = placeFinder(numbers);
  const known = variants.map(({ name }, index) => `${numbers[index]}: ${name}`);
  return (number, offset) => {
    const place = typeof number === 'number' && numbers[number] === number ? number : (placeOf(number) ?? other);
    if (place === undefined) throw unknownVariant(number, known, offset);
    return place;
  };
}
