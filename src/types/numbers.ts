import { reporting } from '../errors/fault.js';
import { ownLayout } from '../layout/define.js';
import type { ScalarLayout } from '../layout/layout.js';
import { checkInteger, numberScalar, scalar } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { sized } from '../value/sized-float.js';
import type { SizedNumber } from '../value/sized-number.js';
import { Sized } from '../value/sized-number.js';
import type { ViewKind } from '../wire/numbers.js';
import { isBig } from '../wire/numbers.js';

/** A type that can also be called, to give a dynamic number this width: `u8(3)`. */
export interface NumberType<T extends number | bigint> extends NsonType<T> {
  (value: T | number): SizedNumber<T>;
}

function numberType<T extends number | bigint>(
  kind: ViewKind,
  withWidth = (value: number | bigint): Sized => new Sized(kind, value === 0 ? 0 : value),
): NumberType<T> {
  const type = numberScalar(kind);
  const { check } = ownLayout(type) as ScalarLayout;
  const call = (given: T | number): SizedNumber<T> => {
    const value = isBig(kind) && Number.isSafeInteger(given) ? BigInt(given) : given;
    reporting(() => check(value));
    return withWidth(value) as Sized<T>;
  };
  return Object.assign(call, type as NsonType<T>);
}

/** Rust's `u8`: 0 to 255. */
export const u8: NumberType<number> = /* @__PURE__ */ numberType('u8');
/** Rust's `i8`: -128 to 127. */
export const i8: NumberType<number> = /* @__PURE__ */ numberType('i8');
/** Rust's `u16`: 0 to 65,535. */
export const u16: NumberType<number> = /* @__PURE__ */ numberType('u16');
/** Rust's `i16`: -32,768 to 32,767. */
export const i16: NumberType<number> = /* @__PURE__ */ numberType('i16');
/** Rust's `u32`: 0 to 4,294,967,295. */
export const u32: NumberType<number> = /* @__PURE__ */ numberType('u32');
/** Rust's `i32`: -2,147,483,648 to 2,147,483,647. */
export const i32: NumberType<number> = /* @__PURE__ */ numberType('i32');
/** Rust's `u64`, as a bigint. For a number, use `asNumber(u64)`. */
export const u64: NumberType<bigint> = /* @__PURE__ */ numberType('u64');
/** Rust's `i64`, as a bigint. For a number, use `asNumber(i64)`. */
export const i64: NumberType<bigint> = /* @__PURE__ */ numberType('i64');
/** Rust's `u128`, as a bigint. NSON and mbon cannot carry it. */
export const u128: NsonType<bigint> = /* @__PURE__ */ scalar('u128', /* @__PURE__ */ checkInteger('u128'));
/** Rust's `i128`, as a bigint. NSON and mbon cannot carry it. */
export const i128: NsonType<bigint> = /* @__PURE__ */ scalar('i128', /* @__PURE__ */ checkInteger('i128'));

/** Rust's `f32`. A number is rounded to it; a finite one that is too large is an error. */
export const f32: NumberType<number> = /* @__PURE__ */ numberType('f32', (value) =>
  sized('f32', Math.fround(value as number)),
);
/** Rust's `f64`: any number. */
export const f64: NumberType<number> = /* @__PURE__ */ numberType('f64', (value) => sized('f64', value));
