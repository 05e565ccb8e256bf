import { brand } from '../errors/brand.js';
import { invalid, toError } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { defineType } from '../layout/define.js';
import { ticks } from '../layout/scalars.js';
import { inspectAsText } from '../value/inspect.js';

/** NSON's timestamp: an unsigned 64-bit number with no unit. For a `Date`, use the type `timestamp(unit)`. */
export class TimeStamp {
  /** @internal See `DYNAMIC_MARK`. */
  readonly '~dynamic' = true;
  /** The number, in whatever unit its writer chose. */
  readonly value: bigint;

  constructor(value: bigint) {
    if (typeof value !== 'bigint' || BigInt.asUintN(64, value) !== value) {
      throw toError(invalid('a bigint from 0 to 2^64 - 1', value, 'for example, new TimeStamp(BigInt(Date.now()))'));
    }
    this.value = value;
  }

  /** Whether `other` is a TimeStamp with the same value. */
  equals(other: unknown): boolean {
    return other instanceof TimeStamp && other.value === this.value;
  }

  /** The value in decimal digits, because JSON has no bigints. */
  toJSON(): string {
    return String(this.value);
  }

  /** The text of Rust's `Debug`. */
  toString(): string {
    return `TimeStamp(${this.value})`;
  }
}
brand(TimeStamp, 'TimeStamp');
inspectAsText(TimeStamp);

// The class stands for its own type.
Object.assign(
  TimeStamp,
  defineType({
    kind: 'convert',
    inner: ticks,
    to(stamp: unknown): bigint {
      if (stamp instanceof TimeStamp) return stamp.value;
      throw unfit('a TimeStamp', stamp, "for a Date, declare timestamp('ms') or timestamp('s')");
    },
    from: (value: bigint) => new TimeStamp(value),
  }),
);
