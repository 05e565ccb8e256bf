import { describe } from '../../errors/describe.js';
import { unknownOptions } from '../../layout/class-field.js';
import type { EnumLayout, Layout, Tagging, VariantLayout } from '../../layout/layout.js';
import { integerKindOf } from '../../layout/scalars.js';
import { invalidType, type NsonType, ownLayout } from '../../layout/type.js';
import { type IntegerKind, rangeOf } from '../../wire/numbers.js';

/** What only Oct reads of an enum. */
export interface DiscriminantOptions {
  /** The integer type of `#[repr(...)]`. Default: `i16`. */
  repr?: NsonType<number> | NsonType<bigint>;
  /** Explicit discriminants, by name or in order. As in Rust, one that is left out is the one before it plus 1. */
  discriminants?: Readonly<Record<string, number | bigint>> | readonly (number | bigint)[];
}

/** serde's tagging: none for external, `{ tag }` for internal, `{ tag, content }` for adjacent, or `{ untagged }`. */
export interface EnumOptions extends DiscriminantOptions {
  /** The key that holds the variant's name. */
  tag?: string;
  /** The key that holds the variant's data, beside `tag`. */
  content?: string;
  /** No name travels: reading takes the first variant that fits. */
  untagged?: boolean;
}

/** `discriminant` is the one that the variant has unless the options name another. */
export type VariantDraft = Omit<VariantLayout, 'discriminant'> & { readonly discriminant?: number };

type EnumDraft = Pick<EnumLayout, 'name' | 'select' | 'Base' | 'denyUnknownFields'> & {
  readonly variants: readonly VariantDraft[];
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

/** Only Oct reads a `repr`, and there `usize` and `isize` have 16 bits. */
function reprKind(repr: unknown): IntegerKind | undefined {
  const layout = ownLayout(repr);
  const name = layout?.kind === 'convert' ? layout.name : undefined;
  return name === 'usize' ? 'u16' : name === 'isize' ? 'i16' : integerKindOf(repr);
}

const ENUM_OPTIONS = ['tag', 'content', 'untagged', 'repr', 'discriminants'];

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
  const variants = withDiscriminants(draft.variants, explicit);
  const repr = reprKind(options.repr);
  const [min, max] = repr ? rangeOf(repr) : [-Infinity, Infinity];
  const repeatedName = repeatIn(names);
  const repeatedNumber = repeatIn(variants.map(({ discriminant }) => discriminant));
  const mistakes = [
    ...found,
    // The options of a base class are checked with the class.
    ...(draft.Base ? [] : unknownOptions(options, ENUM_OPTIONS)),
    ...taggingMistakes(tagging),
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
  if (mistakes.length === 0) return { ...draft, kind: 'enum', variants, tagging, repr };
  const [reason, ...others] = mistakes.map((mistake) => `${draft.name}: ${mistake}`);
  const payloads = variants.flatMap(({ payload }) => (payload ? [payload] : []));
  return { kind: 'invalid', reason, parts: [...others.map(invalidType), ...payloads] };
}
