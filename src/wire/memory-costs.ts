// Estimates, in bytes, of what values take in V8 on 64 bits, for a reader to spend against `maxMemory`.

/** One place in an array or an object. */
export const POINTER = 8;
/** A small object, such as an enum's value or a sized number. */
export const OBJECT = 32;
/** An entry of a hash table. */
export const ENTRY = 40;
/** An item of a `Set`. */
export const SET_ENTRY = 32;
/** An empty `Map`, `Set` or typed array. */
export const COLLECTION = 200;
