import type { Access } from './layout.js';

/** Sets own data, also under the name `__proto__`, which plain assignment would take for the prototype. */
export function setOwn(object: unknown, key: PropertyKey, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (object as Record<PropertyKey, unknown>)[key] = value;
  }
}

/** For a name such as `constructor`, which every object inherits, only the object's own property counts. */
export function accessTo(property: PropertyKey): Access | undefined {
  if (!(property in Object.prototype)) return undefined;
  return {
    get: (object: Record<PropertyKey, unknown>) => (Object.hasOwn(object, property) ? object[property] : undefined),
    set: (object, value) => setOwn(object, property, value),
  };
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
