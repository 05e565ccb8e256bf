import { dynamic, toPlain } from '../../api/dynamic/index.js';
import { deserialize, serialize } from '../../api/serialize.js';
import type { AnyType } from '../../layout/type.js';
import { ownTypeOf } from '../contents.js';
import { type Hiding, visible } from '../visible.js';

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

/** Encodes a value without its hidden fields. `loadTransformer` must have finished. */
export function encodeShown(value: unknown, given: AnyType | undefined, hiding: Hiding): Uint8Array {
  const type = given ?? ownTypeOf(value, hiding.copies?.classOf) ?? dynamic;
  const shown = typeof value === 'function' ? undefined : visible(type, value, hiding);
  return serialize(type === dynamic ? (shown ?? null) : shown, { type });
}

/** Encodes data that is no handler's result, without its hidden fields. */
export function encodePayload(value: unknown, { type, groups }: PayloadOptions = {}): Uint8Array {
  return encodeShown(value, type, { options: { groups } });
}

/** Without a type, the result is plain data. */
export function decodePayload(bytes: Uint8Array, type?: AnyType, maxMemory?: number): unknown {
  return type ? deserialize(type, bytes, { maxMemory }) : toPlain(deserialize(dynamic, bytes, { maxMemory }));
}
