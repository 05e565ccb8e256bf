import { type OpenPipe, pipePrototype } from './internals.js';
import { ifInstalled } from './optional.js';
import { patch } from './patch.js';

// Nest keeps one validator package for the process, that of the pipe made last, and does not show it.
let last: { readonly given?: { validate?: unknown } } | undefined;
let verdict: Promise<boolean> | boolean | undefined;

/** Notes the `validatorPackage` of each pipe that is made from now on. */
export function watchValidatorPackage(): void {
  patch(
    pipePrototype,
    'ValidationPipe',
    'loadValidator',
    (stock) =>
      function (given) {
        if (!last || last.given !== given) verdict = undefined;
        last = { given };
        return stock.call(this, given);
      },
  );
}

class Unknown {}

async function isClassValidator(pipe: OpenPipe): Promise<boolean> {
  const real = await ifInstalled(import('class-validator'));
  if (!real) return false;
  if (last) return !last.given || last.given.validate === real.validate;
  // Every pipe is older than the watch, so the package shows only in how it refuses a class without rules.
  const errors = await pipePrototype.validate.call(pipe, new Unknown(), { forbidUnknownValues: true });
  return errors[0] instanceof real.ValidationError;
}

/** Whether the pipe would call class-validator's own `validate`, if that is known by now. Our walk can stand in for that. */
export function isKnownAsStock(pipe: OpenPipe): boolean {
  return verdict === true && pipe.validate === pipePrototype.validate;
}

/** Finds that out. The pipe must have loaded its package, as it has within `transform`. */
export async function validatesAsStock(pipe: OpenPipe): Promise<boolean> {
  if (pipe.validate !== pipePrototype.validate) return false;
  verdict ??= isClassValidator(pipe).catch(() => false);
  const asked = verdict;
  const answer = await asked;
  if (verdict === asked) verdict = answer;
  return answer;
}
