import type { ValidationError, ValidatorOptions } from 'class-validator';
import { quote, shorten } from '../errors/describe.js';
import { formatPath, reporting, type Step, toError } from '../errors/fault.js';
import type { AnyType } from '../layout/type.js';
import { NsonValidationError } from './error.js';
import { Pending } from './pending.js';
import { errorsOf, stepOf } from './report.js';
import { layoutToFollow, Walk } from './walk.js';

/** Validates every instance in a decoded value, and changes nothing in it. */
export async function findErrors(
  type: AnyType,
  value: unknown,
  options?: ValidatorOptions,
): Promise<ValidationError[]> {
  try {
    const layout = layoutToFollow(type);
    if (!layout) return [];
    const pending = new Pending();
    const findings = new Walk(options ?? {}, pending).visit(layout, value);
    if (pending.answers.length > 0) await pending.finish();
    return errorsOf(findings);
  } catch (thrown) {
    throw toError(thrown);
  }
}

/** As `findErrors`. It throws `INVALID_SCHEMA` when it meets an async validator. */
export function findErrorsSync(type: AnyType, value: unknown, options?: ValidatorOptions): ValidationError[] {
  return reporting(() => {
    const layout = layoutToFollow(type);
    return layout ? errorsOf(new Walk(options ?? {}, undefined).visit(layout, value)) : [];
  });
}

function countRefusals(errors: readonly ValidationError[] = []): number {
  let count = 0;
  for (const { constraints = {}, children } of errors)
    count += Object.keys(constraints).length + countRefusals(children);
  return count;
}

/** Most messages start with the property's name, and then the path takes its place. */
function withPath(path: string, property: Step, text: string): string {
  if (!path) return text;
  const isNamed = typeof property === 'string' && text.startsWith(`${property} `);
  return shorten(path, 120) + (isNamed ? text.slice(property.length) : `: ${text}`);
}

/** The error to throw for what `findErrors` found. Its path and message are those of the first refusal. */
export function validationFailure(errors: ValidationError[]): NsonValidationError {
  const steps: Step[] = [];
  let reason: string | undefined;
  for (let error = errors.at(0); error && reason === undefined; error = error.children?.[0]) {
    steps.push(stepOf(error));
    [reason] = Object.values(error.constraints ?? {});
  }
  const path = formatPath(steps);
  const others = countRefusals(errors) - 1;
  // A validator's message may repeat the input.
  const text = quote(shorten(reason || 'the value is not valid', 200)).slice(1, -1);
  const message = `${withPath(path, steps.at(-1), text)}${others > 0 ? ` (and ${others} more)` : ''}`;
  return new NsonValidationError(message, { path, errors });
}
