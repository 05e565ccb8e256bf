import { nodeFor } from '../compile/cache.js';
import { toError } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import type { BinaryInput } from '../wire/input.js';
import { decodeMessage, encodeMessage } from './message.js';
import { type Options, settingsFrom } from './options.js';
import { typeOf } from './type-of.js';

/** The bytes that Rust writes for the same value. `type` is needed for anything but a decorated instance or a dynamic value. */
export function serialize<Type extends AnyType>(
  value: NoInfer<Infer<Type>>,
  options: Options & { type: Type },
): Uint8Array<ArrayBuffer>;
/** The bytes that Rust writes for the same value: a decorated instance, or a dynamic value. */
export function serialize(value: unknown, options?: Options & { type?: undefined }): Uint8Array<ArrayBuffer>;
export function serialize(value: unknown, options?: Options & { type?: AnyType }): Uint8Array<ArrayBuffer> {
  const settings = settingsFrom(options);
  try {
    return encodeMessage(nodeFor(options?.type ?? typeOf(value), settings.format, settings.jit), value, settings);
  } catch (thrown) {
    throw toError(thrown);
  }
}

/** Reads one whole message as `type`, checking every value. */
export function deserialize<Type extends AnyType>(type: Type, bytes: BinaryInput, options?: Options): Infer<Type> {
  const settings = settingsFrom(options);
  try {
    return decodeMessage(nodeFor(type, settings.format, settings.jit), bytes, settings) as Infer<Type>;
  } catch (thrown) {
    throw toError(thrown);
  }
}
