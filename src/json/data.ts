import { checkSurrogates } from '../compile/distinct-keys.js';
import { builtInName } from '../errors/brand.js';
import { mayBeIndex } from '../layout/properties.js';
import { wellFormed } from '../wire/well-formed.js';

/** What `JSON.parse` gives and `JSON.stringify` takes. */
export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

/** An object in the data. As in `JSON.stringify`, a key whose value is `undefined` does not count. */
export type DataObject = Record<string, unknown>;

/** Whether JSON would hold it as an object, which a `Date` or a `Map` is not. */
export function isDataObject(data: unknown): data is DataObject {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return false;
  return data.constructor === Object || builtInName(data) === 'Object';
}

/** The keys that count, in their order. */
export function keysOf(object: DataObject): string[] {
  return Object.keys(object).filter((key) => object[key] !== undefined);
}

/** The key of an object that has exactly one. */
export function soleKeyOf(data: unknown): string | undefined {
  if (!isDataObject(data)) return undefined;
  const keys = Object.keys(data);
  return keys.length === 1 ? keys[0] : undefined;
}

/** Whether it is a plain object, and spreading it copies its entries and nothing else, into no more memory than they need. */
export function canCopy(object: unknown): object is DataObject {
  if (!isDataObject(object) || Object.getPrototypeOf(object) !== Object.prototype) return false;
  // React Native's Babel preset turns a spread into `Object.assign`, for which this key sets the prototype.
  if (Object.hasOwn(object, '__proto__')) return false;
  // Keys such as "1000" come first, and a copy would make room for every index below them.
  for (const key in object) {
    if (mayBeIndex(key)) return false;
    break;
  }
  return typeof object.then !== 'function' && Object.getOwnPropertySymbols(object).length === 0;
}

/** A copy with U+FFFD for each lone surrogate in a key. */
export function withWellFormedKeys(object: DataObject): DataObject {
  checkSurrogates(Object.keys(object));
  return Object.fromEntries(Object.entries(object).map(([key, member]) => [wellFormed(key), member]));
}
