import { type Options, type Settings, settingsFrom } from '../api/options.js';
import { typeOf } from '../api/type-of.js';
import type { NsonError } from '../errors/error.js';
import { toError, within } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import { mappingFor } from './compile.js';
import type { JsonValue } from './data.js';
import { Pass } from './pass.js';

/** Data has no bytes for an offset to count. */
export function errorWithoutOffset(thrown: unknown): NsonError {
  const fault = within(thrown, undefined);
  fault.offset = undefined;
  return toError(fault);
}

/** The limits on reading data. `maxBytes` is not among them, since data has no length. */
export const DATA_LIMITS = ['maxDepth', 'maxMemory'] as const;
export type DataLimits = Pick<Options, (typeof DATA_LIMITS)[number]>;

const FROM_JSON_OPTIONS = [...DATA_LIMITS, 'jit'];
const TO_JSON_OPTIONS = ['type', 'maxDepth', 'jit'];

/** The pass of the last call that succeeded. A call within a call finds none, and makes its own. */
let spare: Pass | undefined;

function takePass(settings: Settings, input?: unknown): Pass {
  const pass = spare ?? new Pass(settings);
  spare = undefined;
  pass.begin(0, settings);
  pass.input = input;
  return pass;
}

function putBack(pass: Pass): void {
  pass.input = pass.notes = undefined;
  spare = pass;
}

/** Ordinary JSON data for a value of `type`, with the checks of `serialize`. */
export function toJson<Type extends AnyType>(
  value: NoInfer<Infer<Type>>,
  options: Pick<Options, 'maxDepth'> & { type: Type },
): JsonValue;
/** Ordinary JSON data for a decorated instance or a dynamic value, with the checks of `serialize`. */
export function toJson(value: unknown, options?: Pick<Options, 'maxDepth'> & { type?: undefined }): JsonValue;
export function toJson(value: unknown, options?: Pick<Options, 'maxDepth'> & { type?: AnyType }): JsonValue {
  const settings = settingsFrom(options, TO_JSON_OPTIONS);
  try {
    const pass = takePass(settings);
    const data = mappingFor(options?.type ?? typeOf(value), settings.jit).write(value, pass);
    putBack(pass);
    return data as JsonValue;
  } catch (thrown) {
    throw errorWithoutOffset(thrown);
  }
}

/** Reads JSON data, such as `JSON.parse` gives, as `type`, with the checks of `deserialize`. */
export function fromJson<Type extends AnyType>(type: Type, data: unknown, options?: DataLimits): Infer<Type> {
  const settings = settingsFrom(options, FROM_JSON_OPTIONS);
  try {
    const pass = takePass(settings, data);
    const value = mappingFor(type, settings.jit).read(data, pass);
    putBack(pass);
    return value as Infer<Type>;
  } catch (thrown) {
    throw errorWithoutOffset(thrown);
  }
}
