import type { Source } from '../codegen/source.js';
import type { StackUse } from '../compile/deep.js';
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
  /** Its generated form. Without one, it is called. */
  readonly emitter?: Emitter;
}

/** The two things that a mapping does. */
export type Direction = 'write' | 'read';

/** Adds the code that does what a mapping's closures do, and gives an expression for the result. */
export interface Emitter {
  /** With a name, the code is a function of its own, of `value` or `data` and `pass`. Without, it stands in line. */
  readonly name?: string;
  write(code: Source, value: string): string;
  read(code: Source, data: string): string;
}

/** Gives the mapping of a part. `more` is the call stack that the way there takes beyond the usual. */
export type Compile = (type: AnyType, more?: StackUse) => Mapping;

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
    throw within(pass.under(values.length, thrown), values.length, pass.placeOf(items, values.length));
  }
  return values;
}
