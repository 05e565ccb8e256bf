import { flatVariants } from '../../compile/flatten/variants.js';
import type { EnumLayout, FieldLayout, StructLayout, VariantLayout } from '../../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import { unit } from '../../layout/scalars.js';
import type { AnyType } from '../../layout/type.js';
import { propertyAnnotations } from './annotations.js';
import type { Narrowing } from './narrowed.js';
import { rulesOf } from './rules.js';
import { extended, type Schema } from './schema.js';

type SchemaOf = (type: AnyType, narrowing?: Narrowing) => Schema;

function beneathConversions(type: AnyType): ResolvedLayout {
  const layout = layoutOf(type);
  return layout.kind === 'convert' ? beneathConversions(layout.inner) : layout;
}

function mayBeMissing({ optional, makeDefault, computed, type }: FieldLayout): boolean {
  return Boolean(optional || makeDefault || computed) || beneathConversions(type).kind === 'option';
}

/** Gathers the keys of one JSON object, which may come from several layouts. */
class ObjectSchema {
  private readonly properties = new Map<string, Schema>();
  private readonly required: string[] = [];
  private readonly rest: Schema = {};
  /** One for each flattened enum. */
  private readonly choices: Schema[] = [];

  constructor(private readonly schemaOf: SchemaOf) {}

  add(name: string, schema: Schema, isRequired = true): this {
    this.properties.set(name, schema);
    if (isRequired) this.required.push(name);
    return this;
  }

  addFields({ fields, Class, denyUnknownFields }: StructLayout, isRequired = true): this {
    for (const field of fields) {
      const annotations = Class ? propertyAnnotations(Class, String(field.property)) : {};
      if (!annotations) continue;
      if (field.computed) annotations.readOnly = true;
      const needed = isRequired && !mayBeMissing(field);
      const narrowing = { rules: Class ? rulesOf(Class, String(field.property)) : [], explicit: annotations };
      if (field.flatten) this.spread(field.type, needed);
      else this.add(field.name, extended(this.schemaOf(field.type, narrowing), annotations), needed);
    }
    // Only the outermost record decides, and it is the last to come here.
    if (denyUnknownFields) this.rest.additionalProperties ??= false;
    else if (this.rest.additionalProperties === false) delete this.rest.additionalProperties;
    return this;
  }

  /** Puts the keys of a flattened field, or of a variant under an internal tag, among this object's. */
  spread(type: AnyType, isRequired = true): this {
    const layout = beneathConversions(type);
    if (layout.kind === 'struct') this.addFields(layout, isRequired);
    else if (layout.kind === 'option') this.spread(layout.inner, false);
    else if (layout.kind === 'enum') {
      const choice = flattenedSchema(layout, this.schemaOf);
      this.choices.push(isRequired ? choice : { anyOf: [choice, { type: 'object' }] });
    } else if (layout.kind === 'map') this.rest.additionalProperties = this.schemaOf(layout.value);
    return this;
  }

  finish(): Schema {
    const { properties, required, rest, choices } = this;
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
      // `additionalProperties` would apply to the keys of the variants too.
      ...(choices.length > 0 ? { allOf: choices } : rest),
    };
  }
}

/** The JSON object of a class or a struct. */
export function structSchema(layout: StructLayout, schemaOf: SchemaOf): Schema {
  return new ObjectSchema(schemaOf).addFields(layout).finish();
}

function names(variants: readonly VariantLayout[]): Schema {
  return { type: 'string', enum: variants.map(({ name }) => name) };
}

/** The keys that an enum adds to the object that it is flattened into. */
function flattenedSchema(layout: EnumLayout, schemaOf: SchemaOf): Schema {
  if (layout.tagging.tag !== undefined) return enumSchema(layout, schemaOf);
  const choices = flatVariants(layout).map(({ name, struct }) => ({ title: name, ...structSchema(struct, schemaOf) }));
  return { anyOf: choices };
}

/** The JSON of an enum, as its tagging shapes it. */
export function enumSchema({ variants, tagging }: EnumLayout, schemaOf: SchemaOf): Schema {
  const { tag, content, untagged } = tagging;
  if (untagged) return { anyOf: variants.map(({ payload }) => schemaOf(payload ?? unit)) };
  if (tag === undefined && variants.every(({ payload }) => !payload)) return names(variants);
  const choices = variants.map((variant) => {
    const { name, payload } = variant;
    const object = new ObjectSchema(schemaOf);
    if (tag === undefined) {
      return payload
        ? { ...object.add(name, schemaOf(payload)).finish(), additionalProperties: false }
        : names([variant]);
    }
    object.add(tag, names([variant]));
    if (payload && content !== undefined) object.add(content, schemaOf(payload));
    else if (payload) object.spread(payload);
    return object.finish();
  });
  return { oneOf: choices.map((choice, index) => ({ title: variants[index].name, ...choice })) };
}
