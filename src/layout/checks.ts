import { builtInName, hasBrand, isPromise } from '../errors/brand.js';
import { Fault, invalid } from '../errors/fault.js';
import { isDecorated } from './declaration.js';
import type { Check } from './layout.js';
import { isObject } from './properties.js';

/** The refusal of a value to be written, with the remedy for the usual causes. */
export function unfit(expected: string, value: unknown, remedy = 'change the value or the declared type'): Fault {
  if (value === undefined) return invalid(expected, value, 'set it, or declare the field { optional: true }');
  return invalid(
    expected,
    value,
    value === null ? 'use option(...) to allow null' : isPromise(value) ? 'await it' : remedy,
  );
}

/** Refuses what keeps its data elsewhere than in properties, and so would pass for a struct with every field absent. */
export function checkHasFields(expected: string, value: unknown): asserts value is object {
  if (!isObject(value)) throw unfit(expected, value);
  const hasNone =
    isPromise(value) ||
    (value.constructor !== Object &&
      (ArrayBuffer.isView(value) ||
        hasBrand(value, 'Container') ||
        /^((Weak)?(Map|Set)|Date|RegExp|(Async)?Generator|(Shared)?ArrayBuffer)$/.test(builtInName(value))));
  if (hasNone && !isDecorated(value.constructor)) throw unfit(expected, value);
}

/** The check that a value `fits`. */
export function checkThat(expected: string, fits: (value: unknown) => boolean): Check {
  return (value) => {
    if (!fits(value)) throw unfit(expected, value);
  };
}

/** The fault for a list with too few or too many items. */
export function wrongLength(expected: number | string, found: number | string, offset?: number): Fault {
  const noun = /\b1$/.test(String(expected)) ? 'item' : 'items';
  return new Fault('INVALID_VALUE', `expected ${expected} ${noun}, found ${found}`, offset);
}
