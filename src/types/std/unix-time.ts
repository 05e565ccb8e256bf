import { invalid } from '../../errors/fault.js';
import { defineType, invalidType, memoized } from '../../layout/define.js';
import type { JsonForm, RustForm } from '../../layout/forms.js';
import type { Layout, Repr } from '../../layout/layout.js';
import { layoutOf } from '../../layout/resolve.js';
import type { AnyType, NsonType, TypeLike } from '../../layout/type.js';
import { nearestNumber, rangeOf } from '../../wire/numbers.js';
import { DATE_COST, millisecondsOf, timeText } from '../date.js';
import { chronoHolds } from './chrono-range.js';
import { integerOf } from './integer.js';
import { safeInJson } from './safe-in-json.js';

interface Unit {
  readonly name: string;
  readonly perSecond: bigint;
}

/** Rounds down, where `/` rounds towards zero. */
function divide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

/** chrono's modules are for an `i64` alone. */
function rustForm(repr: Repr, { name }: Unit): RustForm {
  const note = `${name} since 1970.`;
  if (repr !== 'i64') return { note };
  return {
    note,
    crate: 'chrono',
    path: 'DateTime<chrono::Utc>',
    with: { module: `serde::ts_${name.toLowerCase()}`, newtype: `Unix${name}` },
    literal: (date) => `::from_timestamp_millis(${millisecondsOf(date)}).unwrap()`,
  };
}

function unixLayout(inner: AnyType, unit: Unit): Layout {
  const integer = integerOf(layoutOf(inner));
  if (!integer) return { kind: 'invalid', reason: "unixTime takes an integer type, as in unixTime(i64, 'ms')" };
  const { kind, repr, isBigint } = integer;
  const [min, max] = rangeOf(kind);
  const { name, perSecond } = unit;
  const expected = `a date that fits ${kind} as ${name.toLowerCase()} since 1970`;

  function toCount(date: unknown): bigint {
    const time = millisecondsOf(date);
    if (!chronoHolds(time)) throw invalid('a date from the year -262143 to 262142', timeText(time));
    const count = divide(BigInt(time) * perSecond, 1000n);
    if (count >= min && count <= max) return count;
    throw invalid(expected, timeText(time), count < 0n && !min ? 'use a signed type' : 'use a wider type or unit');
  }
  function from(count: bigint | number | string): Date {
    const time = nearestNumber(divide(BigInt(count) * 1000n, perSecond));
    if (!chronoHolds(time)) throw invalid('a time from the year -262143 to 262142', count, 'check the unit');
    return new Date(time);
  }
  // Nanoseconds outgrow a JSON number in 1970 already, so they stay in the form of their integer type.
  const json: JsonForm | undefined = name === 'Nanoseconds' ? undefined : safeInJson(kind, toCount, from);
  return {
    kind: 'convert',
    inner,
    cost: DATE_COST,
    to: isBigint ? toCount : (date) => nearestNumber(toCount(date)),
    from,
    json,
    schema: { description: `${name} since 1970.` },
    rust: rustForm(repr, unit),
  };
}

function inUnit(name: string, perSecond: bigint): (inner: AnyType) => NsonType<Date> {
  return memoized((inner) => defineType({ kind: 'lazy', resolve: () => unixLayout(inner, { name, perSecond }) }));
}

const UNITS = {
  s: /* @__PURE__ */ inUnit('Seconds', 1n),
  ms: /* @__PURE__ */ inUnit('Milliseconds', 1000n),
  us: /* @__PURE__ */ inUnit('Microseconds', 1_000_000n),
  ns: /* @__PURE__ */ inUnit('Nanoseconds', 1_000_000_000n),
};

/**
 * A `Date` as a count of units since 1970: `unixTime(i64, 'ms')` is chrono's `ts_milliseconds`.
 * It rounds down, to the unit on writing and to milliseconds on reading.
 */
export function unixTime(integer: TypeLike<number | bigint>, unit: 's' | 'ms' | 'us' | 'ns'): NsonType<Date> {
  return Object.hasOwn(UNITS, unit)
    ? UNITS[unit](integer)
    : invalidType("unixTime needs a unit: 's', 'ms', 'us' or 'ns'");
}
