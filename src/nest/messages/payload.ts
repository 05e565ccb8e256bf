import { dynamic, toPlain, toValue } from '../../dynamic/index.js';
import type { AnyType } from '../../layout/type.js';
import { deserialize, serialize } from '../../serialize.js';
import { kindOf } from '../../value/container.js';
import { reporting } from '../../wire/fault.js';
import { decoratedClassOf, ownTypeOf } from '../contents.js';
import type { TransformOptions } from '../transformer.js';
import { visible, visibleEntries } from '../visible.js';

/** How to encode outgoing data. */
export interface PayloadOptions {
  /** For what is neither plain data nor made of decorated instances, such as a `struct` or a `union`. */
  type?: AnyType;
  /** The groups of class-transformer whose fields are sent. */
  groups?: string[];
}

/** A handler's result as bytes, with the event that a gateway's result names. */
export class Encoded {
  constructor(
    readonly bytes: Uint8Array,
    readonly event?: string,
  ) {}
}

/** The options to hide fields by, and the objects in which a serializer has done so. */
export interface Hiding {
  readonly options: TransformOptions | undefined;
  readonly copies?: Set<unknown>;
}

/** Encodes a value without its hidden fields. `loadTransformer` must have finished. */
export function encodeShown(value: unknown, given: AnyType | undefined, hiding: Hiding): Uint8Array {
  const type = given ?? ownTypeOf(value);
  if (type) return serialize(shown(type, value, hiding), { type });
  return reporting(() => serialize((dynamicForm(value, hiding) ?? null) as never, { type: dynamic }));
}

/** Encodes data that is no handler's result, without its hidden fields. */
export function encodePayload(value: unknown, { type, groups }: PayloadOptions = {}): Uint8Array {
  return encodeShown(value, type, { options: { groups } });
}

/** Without a type, the result is plain data. */
export function decodePayload(bytes: Uint8Array, type?: AnyType): unknown {
  return type ? deserialize(type, bytes) : toPlain(deserialize(dynamic, bytes));
}

function shown(type: AnyType, value: unknown, hiding: Hiding): unknown {
  return visible(type, value, hiding.options, hiding.copies);
}

/** Data without a layout, taken as JSON takes it, except that bytes, bigints and maps stay what they are. */
function dynamicForm(value: unknown, hiding: Hiding): unknown {
  if (typeof value === 'function') return undefined;
  if (typeof value !== 'object' || value === null || kindOf(value) || ArrayBuffer.isView(value)) return value;
  const Own = decoratedClassOf(value);
  if (Own) return toValue(shown(Own, value, hiding), { type: Own });
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, (item) => dynamicForm(item, hiding));
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    const data: unknown = value.toJSON();
    if (data !== value) return dynamicForm(data, hiding);
  }
  const entries = value instanceof Map ? [...value] : visibleEntries(value, hiding.options);
  return new Map(entries.map(([key, part]) => [key, dynamicForm(part, hiding)]));
}
