import type { ValidatorOptions } from 'class-validator';
import type { Options } from '../api/options.js';
import { deserialize } from '../api/serialize.js';
import type { AnyType, Infer } from '../layout/type.js';
import type { BinaryInput } from '../wire/input.js';
import { findErrors, findErrorsSync, validationFailure } from './check.js';

/** The options of `deserialize` together with class-validator's, such as `groups`. */
export interface ValidateOptions extends Options, ValidatorOptions {}

/** Reads one message as `type`, and validates every instance in it. Rejects with an `NsonValidationError` for a refusal. */
export async function deserializeAndValidate<Type extends AnyType>(
  type: Type,
  bytes: BinaryInput,
  options?: ValidateOptions,
): Promise<Infer<Type>> {
  const value = deserialize(type, bytes, options);
  const errors = await findErrors(type, value, options);
  if (errors.length > 0) throw validationFailure(errors);
  return value;
}

/** As `deserializeAndValidate`, without a promise. An async validator is an `INVALID_SCHEMA` error. */
export function deserializeAndValidateSync<Type extends AnyType>(
  type: Type,
  bytes: BinaryInput,
  options?: ValidateOptions,
): Infer<Type> {
  const value = deserialize(type, bytes, options);
  const errors = findErrorsSync(type, value, options);
  if (errors.length > 0) throw validationFailure(errors);
  return value;
}
