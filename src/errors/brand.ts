/**
 * Makes `instanceof Class` answer by a shared symbol, so that the ESM and CommonJS builds, two installed copies
 * and other realms agree. A user's subclass keeps the ordinary meaning of `instanceof`.
 */
export function brand(Class: { prototype: object }, name: string): void {
  const mark = Symbol.for(`nson.${name}`);
  Object.defineProperty(Class.prototype, mark, { value: true });
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: object, value: Record<symbol, unknown> | undefined): boolean {
      return this === Class ? value?.[mark] === true : Object[Symbol.hasInstance].call(this, value);
    },
  });
}

/** Brands and names a class. As an expression marked pure, it lets bundlers drop a class that nobody uses. */
export function branded<Class extends { prototype: object }>(Class: Class, name: string): Class {
  brand(Class, name);
  return Object.defineProperty(Class, 'name', { value: name });
}

/** The name of a built-in kind of object, such as `Date` or `Map`, from whatever realm it comes. */
export function builtInName(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

/** Whether `await` would wait for it: a promise of any realm or library. */
export function isPromise(value: unknown): boolean {
  return typeof (value as { then?: unknown } | undefined)?.then === 'function';
}

/** Whether a value is an instance of the class with this brand, for code that must not import that class. */
export function hasBrand(value: unknown, name: string): boolean {
  return (value as Record<symbol, unknown> | undefined)?.[Symbol.for(`nson.${name}`)] === true;
}
