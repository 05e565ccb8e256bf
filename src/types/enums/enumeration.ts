import { describeChoices } from '../../errors/describe.js';
import { placeFinder } from '../../format/variants.js';
import { unfit } from '../../layout/checks.js';
import { defineType, invalidType } from '../../layout/define.js';
import type { EnumOptions } from '../../layout/enum-options.js';
import { isObject } from '../../layout/properties.js';
import type { NsonType } from '../../layout/type.js';
import type { VariantDraft } from './enum-layout.js';
import { enumLayout } from './enum-layout.js';

/** A TypeScript enum's members. A numeric one also maps each value back to its name, and those are left out. */
function membersOf(members: Record<string, string | number>): [name: string, value: string | number][] {
  return Object.entries(members)
    .filter(([key, value]) => !(typeof members[value] === 'number' && String(members[value]) === key))
    .map(([key, value]) => [typeof value === 'string' ? value : key, value]);
}

/** A Rust enum of unit variants, as one of these names: `enumeration(['On', 'Off'])`. */
export function enumeration<const Name extends string>(names: readonly Name[], options?: EnumOptions): NsonType<Name>;
/**
 * A Rust enum of unit variants, as a TypeScript enum. A string member travels as its value, a numeric one as its name.
 * JavaScript moves names made of digits to the front of an object, which renumbers the variants: give those as an array.
 */
export function enumeration<Members extends Record<string, string | number>>(
  members: Members,
  options?: EnumOptions,
): NsonType<Members[keyof Members]>;
export function enumeration(source: unknown, options?: EnumOptions): NsonType<unknown> {
  let members: [string, string | number][] = [];
  if (Array.isArray(source)) members = source.map((name) => [name, name]);
  else if (isObject(source)) members = membersOf(source as Record<string, string | number>);
  if (members.some(([name, value]) => typeof name !== 'string' || !/^(string|number)$/.test(typeof value))) {
    return invalidType("enumeration takes names or a TypeScript enum, as in enumeration(['On', 'Off'])");
  }
  const keys = members.map(([, value]) => value);
  const placeOf = placeFinder(keys);
  const variants = members.map(
    ([name, value], position): VariantDraft => ({
      name,
      position,
      discriminant: typeof value === 'number' ? value : undefined,
      unwrap: () => null,
      wrap: () => value,
    }),
  );
  const select = (value: unknown): number => {
    const place = placeOf(value);
    if (place === undefined) throw unfit(`one of ${describeChoices(keys as string[])}`, value);
    return place;
  };
  return defineType(enumLayout({ name: 'enumeration', variants, select, identity: { by: 'value', keys } }, options));
}
