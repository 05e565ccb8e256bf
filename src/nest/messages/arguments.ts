import { dynamic, fromValue, NsonMap, toPlain } from '../../dynamic/index.js';
import { isDecorated } from '../../layout/declaration.js';
import type { AnyType } from '../../layout/type.js';
import { deserialize } from '../../serialize.js';
import { asBuffer } from '../as-buffer.js';
import { objectsIn } from '../contents.js';
import { markDecoded, markParts } from '../decoded.js';
import { loadChecks } from '../optional.js';
import { errorsIn } from '../refusals.js';
import type { Signature } from './signature.js';

/** Decodes a payload as its handler declares it, and validates what no bound `ValidationPipe` will. */
export async function argumentFor(signature: Signature, bytes: Uint8Array, validates: boolean): Promise<unknown> {
  const { bodyType, parameters, isPiped } = signature;
  async function admit(type: AnyType, value: unknown, key?: string): Promise<unknown> {
    markDecoded(value, type);
    const checks = validates && !isPiped(key) ? await loadChecks() : undefined;
    const errors = checks ? await errorsIn(type, value) : [];
    if (checks && errors.length > 0) throw checks.validationFailure(errors);
    return value;
  }

  if (bodyType) {
    const value = deserialize(bodyType, bytes);
    markParts(value, parameters);
    return admit(bodyType, value);
  }
  const whole = deserialize(dynamic, bytes);
  const plain = withBuffers(toPlain(whole));
  for (const { key, declared } of parameters) {
    if (key === undefined || !isDecorated(declared)) continue;
    const part = fromValue(declared, (whole instanceof NsonMap ? whole.get(key) : undefined) ?? null);
    (plain as Record<string, unknown>)[key] = await admit(declared, part, key);
  }
  return plain;
}

/** class-transformer, which a pipe may run on plain data, keeps a Buffer. Any other bytes it destroys, very slowly. */
function withBuffers(data: unknown): unknown {
  const root: Record<string, unknown> = { data };
  for (const object of objectsIn(root)) {
    if (ArrayBuffer.isView(object)) continue;
    for (const [key, part] of Object.entries(object)) {
      if (part instanceof Uint8Array) Reflect.set(object, key, asBuffer(part));
    }
  }
  return root.data;
}
