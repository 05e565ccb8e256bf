// A result's type, made to read what the app's interceptors leave of it. It writes the same bytes and JSON as the type does.

import { kindOf } from '../../api/dynamic/container.js';
import { dynamic } from '../../api/dynamic/index.js';
import { flattenedLayout } from '../../compile/flatten/variants.js';
import { unfit } from '../../layout/checks.js';
import { defineType } from '../../layout/define.js';
import type { ConvertLayout, FieldLayout, Layout, MapLayout, StructLayout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import { isNullable, layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import { perRevision } from '../../layout/revision.js';
import type { AnyType } from '../../layout/type.js';
import { option } from '../../types/option.js';
import { isPlain } from '../contents.js';
import { rulesOf } from '../host/class-rules.js';
import { hasInnerRules } from '../inbound/leaves.js';
import type { Audience } from './audience.js';
import { originalOf, uncopied } from './copies.js';
import { decimalText, withoutExponent } from './decimals.js';
import { HIDDEN, Shown, withToJson } from './fields.js';
import { restore, restoreMap } from './restore.js';
import { variantOf } from './shapes.js';

/** One value that is being encoded. */
export interface Encoding {
  readonly audience: Audience;
  /** Gives the dynamic value for data without a layout. */
  untyped(value: unknown): unknown;
}

let encoding: Encoding;
let shown = new Map<StructLayout, Map<object, Shown>>();

function shownAs(struct: StructLayout, value: object): Shown {
  const byValue = shown.get(struct) ?? new Map<object, Shown>();
  let one = byValue.get(value);
  if (!one) {
    one = new Shown(struct, value, encoding.audience);
    shown.set(struct, byValue.set(value, one));
  }
  return one;
}

const preparing = (inner: AnyType, to: (value: unknown) => unknown): Layout => ({
  kind: 'convert',
  inner,
  to,
  from: to,
});
const UNTYPED = defineType(preparing(dynamic, (value) => encoding.untyped(value) ?? null));

/** A hidden field is left out, and so is an `option` without a value in additive mode, which null would misstate. */
function outgoingField(struct: StructLayout, field: FieldLayout): FieldLayout {
  const { property, optional, flatten } = field;
  const takesNull = isNullable(field.type);
  // No conversion may stand between a flattened field and its map.
  const flat = flatten ? flattenedLayout(field) : undefined;
  function get(object: unknown): unknown {
    const value = shownAs(struct, object as object).get(property as PropertyKey, field);
    if (value === HIDDEN) return undefined;
    if (flat?.kind === 'map' && value) return asMap(flat, value);
    if (value !== undefined || optional) return flatten ? (value ?? undefined) : value;
    if (takesNull) return encoding.audience.isAdditive || flatten ? undefined : null;
    throw unfit('a value', undefined);
  }
  // An optional field may have been cleared with null.
  const inner = flat?.kind === 'map' ? outgoingMap(flat) : outgoing(field.type);
  const type = optional && !takesNull && !flatten ? option(inner) : inner;
  return { ...field, type, optional: true, makeDefault: undefined, computed: false, access: { get, set() {} } };
}

function outgoingStruct(struct: StructLayout): Layout {
  const { fields, Class } = struct;
  if (struct.tuple) return { ...struct, fields: fields.map((field) => ({ ...field, type: outgoing(field.type) })) };
  const rules = Class && rulesOf(Class);
  const extras = (rules?.extras ?? []).flatMap((property) =>
    [...new Set([property, rules?.keyOf(property) ?? property])].map((key): FieldLayout => {
      const get = (object: unknown): unknown => shownAs(struct, object as object).extra(property, key);
      return { property: key, name: key, step: key, type: UNTYPED, optional: true, access: { get, set() {} } };
    }),
  );
  const free = extras.filter((extra) => fields.every((field) => field.name !== extra.name));
  function check(value: unknown): void {
    // The fields of a subclass are not sent, which the struct's own check would refuse.
    if (!(Class && value instanceof Class)) struct.check(value);
  }
  return { ...struct, check, fields: [...fields.map((field) => outgoingField(struct, field)), ...free] };
}

const outgoingMap = (layout: MapLayout): AnyType => defineType({ ...layout, value: outgoing(layout.value) });

/** A serializer or a cache leaves a `Map` as an object. */
function asMap(layout: MapLayout, value: unknown): unknown {
  if (!isPlain(value)) return value;
  if (layout.create() instanceof Map) return restoreMap(layout.key, value, originalOf(value));
  const prefixes = encoding.audience.options.excludePrefixes;
  const isShown = ([key]: [string, unknown]): boolean => !prefixes?.some((prefix) => key.startsWith(prefix));
  return prefixes ? Object.fromEntries(Object.entries(value).filter(isShown)) : value;
}

function outgoingConversion(type: AnyType, layout: ConvertLayout): Layout {
  const { struct, inner, compact, isSet, to } = layout;
  // NSON and JSON both take the readable form.
  if (compact) return layoutOf(outgoing(inner));
  if (struct) {
    const { get } = outgoingField(struct, struct.fields[0]).access as NonNullable<FieldLayout['access']>;
    // Its `toJSON` or a cache may have left the field's value alone.
    const isWrapper = (value: unknown): boolean =>
      isObject(value) && (originalOf(value) !== undefined || isObject(withToJson(value)));
    return preparing(outgoing(inner), (value) => (isWrapper(value) ? get(value) : withToJson(value)));
  }
  if (isSet) {
    return { ...layout, inner: outgoing(inner), to: (value) => to(Array.isArray(value) ? new Set(value) : value) };
  }
  if (layout.schema?.format === 'decimal') return preparing(type, (value) => withoutExponent(decimalText(value)));
  if (!hasInnerRules(type)) return preparing(type, (value) => restore(type, uncopied(value)));
  return { ...layout, inner: outgoing(inner), to: (value) => to(kindOf(value) ? value : uncopied(value)) };
}

function outgoingLayout(type: AnyType, layout: ResolvedLayout): Layout {
  switch (layout.kind) {
    case 'struct':
      return outgoingStruct(layout);
    case 'option':
      return { ...layout, inner: outgoing(layout.inner) };
    case 'array':
      return { ...layout, item: outgoing(layout.item) };
    case 'map':
      return preparing(outgoingMap(layout), (value) => asMap(layout, value));
    case 'convert':
      return outgoingConversion(type, layout);
    case 'dynamic':
      return layoutOf(UNTYPED);
    case 'enum': {
      if (layout.variants.every(({ payload }) => !payload)) return layout;
      const variants = layout.variants.map((variant) =>
        variant.payload ? { ...variant, payload: outgoing(variant.payload) } : { ...variant, unwrap() {} },
      );
      return { ...layout, variants, identity: undefined, select: (value) => variantOf(layout, value) };
    }
    default:
      if (layout.kind !== 'scalar' || /^(bool|unit|f\d+|[ui](8|16|32))$/.test(layout.name)) return layout;
      return preparing(type, layout.name === 'string' ? decimalText : (value) => restore(type, value));
  }
}

const known = perRevision(() => new WeakMap<ResolvedLayout, AnyType>());

function outgoing(type: AnyType): AnyType {
  const layout = layoutOf(type);
  if (!known().has(layout))
    known().set(layout, defineType({ kind: 'lazy', resolve: () => outgoingLayout(type, layout) }));
  return known().get(layout) as AnyType;
}

/** Calls `encode` with the type that writes what may go out of a value of `type`. */
export function encodeAs<T>(type: AnyType, next: Encoding, encode: (type: AnyType) => T): T {
  const earlier = [encoding, shown] as const;
  [encoding, shown] = [next, new Map()];
  try {
    return encode(outgoing(type));
  } finally {
    [encoding, shown] = earlier;
  }
}
