// A rule judges a value, and a schema its JSON. This file finds the part of a schema for which the two are the same.
import { toJson } from '../json/calls.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { asked, type Limit, limited, limitedFloat } from './limits.js';
import { type Context, extended, nullable, type Schema } from './schema.js';

/** The layout whose JSON a value has, or `undefined` behind a conversion that makes something else of it. */
function judged(type: AnyType): ResolvedLayout | undefined {
  const layout = layoutOf(type);
  if (layout.kind === 'scalar' && layout.name.endsWith('Array')) return layout.fallback && judged(layout.fallback);
  if (layout.kind !== 'convert' || layout.json) return layout;
  const inner = layoutOf(layout.inner);
  const isSame = layout.schema || layout.bound || layout.compact;
  return isSame || (inner.kind === 'array' && inner.arrayLike) ? judged(layout.inner) : undefined;
}

/** The JSON of a value that `@IsIn` lists, unless the type cannot hold it. An object is in no list once it has travelled. */
function jsonOf(type: AnyType, value: unknown): unknown[] {
  try {
    return typeof value === 'object' ? [] : [toJson(value, { type })];
  } catch {
    return [];
  }
}

function withChoices(schema: Schema, type: AnyType, limits: readonly Limit[]): Schema {
  const [first = [], ...more] = asked(limits, 'enum').filter(Array.isArray);
  const choices = first.filter((value) => more.every((list) => list.includes(value)));
  const shown = [...new Set(choices.flatMap((value) => jsonOf(type, value)))];
  return shown.length > 0 ? extended(schema, { enum: shown }) : schema;
}

/** The schema of `type`, narrowed by the limits. */
export function narrowedSchema(type: AnyType, limits: readonly Limit[], context: Context): Schema {
  if (limits.length === 0) return context.schemaOf(type);
  const outer = layoutOf(type);
  if (outer.kind === 'option' && !outer.boxed) return nullable(narrowedSchema(outer.inner, limits, context), context);
  const layout = judged(type);
  let schema = context.schemaOf(type);
  const isMap = layout?.kind === 'map' && layout.create() instanceof Map;
  const [key, item] =
    layout?.kind === 'array' ? ['items', layout.item] : ['additionalProperties', isMap && layout.value];
  const ofItems = limits.filter(({ each }) => each).map((limit) => ({ ...limit, each: false }));
  if (item && key in schema && ofItems.length > 0)
    schema = { ...schema, [key]: narrowedSchema(item, ofItems, context) };
  const own = item ? limits.filter(({ each }) => !each) : limits;
  const limit = layout?.kind === 'scalar' && schema.oneOf ? limitedFloat : limited;
  return withChoices(layout ? limit(schema, own, context) : schema, type, own);
}
