import type { Access } from './layout.js';

/** An object that has had an index this high keeps its indexes in a hash table for good, in V8. */
const HIGH_INDEX = 2 ** 30 - 1;

/** Whether a key may be an array index, which engines store apart from names. */
export function mayBeIndex(key: string): boolean {
  return key.length <= 10 && key.charCodeAt(0) >= 0x30 && key.charCodeAt(0) <= 0x39;
}

/** V8 makes room for every index below the one that is set: 12 kB for the key "1000". A hash table needs no such room. */
function avoidGap(object: Record<number, unknown>, index: number): void {
  // V8 makes room for a higher index only in an object with over a hundred others, so a sample of those will do.
  const isAtRisk = index > 2 && (index < 2048 || Math.random() < 1 / 16);
  if (!isAtRisk || index - 1 in object || HIGH_INDEX in object) return;
  object[HIGH_INDEX] = null;
  delete object[HIGH_INDEX];
}

/** Sets own data, also under the name `__proto__`, which plain assignment would take for the prototype. */
export function setOwn(object: unknown, key: PropertyKey, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    if (typeof key === 'string' && mayBeIndex(key)) avoidGap(object as Record<number, unknown>, Number(key));
    (object as Record<PropertyKey, unknown>)[key] = value;
  }
}

/**
 * The access to a field that needs `setOwn`: an index, or a name such as `constructor`. Every object inherits such a name,
 * so only the object's own property counts.
 */
export function accessTo(property: PropertyKey): Access | undefined {
  const isIndex = mayBeIndex(String(property));
  if (!isIndex && !(property in Object.prototype)) return undefined;
  return {
    get: (object: Record<PropertyKey, unknown>) =>
      isIndex || Object.hasOwn(object, property) ? object[property] : undefined,
    set: (object, value) => setOwn(object, String(property), value),
  };
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
