import { describe, describeChoices } from '../../errors/describe.js';
import { declarationOf, isDecorated } from '../../layout/declaration.js';
import type { Layout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import { isThunk } from '../../layout/resolve.js';
import { unfit } from '../../layout/scalars.js';
import { type AnyType, type Class, defineType, type Infer, invalidType, type NsonType } from '../../layout/type.js';
import { notPairs, type Pairs, pairsOf } from '../struct.js';
import { type EnumOptions, enumLayout, type VariantDraft } from './enum-layout.js';
import { classVariant, selectByClass } from './subclasses.js';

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
  const places = new Map<unknown, number>(members.map(([, value], index) => [value, index]));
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
    const place = places.get(value);
    if (place === undefined) throw unfit(`one of ${describeChoices([...places.keys()] as string[])}`, value);
    return place;
  };
  return defineType(enumLayout({ name: 'enumeration', variants, select }, options));
}

type VariantValue<Members> = {
  [Tag in keyof Members & string]: Members[Tag] extends null ? { tag: Tag } : { tag: Tag; value: Infer<Members[Tag]> };
}[keyof Members & string];

/** A Rust enum with data, as `{ tag, value }`, in the order of these pairs: `variant([['Ok', null], ['404', u8]])`. */
export function variant<const Members extends Pairs<AnyType | null>>(
  members: Members,
  options?: EnumOptions,
): NsonType<VariantValue<{ [Pair in Members[number] as Pair[0]]: Pair[1] }>>;
/**
 * A Rust enum with data, as `{ tag, value }`: `variant({ Stop: null, Level: u8 })`.
 * JavaScript moves names made of digits to the front of an object, which renumbers the variants: give those as pairs.
 */
export function variant<Members extends Record<string, AnyType | null>>(
  members: Members,
  options?: EnumOptions,
): NsonType<VariantValue<Members>>;
export function variant(
  members: Record<string, AnyType | null> | Pairs<AnyType | null>,
  options?: EnumOptions,
): NsonType<unknown> {
  const pairs = pairsOf(members);
  if (!pairs) return invalidType(notPairs('variant', 'Stop: null, Level: u8'));
  const variants = pairs.map(
    ([tag, payload], position): VariantDraft => ({
      name: tag,
      position,
      // An import that has not loaded yet is `undefined`, and must not pass for a unit variant.
      payload: payload === null ? undefined : () => payload as NsonType<unknown>,
      step: 'value',
      unwrap: ({ value }: { value: unknown }) => value,
      wrap: payload === null ? () => ({ tag }) : (value) => ({ tag, value }),
    }),
  );
  const places = new Map<unknown, number>(variants.map(({ name }, index) => [name, index]));
  const select = (value: { tag?: unknown } | undefined): number => {
    const place = places.get(value?.tag);
    if (place !== undefined) return place;
    throw unfit(`an object whose tag is one of ${describeChoices(pairs.map(([tag]) => tag))}`, value?.tag ?? value);
  };
  return defineType(enumLayout({ name: 'variant', variants, select }, options));
}

function memberMistake(Member: unknown, earlier: readonly unknown[]): string | undefined {
  if (!isDecorated(Member)) return 'is not a decorated class; for other types use variant({ ... })';
  if (declarationOf(Member)?.variant) return 'carries a tag already; use its base class as the type';
  return earlier.includes(Member) ? 'repeats a class; give each variant its own' : undefined;
}

function unionLayout(pairs: Pairs<unknown> | undefined, options: EnumOptions | undefined): Layout {
  if (!pairs) return { kind: 'invalid', reason: notPairs('union', 'Circle, Square') };
  const classes: Class[] = [];
  const variants: VariantDraft[] = [];
  const mistakes: string[] = [];
  for (const [name, member] of pairs) {
    const Member = (isThunk(member) ? member() : member) as Class;
    const mistake = memberMistake(Member, classes);
    if (mistake) {
      mistakes.push(`${describe(name)} ${mistake}`);
      continue;
    }
    variants.push(classVariant(Member, name, classes.length));
    classes.push(Member);
  }
  const select = selectByClass(classes, 'add its class to the union');
  return enumLayout({ name: 'union', variants, select }, options, mistakes);
}

/** A Rust enum with data, as an instance of a decorated class, in the order of these pairs: `union([['2', Circle]])`. */
export function union<const Members extends Pairs<Class | (() => Class)>>(
  members: Members,
  options?: EnumOptions,
): NsonType<Infer<Members[number][1]>>;
/**
 * A Rust enum with data, as an instance of one of these decorated classes: `union({ Circle, Square })`.
 * JavaScript moves names made of digits to the front of an object, which renumbers the variants: give those as pairs.
 */
export function union<Members extends Record<string, Class | (() => Class)>>(
  members: Members,
  options?: EnumOptions,
): NsonType<Infer<Members[keyof Members]>>;
export function union(members: Record<string, unknown> | Pairs<unknown>, options?: EnumOptions): NsonType<unknown> {
  return defineType({ kind: 'lazy', resolve: () => unionLayout(pairsOf(members), options) });
}
