// Mappings that stand around one other.
import { someAsNone } from '../compile/simple-nodes.js';
import { convertEmitter, optionEmitter } from './generated/simple.js';
import type { Mapping } from './mapping.js';

/** A value that travels as `inner`, also as a key. */
export function converted(inner: Mapping, to: (value: unknown) => unknown, from: (inner: never) => unknown): Mapping {
  const { write, read, key } = inner;
  return {
    write: (value, pass) => write(to(value), pass),
    read: (data, pass) => from(read(data, pass) as never),
    key: key && converted(key, to, from),
    emitter: convertEmitter(inner, to, from),
  };
}

/** `inner`, which takes `cost` of memory, or null, which reads as `empty`. A `boxed` value must not pass for null. */
export function optional(inner: Mapping, cost: number, empty: null | undefined, boxed?: boolean): Mapping {
  const { write, read } = inner;
  return {
    write(value, pass) {
      if (value === undefined || value === null) return null;
      const data = write(value, pass);
      if (data === null && boxed) throw someAsNone();
      return data;
    },
    read(data, pass) {
      if (data === null) return empty;
      pass.spend(cost);
      return read(data, pass);
    },
    emitter: optionEmitter(inner, cost, empty, boxed),
  };
}
