import type { ViewKind } from '../wire/numbers.js';
import { Sized } from './sized-number.js';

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

/** A class of its own, so that a program with integers alone does not carry the text of floats. */
class SizedFloat<T extends number | bigint> extends Sized<T> {
  override toString(): string {
    const value = this.value as number;
    return `${this.kind.toUpperCase()}(${debugFloat(this.kind === 'f32' ? shortestF32(value) : value)})`;
  }
}

/** A number of any kind with its width. `value` must fit `kind`. */
export function sized<T extends number | bigint>(kind: ViewKind, value: T): Sized<T> {
  return kind[0] === 'f' ? new SizedFloat(kind, value) : new Sized(kind, value);
}
