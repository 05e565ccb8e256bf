import { describeChoices } from '../../errors/describe.js';
import { placeFinder } from '../../format/variants.js';
import { unfit } from '../../layout/checks.js';
import { defineType, invalidType } from '../../layout/define.js';
import { type EnumOptions } from '../../layout/enum-options.js';
import { type AnyType, type Infer, type NsonType } from '../../layout/type.js';
import { mayBeReordered, notPairs, type Pairs, pairsOf } from '../pairs.js';
import { enumLayout, type VariantDraft } from './enum-layout.js';

type VariantValue<Members> = {
  [Tag in keyof Members & string]: Members[Tag] extends null ? { tag: Tag } : { tag: Tag; value: Infer<Members[Tag]> };
}[keyof Members & string];

/** A Rust enum with data, as `{ tag, value }`, in the order of these pairs: `variant([['Ok', null], ['404', u8]])`. */
export function variant<const Members extends Pairs<AnyType | null>>(
  members: Members,
  options?: EnumOptions,
): NsonType<VariantValue<{ [Pair in Members[number] as Pair[0]]: Pair[1] }>>;
/** A Rust enum with data, as `{ tag, value }`: `variant({ Stop: null, Level: u8 })`. */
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
  const keys = pairs.map(([tag]) => tag);
  const placeOf = placeFinder(keys);
  const select = (value: { tag?: unknown } | undefined): number => {
    const place = placeOf(value?.tag);
    if (place !== undefined) return place;
    throw unfit(`an object whose tag is one of ${describeChoices(keys)}`, value?.tag ?? value);
  };
  const isReordered = mayBeReordered(members);
  return defineType(
    enumLayout({ name: 'variant', variants, select, identity: { by: 'tag', keys }, isReordered }, options),
  );
}
