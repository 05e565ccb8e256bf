import {
  type ValidationArguments,
  ValidationError,
  type ValidatorConstraintInterface,
  type ValidatorOptions,
} from 'class-validator';
import { type Step, within } from '../errors/fault.js';
import type { Metadata } from './plan.js';

/** A place in a value that holds an error, or may once an async validator has answered. */
export interface Finding {
  readonly error: ValidationError;
  readonly step: Step;
  children?: Finding[];
  /** What an async validator rejected with. */
  rejection?: { reason: unknown };
}

/** class-validator's `property` is always text, and a path must tell an index from a key. */
const steps = new WeakMap<ValidationError, Step>();

/** An error's step in a path. */
export function stepOf(error: ValidationError): Step {
  return steps.has(error) ? steps.get(error) : error.property;
}

/** A finding with no refusal yet. The options say whether it shows its target and value. */
export function newFinding(
  owner: object,
  property: string,
  step: Step,
  value: unknown,
  { validationError: show }: ValidatorOptions,
): Finding {
  const error = new ValidationError();
  if (show?.target ?? true) error.target = owner;
  if (show?.value ?? true) error.value = value;
  error.property = property;
  error.children = [];
  return { error, step };
}

/** Fills in the `$` tokens that class-validator documents. Text that was filled in is not searched again. */
function fillIn(template: string, { value, property, targetName, constraints }: ValidationArguments): string {
  return template.replace(/\$(?:value|property|target|constraint(\d+))/g, (token, place?: string) => {
    if (token === '$property') return property;
    if (token === '$target') return targetName;
    if (token === '$value') return /^(string|boolean|number|bigint)$/.test(typeof value) ? String(value) : token;
    const index = Number(place) - 1;
    if (!Array.isArray(constraints) || !(index in constraints)) return token;
    const constraint: unknown = constraints[index];
    if (Array.isArray(constraint)) return constraint.join(', ');
    return String(typeof constraint === 'symbol' ? constraint.description : constraint);
  });
}

/** Records that the rule called `name` refused a value. */
export function refuse(
  { error }: Finding,
  name: string,
  { message, context }: Metadata,
  args: ValidationArguments,
  defaults?: ValidatorConstraintInterface,
): void {
  const template = typeof message === 'function' ? message(args) : message || defaults?.defaultMessage?.(args);
  error.constraints = { ...error.constraints, [name]: fillIn(template ?? '', args) };
  // class-validator gives no context with an empty message.
  if (context && template) error.contexts = { ...error.contexts, [name]: { ...error.contexts?.[name], ...context } };
}

function isEmpty({ error, rejection, children = [] }: Finding): boolean {
  return !error.constraints && !rejection && children.every(isEmpty);
}

/** Goes on with a collection whose findings so far are settled, and forgets those that came to nothing. */
export function resume(findings: Finding[], goOn: () => void): void {
  for (const finding of findings.splice(0)) if (!isEmpty(finding)) findings.push(finding);
  try {
    goOn();
  } catch (reason) {
    findings.push({ error: new ValidationError(), step: undefined, rejection: { reason } });
  }
}

/** The errors among findings that are all settled. */
export function errorsOf(findings: readonly Finding[] = []): ValidationError[] {
  const errors: ValidationError[] = [];
  for (const { error, step, children, rejection } of findings) {
    try {
      if (rejection) throw rejection.reason;
      error.children = errorsOf(children);
    } catch (thrown) {
      throw within(thrown, step);
    }
    if (!error.constraints && error.children.length === 0) continue;
    steps.set(error, step);
    errors.push(error);
  }
  return errors;
}
