import { within } from '../errors/fault.js';
import type { AnyType } from '../layout/type.js';
import type { Pass } from './pass.js';

/** One layout, compiled for JSON. */
export interface Mapping {
  /** Checks a value, and gives its data. */
  readonly write: (value: unknown, pass: Pass) => unknown;
  /** Checks data, and gives its value. */
  readonly read: (data: unknown, pass: Pass) => unknown;
  /** The same type as the key of an object, if it can be one. Its data is text. */
  readonly key?: Mapping;
}

/** Gives the mapping of a part. */
export type Compile = (type: AnyType) => Mapping;

/** A value that travels as `inner`, also as a key. */
export function converted(inner: Mapping, to: (value: unknown) => unknown, from: (inner: never) => unknown): Mapping {
  const { write, read, key } = inner;
  return {
    write: (value, pass) => write(to(value), pass),
    read: (data, pass) => from(read(data, pass) as never),
    key: key && converted(key, to, from),
  };
}

/** Reads the items of an array. As in `JSON.stringify`, `undefined` is null. */
export function readItems(items: unknown[], count: number, read: Mapping['read'], cost: number, pass: Pass): unknown[] {
  const values: unknown[] = [];
  try {
    for (let index = 0; index < count; index++) {
      const value = read(items[index] ?? null, pass);
      pass.spend(cost);
      values.push(value);
    }
  } catch (thrown) {
    throw within(thrown, values.length, pass.placeOf(items, values.length));
  }
  return values;
}
