// A serializer turns instances into plain data. This remembers where each copy came from, also while a cache keeps it.

import { decoratedClassOf } from '../../api/own-type.js';
import { setOwn } from '../../layout/properties.js';
import type { Class } from '../../layout/type.js';
import { newNotes } from '../notes.js';

const originals = newNotes<object>();

export function originalOf(copy: unknown): object | undefined {
  return originals.get(copy);
}

/** Notes that `copy` was made of `from`, which may be a copy itself. */
export function noteCopy<T>(copy: T, from: object): T {
  if (typeof copy === 'object' && copy !== null && copy !== from) originals.set(copy, originals.get(from) ?? from);
  return copy;
}

/** The decorated class that a value has, or had before it was copied. */
export function classOf(value: unknown): Class | undefined {
  return decoratedClassOf(originalOf(value) ?? value);
}

/** Whether a copy has all the data of its original. What leads back to an object around it has not been copied. */
function isSame(original: unknown, copy: unknown, around: unknown[] = []): boolean {
  if (original === undefined || typeof original === 'function' || Object.is(original, copy)) return true;
  if (around.includes(original)) return true;
  if (typeof original !== 'object' || typeof copy !== 'object' || !original || !copy) return false;
  if (original instanceof Date) return Object.is(Number(original), Number(copy));
  const within = [...around, original];
  return Object.entries(original).every(([key, part]) => isSame(part, Reflect.get(copy, key), within));
}

/** A converter needs the object itself, and gets it unless its copy has lost or changed something. */
export function uncopied(copy: unknown): unknown {
  const original = originalOf(copy);
  if (!original || isSame(original, copy)) return original ?? copy;
  const restored = Object.create(Object.getPrototypeOf(original));
  for (const [key, part] of Object.entries(copy as object)) {
    const own: unknown = Reflect.get(original, key);
    setOwn(restored, key, isSame(own, part) ? own : uncopied(part));
  }
  return restored;
}
