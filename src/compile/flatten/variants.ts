// What the layout alone tells of a flattened enum: the struct that each variant adds to its holder, and its keys.
import { describe } from '../../errors/describe.js';
import { Fault } from '../../errors/fault.js';
import { defineType } from '../../layout/define.js';
import { readField } from '../../layout/instances.js';
import type { EnumLayout, FieldLayout, Layout, StructLayout, VariantLayout } from '../../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import { perRevision } from '../../layout/revision.js';
import { string, unit } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { amongKeys, madeUpField, noKeys, variantStruct, wrapper } from '../enums/variant-struct.js';

/** A variant whose payload is always a struct, which has the variant's tag or name among its keys. */
export interface FlatVariant extends VariantLayout {
  readonly payload: AnyType;
  readonly struct: StructLayout;
}

function keyedType(layout: EnumLayout, variant: VariantLayout): AnyType | undefined {
  const { tag, untagged } = layout.tagging;
  const { name, aliases, payload } = variant;
  if (tag !== undefined) return variantStruct(layout, variant, string);
  if (untagged) return payload && amongKeys(layout.name, [], payload);
  const field = payload ? madeUpField(name, payload, (value) => value) : madeUpField(name, unit, () => null);
  return defineType(wrapper(layout.name, [], { ...field, aliases }));
}

/** Moves the conversions around the struct into the variant's own. */
function withStruct(variant: VariantLayout, payload: AnyType): FlatVariant {
  const layout = layoutOf(payload);
  if (layout.kind !== 'convert') return { ...variant, payload, struct: layout as StructLayout };
  const { unwrap, wrap } = variant;
  const { to, from, inner } = layout;
  return withStruct({ ...variant, unwrap: (value) => to(unwrap(value)), wrap: (value) => wrap(from(value)) }, inner);
}

const known = /* @__PURE__ */ perRevision(() => new WeakMap<EnumLayout, FlatVariant[]>());

/** The variants of a flattened enum. Throws a `Fault` if one has no keys. */
export function flatVariants(layout: EnumLayout): readonly FlatVariant[] {
  const variants =
    known().get(layout) ??
    layout.variants.map((variant) => {
      const type = keyedType(layout, variant);
      if (type) return withStruct(variant, type);
      const payload = variant.payload && layoutOf(variant.payload);
      throw new Fault('INVALID_SCHEMA', payload?.kind === 'invalid' ? payload.reason : noKeys(layout, variant));
    });
  known().set(layout, variants);
  return variants;
}

/** The layout whose keys a flattened field adds, when it has a value. */
export function flattenedLayout({ type }: FieldLayout): ResolvedLayout {
  const layout = layoutOf(type);
  return layout.kind === 'option' ? layoutOf(layout.inner) : layout;
}

/** All the keys that a layout may add to an object. */
export interface PossibleKeys {
  readonly names: Set<string>;
  /** It has a flattened map, which takes any key. */
  hasMap: boolean;
}

/** Throws a `Fault` for a type that is flattened into itself. */
export function possibleKeys(root: ResolvedLayout): PossibleKeys {
  const keys: PossibleKeys = { names: new Set(), hasMap: false };
  const [open, done] = [new Set<Layout>(), new Set<Layout>()];
  function add(layout: ResolvedLayout): void {
    if (layout.kind === 'map') keys.hasMap = true;
    if (done.has(layout) || (layout.kind !== 'enum' && layout.kind !== 'struct')) return;
    if (open.has(layout)) {
      throw new Fault('INVALID_SCHEMA', `${describe(layout.name)} stands among its own keys; give it a key of its own`);
    }
    open.add(layout);
    if (layout.kind === 'enum') for (const { struct } of flatVariants(layout)) add(struct);
    else for (const field of layout.fields) addField(field);
    done.add(layout);
  }
  function addField(field: FieldLayout): void {
    if (field.flatten) add(flattenedLayout(field));
    else for (const name of [field.name, ...(field.aliases ?? [])]) keys.names.add(name);
  }
  add(root);
  return keys;
}

/** The keys of a value: those of its fields, of the variants that its enums are, and if asked those in its maps. */
export function keysOfValue(layout: ResolvedLayout, value: unknown, withMaps: boolean): string[] {
  if (layout.kind === 'map') return withMaps ? layout.entries(value).map(([key]) => key as string) : [];
  if (layout.kind === 'enum') {
    const { struct, unwrap } = flatVariants(layout)[layout.select(value)];
    return keysOfValue(struct, unwrap(value), withMaps);
  }
  if (layout.kind !== 'struct') return [];
  layout.check(value);
  return layout.fields.flatMap((field) => {
    if (!field.flatten) return [field.name, ...(field.aliases ?? [])];
    const part = readField(field, value);
    return part === undefined || part === null ? [] : keysOfValue(flattenedLayout(field), part, withMaps);
  });
}
