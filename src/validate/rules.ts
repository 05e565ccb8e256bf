import type { ValidationArguments, ValidatorOptions } from 'class-validator';
import { Fault } from '../errors/fault.js';
import { MOST_REFUSALS } from './limit.js';
import { MOST_PENDING, type Pending } from './pending.js';
import type { Metadata, PropertyPlan, Rule } from './plan.js';
import { type Finding, newFinding, refuse } from './report.js';

/** The state of one call. */
export interface Validation {
  readonly options: ValidatorOptions;
  /** Absent where the caller cannot wait. */
  readonly pending: Pending | undefined;
  /** How many refusals have been found so far. */
  refusals: number;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function';
}

function cannotWait(): Fault {
  return new Fault(
    'INVALID_SCHEMA',
    'a validator is async, which a sync call cannot await; use deserializeAndValidate',
  );
}

/** Whether the options exempt a missing or null value from its rules. */
export function isSkipped(value: unknown, options: ValidatorOptions): boolean {
  if (value === undefined) return Boolean(options.skipMissingProperties || options.skipUndefinedProperties);
  return value === null && Boolean(options.skipMissingProperties || options.skipNullProperties);
}

/** What class-validator gives a validator besides the value. */
export function argumentsFor(object: object, value: unknown, metadata: Metadata): ValidationArguments {
  const { propertyName: property, constraints } = metadata;
  return { targetName: object.constructor?.name, property, object, value, constraints };
}

/** The validator's answer, or a promise of it. With `each`, the answer for all items. */
function ask(rule: Rule, args: ValidationArguments): unknown {
  rule.validator ??= rule.constraint.instance;
  const { validator, metadata } = rule;
  const { value } = args;
  if (!metadata.each || !(Array.isArray(value) || value instanceof Set || value instanceof Map)) {
    return validator.validate(value, args);
  }
  return askEach(value.values(), (item) => validator.validate(item, args));
}

/** Whether all items pass, or a promise of that. Async answers are asked for in batches, until one is a refusal. */
function askEach(rest: IterableIterator<unknown>, validate: (item: unknown) => unknown): unknown {
  let passed = true;
  let later: Promise<unknown>[] | undefined;
  for (const item of rest) {
    const answer = validate(item);
    if (isThenable(answer)) {
      const promise = Promise.resolve(answer);
      // The validator may throw on the next item, and then nothing else would handle this rejection.
      promise.catch(() => {});
      later ??= [];
      if (later.push(promise) >= MOST_PENDING) break;
    } else if (!answer) passed = false;
  }
  return later ? Promise.all(later).then((all) => passed && all.every(Boolean) && askEach(rest, validate)) : passed;
}

/** Notes an answer that was not a plain yes. */
function note(validation: Validation, finding: Finding, rule: Rule, args: ValidationArguments, answer: unknown): void {
  const { metadata, constraint, validator } = rule;
  const defaults = validation.options.dismissDefaultMessages ? undefined : validator;
  const settle = (passed: unknown): void => {
    if (!passed && validation.refusals++ < MOST_REFUSALS)
      refuse(finding, constraint.name || metadata.type, metadata, args, defaults);
  };
  if (isThenable(answer)) {
    const settled = Promise.resolve(answer)
      .then(settle)
      .catch((reason) => {
        finding.rejection ??= { reason };
        // The call fails, so no more is asked.
        validation.refusals = MOST_REFUSALS;
      });
    if (!validation.pending) throw cannotWait();
    validation.pending.answers.push(settled);
  } else settle(answer);
}

/** Runs rules on one property. It makes a finding only if there is none yet and a rule does not pass at once. */
export function applyRules(
  validation: Validation,
  rules: PropertyPlan['rules'],
  object: object,
  value: unknown,
  step: string | undefined,
  earlier?: Finding,
): Finding | undefined {
  let finding = earlier;
  for (const rule of rules) {
    const { metadata } = rule;
    if (metadata.validateIf && !metadata.validateIf(object, value)) continue;
    if (rule.constraint.async && !validation.pending) throw cannotWait();
    if (finding?.error.constraints && validation.options.stopAtFirstError) break;
    const args = argumentsFor(object, value, metadata);
    const answer = ask(rule, args);
    if (answer && !isThenable(answer)) continue;
    finding ??= newFinding(object, metadata.propertyName, step, value, validation.options);
    note(validation, finding, rule, args, answer);
  }
  return finding;
}
