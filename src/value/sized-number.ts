import { brand } from '../errors/brand.js';
import type { ViewKind } from '../wire/numbers.js';
import { inspectAsText } from './inspect.js';

/** A number with its width, as `u8(3)` or `f32(0.5)` makes it. */
export interface SizedNumber<T extends number | bigint = number | bigint> {
  /** `'u8'`, `'f32'` and so on. */
  readonly kind: ViewKind;
  /** A bigint for 64-bit integers. */
  readonly value: T;
  /** The bare value, for arithmetic and comparisons. */
  valueOf(): T;
  /** Whether `other` has the same width and the same value. */
  equals(other: unknown): boolean;
  /** The text of Rust's `Debug`, such as `U8(3)`. */
  toString(): string;
}

/** The fewest digits that read back as the same f32. */
export function shortestF32(value: number): number {
  if (!value) return value;
  // Six digits survive any f32 but a subnormal one, so fewer would give the same number.
  for (let digits = Math.abs(value) < 2 ** -126 ? 1 : 6; ; digits++) {
    const nearest = Number(value.toPrecision(digits));
    if (Math.fround(nearest) === value) return nearest;
    if (!Number.isInteger(Math.log2(Math.abs(value)))) continue;
    // A power of two reaches twice as far away from zero as toward it, so a farther number may fit.
    const farther = Number((value * (1 + 2 ** -25)).toPrecision(digits));
    if (Math.fround(farther) === value) return farther;
  }
}

/** A float as Rust prints it: always with a point or an exponent. */
export function floatText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'inf');
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e16) return value.toExponential().replace('+', '');
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** Halfway between two shortest texts, JavaScript takes the even one and Rust's `Debug` the one farther from zero. */
function debugFloat(value: number): string {
  const text = floatText(value);
  if (!Number.isFinite(value)) return text;
  const even = value.toExponential();
  const farther = value.toExponential(even.replace(/e.*|\D/g, '').length - 1);
  if (farther === even || Number(farther) !== value) return text;
  return text.replace(/\d(?=e|$)/, (last) => String(Number(last) + 1));
}

/** `value` must fit `kind`. */
export class Sized<T extends number | bigint = number | bigint> implements SizedNumber<T> {
  constructor(
    readonly kind: ViewKind,
    readonly value: T,
  ) {}

  valueOf(): T {
    return this.value;
  }

  /** JSON has no bigints, so a 64-bit integer is a string. */
  toJSON(): number | string {
    return typeof this.value === 'bigint' ? String(this.value) : this.value;
  }

  equals(other: unknown): boolean {
    if (!(other instanceof Sized) || other.kind !== this.kind) return false;
    return other.value === this.value || Object.is(other.value, this.value);
  }

  toString(): string {
    const value = this.value as number;
    const shortest = this.kind === 'f32' ? shortestF32(value) : value;
    return `${this.kind.toUpperCase()}(${this.kind[0] === 'f' ? debugFloat(shortest) : value})`;
  }
}
brand(Sized, 'SizedNumber');
inspectAsText(Sized);
