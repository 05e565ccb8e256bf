import { isBytes } from '../errors/brand.js';
import { invalid, reporting } from '../errors/fault.js';
import { Sized, type SizedNumber } from '../value/sized-number.js';
import { attached } from '../wire/attached.js';
import { describeInteger, type IntegerKind, isBig, rangeOf, type ViewKind } from '../wire/numbers.js';
import { unfit } from './checks.js';
import { defineType, ownLayout } from './define.js';
import type { Check } from './layout.js';
import { type AnyType, type NsonType } from './type.js';

export function scalar<T>(name: string, check: Check, fallback?: AnyType): NsonType<T> {
  return defineType({ kind: 'scalar', name, check, fallback });
}

export function scalarNameOf(type: unknown): string | undefined {
  const layout = ownLayout(type);
  return layout?.kind === 'scalar' ? layout.name : undefined;
}

export function integerKindOf(type: unknown): IntegerKind | undefined {
  const name = scalarNameOf(type);
  return name && /^[ui]\d+$/.test(name) ? (name as IntegerKind) : undefined;
}

export function checkInteger(kind: IntegerKind): Check {
  const [min, max] = rangeOf(kind);
  if (isBig(kind)) {
    return (value) => {
      if (typeof value === 'bigint' && value >= min && value <= max) return;
      const remedy = typeof value === 'number' ? `pass a bigint, or declare asNumber(${kind})` : undefined;
      throw unfit(describeInteger(kind), value, remedy);
    };
  }
  return (value) => {
    if (typeof value === 'number' && value >= min && value <= max && Math.floor(value) === value) return;
    const wider = min === 0 && (value as number) < 0 ? 'use a signed type' : 'use a wider type';
    const remedy = Number.isInteger(value) ? wider : 'for fractions use f32, f64 or fixed(...)';
    throw unfit(describeInteger(kind), value, Number.isFinite(value) ? remedy : undefined);
  };
}

/** A type that can also be called, to give a dynamic number this width: `u8(3)`. */
export interface NumberType<T extends number | bigint> extends NsonType<T> {
  (value: T | number): SizedNumber<T>;
}

function numberType<T extends number | bigint>(
  kind: ViewKind,
  check: Check = checkInteger(kind as IntegerKind),
): NumberType<T> {
  const sized = (given: T | number): SizedNumber<T> => {
    const value = isBig(kind) && Number.isSafeInteger(given) ? BigInt(given) : given;
    reporting(() => check(value));
    // An integer has no negative zero.
    const exact = kind === 'f32' ? Math.fround(value as number) : kind !== 'f64' && value === 0 ? 0 : value;
    return new Sized(kind, exact as T);
  };
  return Object.assign(sized, scalar<T>(kind, check));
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
export const f32: NumberType<number> = /* @__PURE__ */ numberType('f32', (value) => {
  if (typeof value !== 'number') throw unfit('f32 (a number)', value);
  if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) throw invalid('f32', value, 'use f64');
});

/** Rust's `f64`: any number. */
export const f64: NumberType<number> = /* @__PURE__ */ numberType('f64', (value) => {
  if (typeof value !== 'number') throw unfit('f64 (a number)', value);
});

export const NUMBER_TYPES: Record<ViewKind, AnyType> = { u8, i8, u16, i16, u32, i32, u64, i64, f32, f64 };

/** Rust's `bool`. */
export const bool: NsonType<boolean> = /* @__PURE__ */ scalar('bool', (value) => {
  if (typeof value !== 'boolean') throw unfit('a boolean', value);
});

/** Rust's `String`. A lone surrogate is written as U+FFFD. */
export const string: NsonType<string> = /* @__PURE__ */ scalar('string', (value) => {
  if (typeof value !== 'string') throw unfit('a string', value);
});

/** Bytes: Rust's `serde_bytes::ByteBuf`. A plain `Vec<u8>` is `array(u8)`. */
export const binary: NsonType<Uint8Array> = /* @__PURE__ */ scalar('binary', (value) => {
  if (!isBytes(value)) throw unfit('a Uint8Array', value, 'for an array of numbers, declare array(u8)');
  attached(value);
});

/** Rust's `()`, as `null`. */
export const unit: NsonType<null> = /* @__PURE__ */ scalar('unit', (value) => {
  if (value !== null) throw invalid('null', value);
});

/** A scalar that travels as `inner`, checked both ways, in the formats that lack it. */
export function refinedScalar<T>(name: string, check: Check, inner: AnyType, bound?: number): NsonType<T> {
  const checked = (value: unknown): unknown => {
    check(value);
    return value;
  };
  return scalar(name, check, defineType({ kind: 'convert', inner, to: checked, from: checked, bound }));
}

/** A timestamp's number. A format without such a scalar takes it for a `u64`. */
export const ticks: NsonType<bigint> = /* @__PURE__ */ scalar('timestamp', /* @__PURE__ */ checkInteger('u64'), u64);
