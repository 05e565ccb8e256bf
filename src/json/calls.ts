import { engineFor } from '../api/engines.js';
import { type Options, settingsFrom } from '../api/options.js';
import { typeOf } from '../api/type-of.js';
import { nodeFor } from '../compile/cache.js';
import type { NsonError } from '../errors/error.js';
import { toError, within } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import { type JsonValue, readData, writeData } from './data.js';
import { json } from './format.js';
import { borrowTape, releaseTape, TapeReader } from './tape.js';

/** A place on the tape means nothing to the caller. */
function errorWithoutOffset(thrown: unknown): NsonError {
  const fault = within(thrown, undefined);
  fault.offset = undefined;
  return toError(fault);
}

/** Ordinary JSON data for a value of `type`, with the checks of `serialize`. */
export function toJson<Type extends AnyType>(value: NoInfer<Infer<Type>>, options: { type: Type }): JsonValue;
/** Ordinary JSON data for a decorated instance or a dynamic value, with the checks of `serialize`. */
export function toJson(value: unknown, options?: { type?: undefined }): JsonValue;
export function toJson(value: unknown, options?: { type?: AnyType }): JsonValue {
  const settings = settingsFrom(undefined);
  const tape = borrowTape(settings);
  try {
    nodeFor(options?.type ?? typeOf(value), json, engineFor(settings.jit)).write(tape, value);
    return readData(new TapeReader(tape));
  } catch (thrown) {
    throw errorWithoutOffset(thrown);
  } finally {
    releaseTape(tape);
  }
}

/** Reads JSON data, such as `JSON.parse` gives, as `type`, with the checks of `deserialize`. */
export function fromJson<Type extends AnyType>(
  type: Type,
  data: unknown,
  options?: Pick<Options, 'maxMemory'>,
): Infer<Type> {
  const maxMemory = options?.maxMemory;
  const settings = settingsFrom(maxMemory === undefined ? undefined : { maxMemory });
  const tape = borrowTape(settings);
  try {
    const node = nodeFor(type, json, engineFor(settings.jit));
    writeData(tape, data);
    const reader = new TapeReader(tape);
    reader.begin(0, settings);
    reader.spendLength(tape.pos);
    return node.read(reader) as Infer<Type>;
  } catch (thrown) {
    throw errorWithoutOffset(thrown);
  } finally {
    releaseTape(tape);
  }
}
