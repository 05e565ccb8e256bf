import { dynamic, toPlain } from '../../api/dynamic/index.js';
import { deserialize } from '../../api/serialize.js';
import type { AnyType } from '../../layout/type.js';
import { toNson } from '../outbound/encode.js';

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

/** Encodes data that is no handler's result, without its hidden fields. `loadRules` must have finished. */
export function encodePayload(value: unknown, { type, groups }: PayloadOptions = {}): Uint8Array {
  return toNson(value, type, { options: { groups } });
}

/** Without a type, the result is plain data. */
export function decodePayload(bytes: Uint8Array, type?: AnyType, maxMemory?: number): unknown {
  return type ? deserialize(type, bytes, { maxMemory }) : toPlain(deserialize(dynamic, bytes, { maxMemory }));
}
