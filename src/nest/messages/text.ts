// The JSON of text frames. Their clients know a class by its properties, as Nest's own adapter shows it.
import { randomUUID } from 'node:crypto';
import { toBase64 } from '../../json/base64.js';
import { toJson } from '../../json/calls.js';
import type { FieldLayout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import { layoutOf } from '../../layout/resolve.js';
import { binary } from '../../layout/scalars.js';
import type { AnyType, Class } from '../../layout/type.js';
import { decoratedClassOf } from '../contents.js';
import type { Copies } from '../copies.js';
import { visibleEntries } from '../field-rules.js';
import type { TransformOptions } from '../transformer.js';
import { visible } from '../visible.js';

/** Deeper than the reader goes, which then refuses the data. */
const DEEPEST = 1000;

/** The JSON of the value that a new instance has in a field, if it has one that fits. */
function initialJson(Own: Class, { property, type }: FieldLayout): unknown {
  try {
    return toJson(Reflect.construct(Own, [])[property as string], { type });
  } catch {
    return undefined;
  }
}

/** JSON data as the layout reads it: under the wire's names, and with the class's own values for required fields left out. */
export function byWireNames(type: AnyType, json: unknown, depth = 0): unknown {
  if (typeof json !== 'object' || json === null || depth > DEEPEST) return json;
  const within = (inner: AnyType, part: unknown): unknown => byWireNames(inner, part, depth + 1);
  const layout = layoutOf(type);
  if (layout.kind === 'option' || layout.kind === 'convert') return within(layout.inner, json);
  // socket.io carries bytes within JSON.
  if (json instanceof Uint8Array) return layout === layoutOf(binary) ? toBase64(json) : json;
  if (!isObject(json)) return layout.kind === 'array' ? (json as unknown[]).map((i) => within(layout.item, i)) : json;
  const data = new Map(Object.entries(json));
  if (layout.kind === 'map') for (const [key, part] of data) data.set(key, within(layout.value, part));
  if (layout.kind !== 'struct') return Object.fromEntries(data);
  const isRead = (key: string): boolean =>
    layout.fields.some(({ name, aliases }) => name === key || aliases?.includes(key));
  for (const field of layout.fields) {
    const { name, property, type, flatten, aliases, optional, makeDefault } = field;
    if (flatten) continue;
    if (typeof property === 'string' && data.has(property) && !isRead(property)) {
      if (!data.has(name)) data.set(name, data.get(property));
      data.delete(property);
    }
    if (data.has(name)) data.set(name, within(type, data.get(name)));
    else if (layout.Class && !optional && !makeDefault && !aliases?.some((alias) => data.has(alias))) {
      const initial = initialJson(layout.Class, field) ?? undefined;
      if (initial !== undefined) data.set(name, initial);
    }
  }
  return Object.fromEntries(data);
}

/** How a result becomes JSON data. */
interface Showing {
  readonly options?: TransformOptions;
  readonly copies: Copies;
  /** An instance shows the fields of its layout alone, as in a binary frame. */
  readonly byLayout: boolean;
  /** Bytes stay bytes, which socket.io sends beside the text. */
  readonly keepsBytes?: boolean;
}

/** A result as JSON data without its hidden fields. Bigints, maps and bytes, which `JSON.stringify` would lose, go out as they are read. */
export function shownAsJson(result: unknown, { options, copies, byLayout, keepsBytes }: Showing): unknown {
  const kept = new Map<unknown, unknown>();
  function shown(this: Record<string, unknown>, key: string, value: unknown): unknown {
    // `value` is what the `toJSON` of a Buffer has made of it.
    const own = keepsBytes && this[key];
    if (ArrayBuffer.isView(own) || own instanceof ArrayBuffer) {
      const placeholder = randomUUID();
      kept.set(placeholder, own);
      return placeholder;
    }
    if (typeof value === 'bigint') return String(value);
    if (value instanceof Uint8Array) return toBase64(value);
    if (value instanceof Map) return Object.fromEntries(value);
    if (value instanceof Set) return [...value];
    if (!isObject(value) || Object.getPrototypeOf(value) === Object.prototype || copies.originals.has(value))
      return value;
    const Own = decoratedClassOf(value);
    const others = Own && byLayout ? [] : visibleEntries(value, options);
    return { ...Object.fromEntries(others), ...(Own && (visible(Own, value, { options, copies }) as object)) };
  }
  const text = JSON.stringify(result, shown);
  return text === undefined
    ? undefined
    : JSON.parse(text, kept.size > 0 ? (_key, value) => kept.get(value) ?? value : undefined);
}
