import { builtInName } from '../errors/brand.js';
import { Fault, invalid } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';

/** Refuses anything but a valid `Date`. */
export function millisecondsOf(date: unknown): number {
  if (!(date instanceof Date) && builtInName(date) !== 'Date') throw unfit('a Date', date);
  const time = (date as Date).getTime();
  if (Number.isNaN(time)) throw new Fault('INVALID_VALUE', 'expected a valid Date, found an Invalid Date');
  return time;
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

/** A date in the text that `JSON.stringify` gives it. */
export function dateText(date: unknown): string {
  return new Date(millisecondsOf(date)).toISOString();
}

/** The memory that a `Date` takes. */
export const DATE_COST = 96;
