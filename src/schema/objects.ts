import { flatVariants } from '../compile/flatten/variants.js';
import type { EnumLayout, FieldLayout, StructLayout, VariantLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { unit } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import { limitsOf } from './limits.js';
import { narrowedSchema } from './narrowed.js';
import { type Context, extended, type Schema } from './schema.js';

const NO_ANNOTATIONS = { keywords: {}, rules: [] };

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

  constructor(private readonly context: Context) {}

  add(name: string, schema: Schema, isRequired = true): this {
    this.properties.set(name, schema);
    if (isRequired) this.required.push(name);
    return this;
  }

  addFields({ fields, Class, denyUnknownFields }: StructLayout, isRequired = true): this {
    for (const field of fields) {
      const annotated = Class ? this.context.annotations.ofProperty(Class, String(field.property)) : NO_ANNOTATIONS;
      if (!annotated) continue;
      const keywords = field.computed ? { ...annotated.keywords, readOnly: true } : annotated.keywords;
      const limits = limitsOf(annotated.rules, keywords);
      const needed = isRequired && !mayBeMissing(field);
      if (field.flatten) this.spread(field.type, needed);
      else this.add(field.name, extended(narrowedSchema(field.type, limits, this.context), keywords), needed);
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
      const choice = flattenedSchema(layout, this.context);
      this.choices.push(isRequired ? choice : { anyOf: [choice, { type: 'object' }] });
    } else if (layout.kind === 'map') this.rest.additionalProperties = this.context.schemaOf(layout.value);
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
export function structSchema(layout: StructLayout, context: Context): Schema {
  return new ObjectSchema(context).addFields(layout).finish();
}

function names(variants: readonly VariantLayout[]): Schema {
  return { type: 'string', enum: variants.map(({ name }) => name) };
}

/** The keys that an enum adds to the object that it is flattened into. */
function flattenedSchema(layout: EnumLayout, context: Context): Schema {
  if (layout.tagging.tag !== undefined) return enumSchema(layout, context);
  const choices = flatVariants(layout).map(({ name, struct }) => ({ title: name, ...structSchema(struct, context) }));
  return { anyOf: choices };
}

/** The JSON of an enum, as its tagging shapes it. */
export function enumSchema({ variants, tagging }: EnumLayout, context: Context): Schema {
  const { tag, content, untagged } = tagging;
  const { schemaOf } = context;
  if (untagged) return { anyOf: variants.map(({ payload }) => schemaOf(payload ?? unit)) };
  if (tag === undefined && variants.every(({ payload }) => !payload)) return names(variants);
  const choices = variants.map((variant) => {
    const { name, payload } = variant;
    const object = new ObjectSchema(context);
    if (tag !== undefined) object.add(tag, names([variant]));
    if (!payload) return tag === undefined ? names([variant]) : object.finish();
    if (tag === undefined) return { ...object.add(name, schemaOf(payload)).finish(), additionalProperties: false };
    return (content === undefined ? object.spread(payload) : object.add(content, schemaOf(payload))).finish();
  });
  return { oneOf: choices.map((choice, index) => ({ title: variants[index].name, ...choice })) };
}
