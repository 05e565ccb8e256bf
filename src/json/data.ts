import { builtInName } from '../errors/brand.js';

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
