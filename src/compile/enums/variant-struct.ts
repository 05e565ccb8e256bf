// The struct that a variant travels as, where its data or its tag has keys.
import { describe } from '../../errors/describe.js';
import { defineType } from '../../layout/define.js';
import type { Traits } from '../../layout/forms.js';
import type { EnumLayout, FieldLayout, Layout, StructLayout, VariantLayout } from '../../layout/layout.js';
import { layoutOf } from '../../layout/resolve.js';
import { unit } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { utf8Length } from '../../wire/write-text.js';
import { variantFinder } from './variant.js';

/** A field that is no property of the value. `get` gives its value from the payload. */
export function madeUpField(name: string, type: AnyType, get: (payload: unknown) => unknown): FieldLayout {
  return { property: undefined, name, step: undefined, type, access: { get, set() {} } };
}

/** A struct whose value is the payload itself, held by the field `held`. `tags` has the tag, if there is one. */
export function wrapper(name: string, tags: readonly FieldLayout[], held?: FieldLayout): StructLayout {
  return {
    kind: 'struct',
    name,
    fields: held ? [...tags, { ...held, property: 'payload' }] : tags,
    check() {},
    create: (fields) => ('payload' in fields ? fields.payload : null),
  };
}

/** The payload's own keys, with `tags` among them. `outer` has the conversions around it, which may lead in a circle. */
export function amongKeys(
  name: string,
  tags: readonly FieldLayout[],
  payload: AnyType,
  outer: Layout[] = [],
): AnyType | undefined {
  const layout = layoutOf(payload);
  if (layout.kind === 'convert' && !outer.includes(layout)) {
    const inner = amongKeys(name, tags, layout.inner, [...outer, layout]);
    const { to, from, struct, cost, compact } = layout;
    const other = compact && amongKeys(name, tags, compact, [...outer, layout]);
    if (!inner || (compact && !other)) return undefined;
    // Any other form of the type would have no tag.
    const inFormat = other && (({ isReadable }: Traits) => (isReadable ? undefined : other));
    return defineType({ kind: 'convert', inner, to, from, struct, cost, inFormat });
  }
  if (layout.kind === 'scalar' && layout.name === 'unit' && tags.length > 0) return defineType(wrapper(name, tags));
  if (layout.kind === 'struct' && !layout.tuple) return defineType({ ...layout, fields: [...tags, ...layout.fields] });
  if (layout.kind !== 'map' && layout.kind !== 'enum') return undefined;
  return defineType(wrapper(name, tags, { ...madeUpField('', payload, (value) => value), flatten: true }));
}

/** Why a variant for which `amongKeys` gives nothing is refused. */
export function noKeys({ tagging }: EnumLayout, { name }: VariantLayout): string {
  const [use, remedy] = tagging.untagged
    ? ['to flatten', 'tag the enum']
    : ['for the tag to stand among', 'add content for adjacent tagging'];
  return `the variant ${describe(name)} has no keys ${use}; give it a class, a struct or a record, or ${remedy}`;
}

/** serde writes an adjacent tag as a unit variant, which is its name except where the format numbers variants. */
export function tagAsUnitVariant(layout: EnumLayout): AnyType {
  const variants = layout.variants.map((variant) => ({
    ...variant,
    payload: undefined,
    unwrap() {},
    wrap: () => variant.name,
  }));
  return defineType({ ...layout, tagging: {}, variants, select: variantFinder(layout), identity: undefined });
}

/** The struct that a variant travels as, with its tag. There is none if an internal tag has no keys to stand among. */
export function variantStruct(layout: EnumLayout, variant: VariantLayout, tagType: AnyType): AnyType | undefined {
  const { name, tagging, denyUnknownFields } = layout;
  const { tag, content } = tagging;
  const { payload } = variant;
  const tags = [{ ...madeUpField(tag as string, tagType, () => variant.name), bound: utf8Length(variant.name) }];
  if (content === undefined) return amongKeys(name, tags, payload ?? unit);
  const held = payload
    ? madeUpField(content, payload, (value) => value)
    : { ...madeUpField(content, unit, () => undefined), optional: true };
  return defineType({ ...wrapper(name, tags, held), denyUnknownFields });
}
