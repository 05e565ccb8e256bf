import { describeChoices } from '../../errors/describe.js';
import { placeFinder } from '../../format/variants.js';
import { unfit } from '../../layout/checks.js';
import { defineType, invalidType } from '../../layout/define.js';
import type { EnumOptions } from '../../layout/enum-options.js';
import { isObject } from '../../layout/properties.js';
import type { NsonType } from '../../layout/type.js';
import { mayBeReordered } from '../pairs.js';
import type { VariantDraft } from './enum-layout.js';
import { enumLayout } from './enum-layout.js';

/** A TypeScript enum's keys. A numeric one also maps each value back to its name, and those are left out. */
function keysOf(members: Record<string, string | number>): string[] {
  const isReverse = (key: string): boolean =>
    typeof members[members[key]] === 'number' && String(members[members[key]]) === key;
  return Object.keys(members).filter((key) => !isReverse(key));
}

/** A Rust enum of unit variants, as one of these names: `enumeration(['On', 'Off'])`. */
export function enumeration<const Name extends string>(names: readonly Name[], options?: EnumOptions): NsonType<Name>;
/** A Rust enum of unit variants, as a TypeScript enum. A string member travels as its value, a numeric one as its name. */
export function enumeration<Members extends Record<string, string | number>>(
  members: Members,
  options?: EnumOptions,
): NsonType<Members[keyof Members]>;
export function enumeration(source: unknown, options?: EnumOptions): NsonType<unknown> {
  const object = (isObject(source) ? source : {}) as Record<string, string | number>;
  const declared = keysOf(object);
  const members: [string, string | number][] = Array.isArray(source)
    ? source.map((name) => [name, name])
    : declared.map((key) => [typeof object[key] === 'string' ? object[key] : key, object[key]]);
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
  const isReordered = mayBeReordered(source, declared);
  return defineType(
    enumLayout({ name: 'enumeration', variants, select, identity: { by: 'value', keys }, isReordered }, options),
  );
}
