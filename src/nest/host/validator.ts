// What class-validator declares. Where it is not installed, no class has a validator.

import { ValidationPipe } from '@nestjs/common';
import type { MetadataStorage, ValidationError, ValidatorOptions } from 'class-validator';
import type { AnyType, Class } from '../../layout/type.js';
import type { Validating } from './metadata.js';
import { ifInstalled } from './optional.js';

let storage: MetadataStorage | undefined;
let checks: typeof import('../../validate/check.js') | undefined;

/** Must have finished before anything below is used. */
export async function loadValidator(): Promise<void> {
  storage = (await ifInstalled(import('class-validator')))?.getMetadataStorage();
  checks = storage && (await import('../../validate/check.js'));
}

/** The properties that have a validator of any group, or only those with a validator of one `kind`. */
export function validatedKeys(Target: Class, kind?: 'nestedValidation'): string[] {
  const rules = storage?.getTargetValidationMetadatas(Target, '', true, false) ?? [];
  return rules.filter(({ type }) => !kind || type === kind).map(({ propertyName }) => propertyName);
}

/** What the validators refuse in a value. An exception that one of them throws stays as it is. */
export async function errorsIn(type: AnyType, value: unknown, options?: ValidatorOptions): Promise<ValidationError[]> {
  try {
    return (await checks?.findErrors(type, value, options)) ?? [];
  } catch (thrown) {
    throw (thrown as Error).cause ?? thrown;
  }
}

class Empty {}
const loaded = new WeakSet<Validating>();

/** What a pipe's own `validate` refuses in an instance, which has no unknown keys by now. */
export async function askPipe(pipe: Validating, instance: unknown): Promise<ValidationError[]> {
  if (!loaded.has(pipe)) {
    // Nest 12 takes up its validator package only within `transform`.
    const idle = { __proto__: pipe, expectedType: undefined, validate: () => [] };
    await ValidationPipe.prototype.transform.call(idle, {}, { type: 'body', metatype: Empty });
    loaded.add(pipe);
  }
  return pipe.validate(instance, { ...pipe.validatorOptions, whitelist: false, forbidUnknownValues: false });
}
