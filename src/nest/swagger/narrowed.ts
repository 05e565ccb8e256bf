// A rule judges a value, and a schema its JSON. This file finds the part of a schema for which the two are the same.
import { toJson } from '../../json/calls.js';
import { layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';
import { Limiter } from './limits.js';
import type { Rule } from './rules.js';
import { type Dialect, extended, type Schema } from './schema.js';

/** The rules of a field, and what `@ApiProperty` says of it. */
export interface Narrowing {
  readonly rules: readonly Rule[];
  readonly explicit: Schema;
}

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

function withChoices(schema: Schema, type: AnyType, rules: readonly Rule[]): Schema {
  const lists = rules.flatMap(({ name, constraints }) => (name === 'isIn' ? [constraints?.[0]] : []));
  const [first = [], ...more] = lists.filter(Array.isArray);
  const choices = first.filter((value) => more.every((list) => list.includes(value)));
  const shown = [...new Set(choices.flatMap((value) => jsonOf(type, value)))];
  return shown.length > 0 ? extended(schema, { enum: shown }) : schema;
}

/** The schema of `type`, narrowed by class-validator's rules. */
export function narrowedSchema(
  type: AnyType,
  { rules, explicit }: Narrowing,
  schemaOf: (type: AnyType) => Schema,
  dialect: Dialect,
): Schema {
  const outer = layoutOf(type);
  if (outer.kind === 'option' && !outer.boxed) {
    return dialect.nullable(narrowedSchema(outer.inner, { rules, explicit }, schemaOf, dialect));
  }
  const layout = judged(type);
  let schema = schemaOf(type);
  const isMap = layout?.kind === 'map' && layout.create() instanceof Map;
  const [key, item] =
    layout?.kind === 'array' ? ['items', layout.item] : ['additionalProperties', isMap && layout.value];
  const ofItems = rules.filter(({ each }) => each).map((rule) => ({ ...rule, each: false }));
  if (item && key in schema && ofItems.length > 0) {
    schema = { ...schema, [key]: narrowedSchema(item, { rules: ofItems, explicit }, schemaOf, dialect) };
  }
  const own = item ? rules.filter(({ each }) => !each) : rules;
  const limiter = new Limiter(own, explicit, dialect);
  if (layout) schema = layout.kind === 'scalar' && schema.oneOf ? limiter.float(schema) : limiter.narrow(schema);
  return withChoices(schema, type, own);
}
