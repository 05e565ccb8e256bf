import { compileEmittingArray } from '../codegen/array.js';
import { defineType, invalidType, memoized } from '../layout/define.js';
import { type AnyType, type Infer, isCount, type NsonType } from '../layout/type.js';

const arrayOf = /* @__PURE__ */ memoized((item) =>
  defineType<never>({ kind: 'array', compile: compileEmittingArray, item }),
);

/** Rust's `Vec<T>`. `length` makes it `[T; N]`; `max` bounds the number of items, both ways. */
export function array<Item extends AnyType>(
  item: Item,
  options?: { length?: number; max?: number },
): NsonType<Infer<Item>[]> {
  if (options === undefined) return arrayOf(item);
  const { length, max } = Object(options) as typeof options;
  if (Object(options) !== options || !isCount(length ?? 0) || !isCount(max ?? 0) || (length ?? 0) > (max ?? Infinity)) {
    return invalidType('array takes { length } or { max }, a whole number from 0 on');
  }
  return defineType({ kind: 'array', compile: compileEmittingArray, item, length, max });
}
