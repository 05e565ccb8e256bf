// class-validator makes an error object for every property of every instance, and drops the empty ones only at the end.

import { ValidationPipe } from '@nestjs/common';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { firstErrors, MOST_REFUSALS } from '../../validate/limit.js';
import { MOST_PENDING } from '../../validate/pending.js';
import type { Validating } from './metadata.js';
import { ifInstalled } from './optional.js';
import { unsupported } from './patch.js';

/** The members of class-validator's `ValidationExecutor` that are used here. The list of errors is the last argument. */
interface Executor {
  readonly awaitingPromises: Promise<unknown>[];
  execute(object: object, schema: undefined, errors: ValidationError[]): void;
  performValidations(...args: unknown[]): void;
  whitelist(...args: unknown[]): void;
  stripEmptyErrors(errors: ValidationError[]): ValidationError[];
}

const METHODS = ['performValidations', 'whitelist'] as const;
type Method = (typeof METHODS)[number];

/** class-validator's own `validate`, without an error object for each property. It stops at `MOST_REFUSALS`. */
async function validateLarge(object: object, options: ValidatorOptions): Promise<ValidationError[]> {
  // @ts-expect-error The package has no types at this path.
  const found = await import('class-validator/cjs/validation/ValidationExecutor.js');
  const executor: Executor = new (found.default ?? found).ValidationExecutor(undefined, options);
  const { awaitingPromises: owed } = executor;
  let refusals = 0;
  /** The calls that wait while too many answers are owed, and the errors that those answers may fill. */
  const postponed: [method: Method, ...args: unknown[]][] = [];
  const open: [list: ValidationError[], error: ValidationError][] = [];
  const isKept = ({ constraints = {}, children }: ValidationError): boolean => {
    const count = Object.keys(constraints).length;
    refusals += count;
    return count > 0 || Boolean(children?.length);
  };
  for (const method of METHODS) {
    const stock = executor[method];
    if (!stock) throw unsupported(`class-validator's executor has no method ${method}`);
    executor[method] = (...args) => {
      if (refusals >= MOST_REFUSALS) return;
      if (owed.length >= MOST_PENDING) return void postponed.push([method, ...args]);
      const errors = args.at(-1) as ValidationError[];
      const [before, awaited, waiting] = [errors.length, owed.length, postponed.length];
      stock.apply(executor, args);
      for (const error of errors.splice(before)) {
        const isOpen = owed.length > awaited;
        if (isOpen || isKept(error)) errors.push(error);
        if (isOpen && postponed.length === waiting) open.push([errors, error]);
      }
    };
  }
  const errors: ValidationError[] = [];
  executor.execute(object, undefined, errors);
  for (const stack: typeof postponed = []; owed.length > 0; ) {
    while (owed.length > 0) await Promise.all(owed.splice(0));
    for (const [list, error] of open.splice(0)) if (!isKept(error)) list.splice(list.lastIndexOf(error), 1);
    while (postponed.length > 0) stack.push(postponed.pop() as (typeof stack)[0]);
    while (stack.length > 0 && owed.length < MOST_PENDING) {
      const [method, ...args] = stack.pop() as (typeof stack)[0];
      executor[method](...args);
    }
  }
  return executor.stripEmptyErrors(errors);
}

class Unknown {}

/** Nest does not show a pipe's `validatorPackage`. Only the way that it refuses a class without rules does. */
async function usesClassValidator(pipe: Validating): Promise<boolean> {
  const library = await ifInstalled(import('class-validator'));
  if (!library || pipe.validate !== Reflect.get(ValidationPipe.prototype, 'validate')) return false;
  return (await pipe.validate(new Unknown(), { forbidUnknownValues: true }))[0] instanceof library.ValidationError;
}

/** The pipe as it is, for a value with so many objects that their errors could use up the memory. */
export function bounded(pipe: ValidationPipe): ValidationPipe {
  const open = pipe as unknown as Validating;
  async function validate(object: object, options: ValidatorOptions): Promise<ValidationError[]> {
    return firstErrors(
      await ((await usesClassValidator(open)) ? validateLarge(object, options) : open.validate(object, options)),
    );
  }
  return new Proxy(pipe, {
    get(_, key) {
      const member: unknown = key === 'validate' ? validate : Reflect.get(pipe, key);
      return typeof member === 'function' && key !== 'expectedType' && key !== 'transform' ? member.bind(pipe) : member;
    },
  });
}
