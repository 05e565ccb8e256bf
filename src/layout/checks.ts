import { builtInName, isPromise } from '../errors/brand.js';
import { Fault, invalid } from '../errors/fault.js';
import { isDecorated } from './declaration.js';
import type { Check, FieldLayout } from './layout.js';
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

/** The quick test for the usual case. A built-in iterator also has the constructor `Object`. */
function isLiteral(value: Record<PropertyKey, unknown>): boolean {
  return value.constructor === Object && value[Symbol.iterator] === undefined;
}

/** Whether it is a built-in object such as a `Response` or an `Error`, a collection or an iterator. */
function isSpecial(value: object): boolean {
  return builtInName(value) !== 'Object' || Symbol.iterator in value || Symbol.asyncIterator in value;
}

/** Refuses what keeps its data elsewhere than in properties, and so would pass for a struct with its fields absent. */
export function checkHasFields(
  expected: string,
  value: unknown,
  fields: readonly Pick<FieldLayout, 'property'>[] = [],
): asserts value is object {
  if (!isObject(value)) throw unfit(expected, value);
  if (!isPromise(value)) {
    if (isLiteral(value) || !isSpecial(value)) return;
    if (fields.length > 0 && fields.every(({ property }) => (property as PropertyKey) in value)) return;
  }
  if (!isDecorated(value.constructor)) throw unfit(expected, value, 'copy its data into a plain object');
}

/** The own property by which a dynamic value is still recognised after `structuredClone` has dropped its class. */
export const DYNAMIC_MARK = '~dynamic';

/** Whether the class of an object shows that the object means something else than its own properties. */
function hidesItsData(value: object): boolean {
  const hasKeys = Object.keys(value).length > 0;
  for (let above = Object.getPrototypeOf(value); above && Object.getPrototypeOf(above); ) {
    const members = Object.getOwnPropertyNames(above);
    if (members.includes('toJSON') || members.includes('toString') || (!hasKeys && members.length > 1)) return true;
    above = Object.getPrototypeOf(above);
  }
  return false;
}

/** Refuses an object whose own properties are not its data, for a type that writes them all. */
export function checkHasEntries(expected: string, value: unknown, remedy: string): asserts value is object {
  if (!isObject(value) || isPromise(value) || (!isLiteral(value) && (isSpecial(value) || hidesItsData(value))))
    throw unfit(expected, value, remedy);
  if (value[DYNAMIC_MARK] === true)
    throw invalid(
      expected,
      value,
      'this copy of a dynamic value has lost its class; pass bytes between threads instead',
    );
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
