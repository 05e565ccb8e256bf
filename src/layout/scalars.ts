import { isBytes } from '../errors/brand.js';
import { invalid } from '../errors/fault.js';
import { attached } from '../wire/attached.js';
import type { FloatKind } from '../wire/numbers.js';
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

function checkFloat(kind: FloatKind): Check {
  return (value) => {
    if (typeof value !== 'number') throw unfit(`${kind} (a number)`, value);
    if (kind === 'f32' && Number.isFinite(value) && !Number.isFinite(Math.fround(value)))
      throw invalid(kind, value, 'use f64');
  };
}

const numberScalars: Partial<Record<ViewKind, AnyType>> = {};

/** The type of a number of this kind. */
export function numberScalar(kind: ViewKind): AnyType {
  numberScalars[kind] ??= scalar(kind, kind === 'f32' || kind === 'f64' ? checkFloat(kind) : checkInteger(kind));
  return numberScalars[kind];
}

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
export const ticks: NsonType<bigint> = /* @__PURE__ */ scalar(
  'timestamp',
  /* @__PURE__ */ checkInteger('u64'),
  /* @__PURE__ */ numberScalar('u64'),
);
