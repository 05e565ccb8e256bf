import type { ValidatorOptions } from 'class-validator';
import { engineFor } from '../api/engines.js';
import { decodeMessage } from '../api/message.js';
import { OPTIONS, type Options, settingsFrom } from '../api/options.js';
import { nodeFor } from '../compile/cache.js';
import { NsonError } from '../errors/error.js';
import { reporting } from '../errors/fault.js';
import type { AnyType, Infer } from '../layout/type.js';
import type { BinaryInput } from '../wire/input.js';
import { findErrors, findErrorsSync, validationFailure } from './check.js';

/** The options of `deserialize` together with class-validator's, such as `groups`. */
export interface ValidateOptions extends Options, ValidatorOptions {}

/** These treat every property without a validator as unknown, although here the declared fields say what is known. */
const REFUSED = ['whitelist', 'forbidNonWhitelisted'] as const;

const VALIDATE_OPTIONS = [
  ...OPTIONS,
  ...REFUSED,
  ...['groups', 'always', 'strictGroups', 'stopAtFirstError', 'dismissDefaultMessages', 'validationError'],
  ...['skipUndefinedProperties', 'skipNullProperties', 'skipMissingProperties'],
  ...['forbidUnknownValues', 'enableDebugMessages'],
];

function decode(type: AnyType, bytes: BinaryInput, options: ValidateOptions | undefined): unknown {
  const settings = settingsFrom(options, VALIDATE_OPTIONS);
  const refused = REFUSED.find((name) => options?.[name]);
  if (refused) {
    const remedy = 'declare only the fields that the sender may set, and refuse other keys with denyUnknownFields';
    throw new NsonError('INVALID_VALUE', `${refused} is not supported, because every @NsonField is read; ${remedy}`);
  }
  return reporting(() => decodeMessage(nodeFor(type, settings.format, engineFor(settings.jit)), bytes, settings));
}

/** Reads one message as `type`, and validates every instance in it. Rejects with an `NsonValidationError` for a refusal. */
export async function deserializeAndValidate<Type extends AnyType>(
  type: Type,
  bytes: BinaryInput,
  options?: ValidateOptions,
): Promise<Infer<Type>> {
  const value = decode(type, bytes, options) as Infer<Type>;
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
  const value = decode(type, bytes, options) as Infer<Type>;
  const errors = findErrorsSync(type, value, options);
  if (errors.length > 0) throw validationFailure(errors);
  return value;
}
