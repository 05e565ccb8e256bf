/** A value for each of some objects, as in a `WeakMap`. */
export interface Notes<Value> {
  get(key: unknown): Value | undefined;
  set(key: object, value: Value | undefined): void;
}

/** A constructor that returns an object makes that the `this` of its subclass, which then adds its private fields. */
class Given {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is the purpose of this class
    return object;
  }
}

/**
 * Keeps each value in a private field of its object, which no other code can see. A `WeakMap` whose keys live for one
 * request took a tenth of that request's time, mostly in garbage collection.
 */
export function newNotes<Value>(): Notes<Value> {
  const ofFrozen = new WeakMap<object, Value | undefined>();
  let hasFrozen = false;
  return class Note extends Given {
    #value: Value | undefined;

    static get(key: unknown): Value | undefined {
      if (typeof key !== 'object' || key === null) return undefined;
      return #value in key ? key.#value : hasFrozen ? ofFrozen.get(key) : undefined;
    }

    static set(key: object, value: Value | undefined): void {
      if (#value in key) key.#value = value;
      else if (Object.isExtensible(key)) new Note(key).#value = value;
      else hasFrozen = Boolean(ofFrozen.set(key, value));
    }
  };
}
