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

/** An integer that fits its `kind`. `sized` makes one of any kind. */
export class Sized<T extends number | bigint = number | bigint> implements SizedNumber<T> {
  /** @internal See `DYNAMIC_MARK`. */
  readonly '~dynamic' = true;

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
    return `${this.kind.toUpperCase()}(${this.value})`;
  }
}
brand(Sized, 'SizedNumber');
inspectAsText(Sized);
