// The options that say something about single variants: `aliases`, `other` and `indexes`.
import { describe } from '../../errors/describe.js';
import type { EnumOptions } from '../../layout/enum-options.js';
import type { VariantLayout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import { isCount } from '../../layout/type.js';

type Draft = Pick<VariantLayout, 'name' | 'position' | 'payload' | 'aliases'>;

/** serde counts variants in a `u32`. */
const LAST_INDEX = 0xffff_ffff;

const byName = <T>(given: Readonly<Record<string, T>> | undefined): Map<string, T> =>
  new Map(isObject(given) ? Object.entries(given) : []);

const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');

/** Gives each variant its aliases and its place. What `variantMistakes` reports is passed over. */
export function withVariantOptions<T extends Draft>(drafts: readonly T[], options: EnumOptions): T[] {
  const [aliases, indexes] = [byName(options.aliases), byName(options.indexes)];
  // How far the last explicit index lies from its variant's own place: those that follow count on from it.
  let shift = 0;
  return drafts.map((draft) => {
    const { name, position } = draft;
    const [others, index] = [aliases.get(name), indexes.get(name)];
    if (isCount(index)) shift = index - (position ?? 0);
    return {
      ...draft,
      position: position === undefined ? undefined : position + shift,
      aliases: isNames(others) ? [...new Set(others)].filter((alias) => alias !== name) : undefined,
    };
  });
}

/** What is wrong with these options. `variants` come from `withVariantOptions`. */
export function variantMistakes(variants: readonly Draft[], options: EnumOptions): (string | false)[] {
  const { aliases, indexes, other, untagged } = options;
  const unknownNames = (option: string, names: Iterable<unknown>): string[] =>
    [...names]
      .filter((name) => !variants.some((variant) => variant.name === name))
      .map((name) => `${option} names ${describe(name)}, which is no variant; use the name that travels`);
  const takes = (given: unknown, fits: (value: unknown) => boolean): boolean =>
    given === undefined || (isObject(given) && Object.values(given).every(fits));
  const isRising = variants.every(
    ({ position }, index) =>
      position === undefined || (position <= LAST_INDEX && position > (variants[index - 1]?.position ?? -1)),
  );
  return [
    !takes(aliases, isNames) && "aliases takes an array of names for each variant: { New: ['Old'] }",
    !takes(indexes, isCount) && 'indexes takes an integer from 0 on for each variant: { C: 2 }',
    indexes !== undefined && !isRising && "indexes must rise and fit a u32; list the variants in Rust's order",
    ...unknownNames('aliases', byName(aliases).keys()),
    ...unknownNames('indexes', byName(indexes).keys()),
    ...unknownNames('other', other === undefined ? [] : [other]),
    variants.some(({ name, payload }) => name === other && payload) &&
      `other needs a variant without data, but ${describe(other)} has some; add one for it`,
    other !== undefined && untagged === true && 'an untagged enum has no unknown names; drop other, and end in dynamic',
  ];
}
