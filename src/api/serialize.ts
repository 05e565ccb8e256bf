import { nodeFor } from '../compile/cache.js';
import { toError } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import type { BinaryInput } from '../wire/input.js';
import { type ChooseEngine, engineFor } from './engines.js';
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
  return serializeWith(engineFor, value, options);
}

/** `serialize`, for either entry. */
export function serializeWith(
  choose: ChooseEngine,
  value: unknown,
  options?: Options & { type?: AnyType },
): Uint8Array<ArrayBuffer> {
  const settings = settingsFrom(options);
  try {
    return encodeMessage(
      nodeFor(options?.type ?? typeOf(value, settings.format.keyed), settings.format, choose(settings.jit)),
      value,
      settings,
    );
  } catch (thrown) {
    throw toError(thrown);
  }
}

/** Reads one whole message as `type`, checking every value. */
export function deserialize<Type extends AnyType>(type: Type, bytes: BinaryInput, options?: Options): Infer<Type> {
  return deserializeWith(engineFor, type, bytes, options);
}

/** `deserialize`, for either entry. */
export function deserializeWith<Type extends AnyType>(
  choose: ChooseEngine,
  type: Type,
  bytes: BinaryInput,
  options?: Options,
): Infer<Type> {
  const settings = settingsFrom(options);
  try {
    return decodeMessage(nodeFor(type, settings.format, choose(settings.jit)), bytes, settings) as Infer<Type>;
  } catch (thrown) {
    throw toError(thrown);
  }
}
