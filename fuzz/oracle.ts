import { inspect } from 'node:util';
import { NsonError } from 'nson';

/** What a call gave: a value, or an error that we mean to raise. */
export interface Outcome<T = unknown> {
  value?: T;
  error?: NsonError;
}

export function fail(rule: string, ...evidence: unknown[]): never {
  const shown = evidence.map((part) => inspect(part, { depth: 8, breakLength: 160 }));
  throw new Error([rule, ...shown].join('\n'));
}

/** No layout here has code of its own that throws, so a cause can only be an exception from inside the package. */
export function intended(error: unknown): NsonError {
  if (!(error instanceof NsonError) || error.cause !== undefined) fail('an internal exception escaped', error);
  return error;
}

export function attempt<T>(action: () => T): Outcome<T> {
  try {
    return { value: action() };
  } catch (error) {
    return { error: intended(error) };
  }
}

/** Deep equality with prototypes and key order. A view `a` is held only to the fields that it has. */
export function same(a: unknown, b: unknown, isView = false): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (a instanceof Date) return a.getTime() === (b as Date).getTime();
  if (Symbol.iterator in a) {
    const [left, right] = [a, b].map((items) => (Array.isArray(items) ? items : [...(items as Iterable<unknown>)]));
    return left.length === right.length && left.every((item, index) => same(item, right[index], isView));
  }
  // Ids, time stamps and sized numbers.
  if (typeof a.toString === 'function' && a.toString !== Object.prototype.toString) return String(a) === String(b);
  const keys = Object.keys(a);
  if (!isView && !same(keys, Object.keys(b))) return false;
  return keys.every((key) => same(Reflect.get(a, key), Reflect.get(b, key), isView));
}

export function expectAlike(rule: string, a: Outcome, b: Outcome): void {
  const [left, right] = [a, b].map(({ value, error }) => [value, error?.code, error?.path, error?.offset]);
  if (!same(left, right)) fail(rule, a, b);
}

/** Runs a call on closures and on generated code, which must agree. */
export function inBothEngines<T>(action: (jit: boolean) => T): Outcome<T> {
  const closures = attempt(() => action(false));
  const generated = attempt(() => action(true));
  expectAlike('the engines differ', closures, generated);
  return generated;
}
