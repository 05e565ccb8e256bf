import { setOwn } from '../layout/properties.js';
import type { Class } from '../layout/type.js';
import { decoratedClassOf } from './contents.js';

/** The objects of one result whose class has had its say, each with the object that it was made from. */
export class Copies {
  readonly originals = new Map<unknown, object>();
  /** Plain data that stands for one of these classes is taken for a copy that an interceptor has copied again. */
  readonly classes = new Set<unknown>();
  /** Plain data that the first serializer met, such as rows. No class has had its say on it. */
  readonly rows = new Set<unknown>();
  /** Stands for that serializer. */
  first: object | undefined;

  note(copy: unknown, from: object, Own?: Class): void {
    const original = this.originals.get(from) ?? from;
    if (typeof copy === 'object') this.originals.set(copy, original);
    if (Own) this.classes.add(Own);
  }

  /** The decorated class that a value has, or had before a serializer copied it. */
  classOf = (value: unknown): Class | undefined => decoratedClassOf(this.originals.get(value) ?? value);

  /** A converter needs the object itself, and gets it unless its copy has lost or changed something. */
  uncopied(copy: unknown): unknown {
    const original = this.originals.get(copy);
    if (!original || isSame(original, copy)) return original ?? copy;
    const restored = Object.create(Object.getPrototypeOf(original));
    for (const [key, part] of Object.entries(copy as object)) {
      const own: unknown = Reflect.get(original, key);
      setOwn(restored, key, isSame(own, part) ? own : this.uncopied(part));
    }
    return restored;
  }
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
