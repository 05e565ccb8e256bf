import { compileEnum } from '../../codegen/enums/index.js';
import { trialTools } from '../../compile/enums/untagged.js';
import { flattenEnum } from '../../compile/flatten/enum.js';
import { describe } from '../../errors/describe.js';
import { namesOf } from '../../format/variants.js';
import { invalidType, ownLayout } from '../../layout/define.js';
import type { EnumOptions } from '../../layout/enum-options.js';
import type { EnumLayout, Layout, Repr, Tagging, VariantLayout } from '../../layout/layout.js';
import { unknownOptions } from '../../layout/option-names.js';
import { integerKindOf } from '../../layout/scalars.js';
import { rangeOf } from '../../wire/numbers.js';
import { variantMistakes, withVariantOptions } from './variant-options.js';

/** `discriminant` is the one that the variant has unless the options name another. */
export type VariantDraft = Omit<VariantLayout, 'discriminant'> & { readonly discriminant?: number };

type EnumDraft = Pick<EnumLayout, 'name' | 'select' | 'identity' | 'Base' | 'denyUnknownFields'> & {
  readonly variants: readonly VariantDraft[];
  /** The variants came in an object that JavaScript may have reordered, so their positions are not known. */
  readonly isReordered?: boolean;
};

function repeatIn<T>(values: readonly T[]): T | undefined {
  const seen = new Set<T>();
  return values.find((value) => value !== undefined && seen.size === seen.add(value).size);
}

function taggingMistakes({ tag, content, untagged }: Tagging): (string | false)[] {
  const hasTag = tag !== undefined;
  const hasContent = content !== undefined;
  return [
    (typeof (tag ?? '') !== 'string' || typeof (content ?? '') !== 'string') && 'tag and content must be strings',
    hasContent && (!hasTag || tag === content) && "content needs a tag of another name: { tag: 't', content: 'c' }",
    untagged === true && hasTag && 'choose either tag or untagged',
  ];
}

function withDiscriminants(drafts: readonly VariantDraft[], explicit: Map<string, unknown>): VariantLayout[] {
  // How far the last explicit discriminant lies from its position: those that follow count on from it.
  let shift = 0n;
  return drafts.map((draft) => {
    if (draft.position === undefined) return { ...draft, discriminant: undefined };
    const position = BigInt(draft.position);
    const given = explicit.get(draft.name) ?? draft.discriminant;
    if (isInteger(given)) shift = BigInt(given) - position;
    return { ...draft, discriminant: position + shift };
  });
}

function isInteger(value: unknown): value is number | bigint {
  return typeof value === 'bigint' || Number.isSafeInteger(value);
}

function reprOf(type: unknown): Repr | undefined {
  const layout = ownLayout(type);
  return layout?.kind === 'convert' ? layout.repr : integerKindOf(type);
}

const ENUM_OPTIONS = ['tag', 'content', 'untagged', 'repr', 'discriminants', 'aliases', 'other', 'indexes'];

/** Checks what all kinds of enum have in common, and numbers their variants. `found` are the caller's own mistakes. */
export function enumLayout(draft: EnumDraft, given?: EnumOptions, found: readonly string[] = []): Layout {
  const options = given ?? {};
  const { tag, content, untagged, discriminants = {} } = options;
  const tagging = { tag, content, untagged };
  const names = draft.variants.map(({ name }) => name);
  const explicit = new Map(
    Array.isArray(discriminants)
      ? discriminants.map((value, index) => [names[index], value])
      : Object.entries(discriminants),
  );
  const drafts = draft.isReordered ? draft.variants.map((one) => ({ ...one, position: undefined })) : draft.variants;
  const variants = withDiscriminants(withVariantOptions(drafts, options), explicit);
  const repr = reprOf(options.repr);
  const [min, max] = repr && repr !== 'usize' && repr !== 'isize' ? rangeOf(repr) : [-Infinity, Infinity];
  const repeatedName = repeatIn(variants.flatMap(namesOf));
  const repeatedNumber = repeatIn(variants.map(({ discriminant }) => discriminant));
  const mistakes = [
    ...found,
    // The options of a base class are checked with the class.
    ...(draft.Base ? [] : unknownOptions(options, ENUM_OPTIONS)),
    ...taggingMistakes(tagging),
    ...variantMistakes(variants, options),
    names.length + found.length === 0 && 'it needs at least one variant',
    repeatedName !== undefined && `two variants are named ${describe(repeatedName)}; rename one`,
    repeatedNumber !== undefined && `two variants have the number ${repeatedNumber}; give each its own`,
    options.repr !== undefined && !repr && 'repr takes an integer type, such as u8',
    // A subclass sees only its own part of the variants.
    [...explicit].some(([name, value]) => !isInteger(value) || !(draft.Base || names.includes(name))) &&
      'discriminants takes an integer for each variant that it names',
    variants.some(({ discriminant = 0 }) => discriminant < min || discriminant > max) &&
      `a discriminant does not fit ${repr}; use a wider repr`,
  ].filter(Boolean);
  const other = options.other === undefined ? undefined : names.indexOf(options.other);
  if (mistakes.length === 0)
    return {
      ...draft,
      kind: 'enum',
      compile: compileEnum,
      flatten: flattenEnum,
      trialTools,
      variants,
      tagging,
      repr,
      other,
    };
  const [reason, ...others] = mistakes.map((mistake) => `${draft.name}: ${mistake}`);
  const payloads = variants.flatMap(({ payload }) => (payload ? [payload] : []));
  return { kind: 'invalid', reason, parts: [...others.map(invalidType), ...payloads] };
}
