import { describe, describeChoices } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import type { EnumLayout } from '../layout/layout.js';

/** The fault for a name or a number that no variant has. */
export function unknownVariant(found: unknown, known: readonly string[], offset?: number): Fault {
  const reason = `expected one of the variants ${describeChoices(known)}, found ${describe(found)}`;
  return new Fault('UNKNOWN_VARIANT', `${reason}; check that both sides declare the same ones`, offset);
}

/** Gives the place of the variant with a number, which began at `offset`. `numbers` has one for each variant. */
export function numberFinder(
  { variants }: EnumLayout,
  numbers: readonly unknown[],
): (number: unknown, offset: number) => number {
  const places = new Map(numbers.map((number, index) => [number, index]));
  const known = variants.map(({ name }, index) => `${numbers[index]}: ${name}`);
  return (number, offset) => {
    const place = places.get(number);
    if (place === undefined) throw unknownVariant(number, known, offset);
    return place;
  };
}
