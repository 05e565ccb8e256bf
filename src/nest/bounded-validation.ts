// class-validator makes an error object for every property of every instance, and drops the empty ones only at the end.
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { MOST_REFUSALS } from '../validate/limit.js';
import { unsupported } from './patch.js';

/** The members of class-validator's `ValidationExecutor` that are used here. The list of errors is the last argument. */
interface Executor {
  readonly awaitingPromises: Promise<unknown>[];
  execute(object: object, schema: undefined, errors: ValidationError[]): void;
  performValidations(...args: unknown[]): void;
  whitelist(...args: unknown[]): void;
  stripEmptyErrors(errors: ValidationError[]): ValidationError[];
}

/** class-validator's own `validate`, in memory that does not grow with the value. It stops at `MOST_REFUSALS`. */
export async function validateLarge(object: object, options: ValidatorOptions): Promise<ValidationError[]> {
  // @ts-expect-error The package has no types at this path.
  const found = await import('class-validator/cjs/validation/ValidationExecutor.js');
  const executor: Executor = new (found.default ?? found).ValidationExecutor(undefined, options);
  let refusals = 0;
  for (const method of ['performValidations', 'whitelist'] as const) {
    const stock = executor[method];
    if (!stock) throw unsupported(`class-validator's executor has no method ${method}`);
    executor[method] = (...args) => {
      if (refusals >= MOST_REFUSALS) return;
      const errors = args.at(-1) as ValidationError[];
      const [before, awaited] = [errors.length, executor.awaitingPromises.length];
      stock.apply(executor, args);
      for (const error of errors.splice(before)) {
        const count = Object.keys(error.constraints ?? {}).length;
        refusals += count;
        if (count > 0 || error.children?.length || executor.awaitingPromises.length > awaited) errors.push(error);
      }
    };
  }
  const errors: ValidationError[] = [];
  executor.execute(object, undefined, errors);
  await Promise.all(executor.awaitingPromises);
  return executor.stripEmptyErrors(errors);
}
