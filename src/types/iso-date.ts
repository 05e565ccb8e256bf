import { builtInName } from '../errors/brand.js';
import { Fault, invalid } from '../errors/fault.js';
import { string, ticks, u32, u64, unfit } from '../layout/scalars.js';
import { defineType, invalidType, type NsonType } from '../layout/type.js';
import { struct } from './struct.js';

const LATEST_DATE = 8.64e15;

/** Refuses anything but a valid `Date`. */
export function millisecondsOf(date: unknown): number {
  if (!(date instanceof Date) && builtInName(date) !== 'Date') throw unfit('a Date', date);
  const time = (date as Date).getTime();
  if (Number.isNaN(time)) throw new Fault('INVALID_VALUE', 'expected a valid Date, found an Invalid Date');
  return time;
}

function dateInUnits(unit: string, milliseconds: number): NsonType<Date> {
  return defineType({
    kind: 'convert',
    name: `timestamp('${unit}')`,
    inner: ticks,
    to(date: unknown): bigint {
      const time = millisecondsOf(date);
      if (time < 0) throw invalid('a date from 1970 on', (date as Date).toISOString(), 'use isoDate for earlier ones');
      return BigInt(Math.floor(time / milliseconds));
    },
    from(count: bigint): Date {
      const time = Number(count) * milliseconds;
      if (time > LATEST_DATE) throw invalid('a time that a Date can hold', count, 'check the unit, or use TimeStamp');
      return new Date(time);
    },
  });
}

const inMilliseconds = /* @__PURE__ */ dateInUnits('ms', 1);
const inSeconds = /* @__PURE__ */ dateInUnits('s', 1000);

/** A `Date` from 1970 on, as a TimeStamp. The wire has no unit, so both sides must agree on it. `'s'` rounds down. */
export function timestamp(unit: 'ms' | 's'): NsonType<Date> {
  if (unit === 'ms') return inMilliseconds;
  return unit === 's' ? inSeconds : invalidType("timestamp needs a unit: timestamp('ms') or timestamp('s')");
}

const RFC_3339 = /^([+-]\d{4,6}|\d{4})-(\d\d)-(\d\d)[Tt ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:[Zz]|([+-])(\d\d):(\d\d))$/;

/** Refuses anything but RFC 3339. */
export function parseDate(text: string): Date {
  const [, year, month, day, hour, minute, second, fraction = '', sign, zoneHour = 0, zoneMinute = 0] =
    RFC_3339.exec(text) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(+year, +month - 1, +day);
  const exists = date.getUTCMonth() === +month - 1 && +hour < 24 && +minute < 60 && +second <= 60;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHour + +zoneMinute);
  const time = date.setUTCHours(+hour, +minute - zone, +second, +fraction.slice(0, 3).padEnd(3, '0'));
  if (exists && +zoneHour < 24 && +zoneMinute < 60 && !Number.isNaN(time)) return date;
  throw invalid('an RFC 3339 date such as "2026-01-31T12:00:00Z"', text);
}

/** A `Date` as an RFC 3339 string: Rust's `chrono::DateTime<Utc>`. Digits beyond milliseconds are dropped on reading. */
export const isoDate: NsonType<Date> = /* @__PURE__ */ defineType({
  kind: 'convert',
  name: 'isoDate',
  inner: string,
  bound: 27,
  // chrono leaves out a fraction of zero, and pads a signed year to four digits instead of six.
  to: (date: unknown) =>
    new Date(millisecondsOf(date))
      .toISOString()
      .replace('.000Z', 'Z')
      .replace(/^([+-])0{1,2}/, '$1'),
  from: parseDate,
});

/** A span of time as Rust's `std::time::Duration` holds it. */
export interface Duration {
  /** Whole seconds, as a `u64`. */
  secs: bigint;
  /** Nanoseconds beyond `secs`, below one billion. */
  nanos: number;
}

function checkNanos(nanos: unknown): unknown {
  if (typeof nanos === 'number' && nanos >= 1e9) throw invalid('less than a second', nanos, 'carry it into secs');
  return nanos;
}

function durationType(): NsonType<Duration> {
  const nanos = defineType<number>({ kind: 'convert', inner: u32, to: checkNanos, from: checkNanos });
  const same = (value: unknown): unknown => value;
  return defineType({ kind: 'convert', name: 'duration', inner: struct({ secs: u64, nanos }), to: same, from: same });
}

/** Rust's `std::time::Duration`, as `{ secs, nanos }`. */
export const duration: NsonType<Duration> = /* @__PURE__ */ durationType();
