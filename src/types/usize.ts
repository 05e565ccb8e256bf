import { integerKindOf } from '../layout/scalars.js';
import type { AnyType, NsonType } from '../layout/type.js';
import type { IntegerKind } from '../wire/numbers.js';
import { safeInteger } from './as-number.js';
import { i16, i64, u16, u64 } from './numbers.js';

function wordSized(repr: 'usize' | 'isize', wide: NsonType<bigint>, narrow: AnyType): NsonType<number> {
  return safeInteger(wide, integerKindOf(wide) as IntegerKind, {
    repr,
    inFormat: ({ wordBits }) => (wordBits === 16 ? narrow : undefined),
    rust: { path: repr, literal: String },
  });
}

/** Rust's `usize`, as a `number`: 64 bits, or 16 in Oct. */
export const usize: NsonType<number> = /* @__PURE__ */ wordSized('usize', u64, u16);
/** Rust's `isize`, as a `number`: 64 bits, or 16 in Oct. */
export const isize: NsonType<number> = /* @__PURE__ */ wordSized('isize', i64, i16);
