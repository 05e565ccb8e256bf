import type { ValidationError, ValidatorOptions } from 'class-validator';
import { NsonError } from '../errors/error.js';
import { isObject } from '../layout/properties.js';
import type { AnyType, Class } from '../layout/type.js';
import { MOST_REFUSALS } from '../validate/limit.js';
import { decoratedClassOf } from './contents.js';
import type { OpenPipe } from './internals.js';
import { loadChecks } from './optional.js';

/** A wrong declaration is the server's fault. Every other failure to read is the sender's. */
export function isSendersFault(thrown: unknown): thrown is NsonError {
  return thrown instanceof NsonError && thrown.code !== 'INVALID_SCHEMA';
}

/** The same properties, as class-validator must see them to check them against `Target`. */
export function seenAs(Target: Class, value: unknown): object {
  const { constructor: _, ...properties } = Object.getOwnPropertyDescriptors(isObject(value) ? value : {});
  return Object.create(Target.prototype, properties);
}

/** What the pipe's own `validate` refuses in an instance, or in each outermost one within a collection. */
export async function askPipe(
  pipe: OpenPipe,
  value: unknown,
  options: ValidatorOptions,
  isInstance = false,
): Promise<ValidationError[]> {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  if (isInstance || decoratedClassOf(value)) {
    // The layout has done the work of these three: it knows every field, and has dropped every other key.
    return pipe.validate(value, {
      ...options,
      whitelist: false,
      forbidNonWhitelisted: false,
      forbidUnknownValues: false,
    });
  }
  const errors: ValidationError[] = [];
  for (const [key, part] of value instanceof Map ? value : Object.entries(value instanceof Set ? [...value] : value)) {
    const children = typeof part === 'object' ? await askPipe(pipe, part, options) : [];
    if (children.length > 0 && errors.push({ property: String(key), children }) >= MOST_REFUSALS) break;
  }
  return errors;
}

/** What the validators refuse in a decoded value. An exception that one of them throws stays as it is. */
export async function errorsIn(type: AnyType, value: unknown, options?: ValidatorOptions): Promise<ValidationError[]> {
  const checks = await loadChecks();
  try {
    return (await checks?.findErrors(type, value, options)) ?? [];
  } catch (thrown) {
    throw (thrown as Error).cause ?? thrown;
  }
}
