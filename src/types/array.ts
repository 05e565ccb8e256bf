import { compileEmittingArray } from '../codegen/array.js';
import { defineType, memoized } from '../layout/define.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';
import { sizedArray } from './sized-array.js';

const arrayOf = /* @__PURE__ */ memoized((item) =>
  defineType<never>({ kind: 'array', compile: compileEmittingArray, item }),
);

/**
 * Rust's `Vec<T>`. `length` makes it `[T; N]`; `max` bounds the number of items, both ways; `count` is the type that
 * their number travels as, in formats without keys.
 */
export function array<Item extends AnyType>(
  item: Item,
  options?: { length?: number; max?: number; count?: NsonType<number> | NsonType<bigint> },
): NsonType<Infer<Item>[]> {
  return options === undefined ? arrayOf(item) : sizedArray('array', item, options);
}
