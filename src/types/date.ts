import { builtInName } from '../errors/brand.js';
import { Fault, invalid } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { hasUsualText, IN_MILLISECONDS, IN_NANOSECONDS, IN_SECONDS, loadDate, storeTime } from './direct/iso-text.js';

/** Refuses anything but a valid `Date`. */
export function millisecondsOf(date: unknown): number {
  if (!(date instanceof Date) && builtInName(date) !== 'Date') throw unfit('a Date', date);
  const time = (date as Date).getTime();
  if (Number.isNaN(time)) throw new Fault('INVALID_VALUE', 'expected a valid Date, found an Invalid Date');
  return time;
}

const RFC_3339 = /^([+-]\d{4,6}|\d{4})-(\d\d)-(\d\d)[Tt ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:[Zz]|([+-])(\d\d):(\d\d))$/;

function parseAnyDate(text: string): Date {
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

/** Scratch room, which holds nothing between calls. */
const codes = /* @__PURE__ */ new Uint8Array(IN_NANOSECONDS);

/** Refuses anything but RFC 3339. */
export function parseDate(text: string): Date {
  const { length } = text;
  if (length < IN_SECONDS || length > IN_NANOSECONDS) return parseAnyDate(text);
  let bits = 0;
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    codes[at] = code;
    bits |= code;
  }
  return (bits < 0x80 && loadDate(codes, 0, length)) || parseAnyDate(text);
}

/** A time in the text that `JSON.stringify` gives its `Date`. */
export function timeText(time: number): string {
  if (!hasUsualText(time)) return new Date(time).toISOString();
  storeTime(codes, 0, IN_MILLISECONDS, time);
  // biome-ignore format: eight to a row
  return String.fromCharCode(
    codes[0], codes[1], codes[2], codes[3], codes[4], codes[5], codes[6], codes[7],
    codes[8], codes[9], codes[10], codes[11], codes[12], codes[13], codes[14], codes[15],
    codes[16], codes[17], codes[18], codes[19], codes[20], codes[21], codes[22], codes[23],
  );
}

/** The same for a date. */
export function dateText(date: unknown): string {
  return timeText(millisecondsOf(date));
}

/** The memory that a `Date` takes. */
export const DATE_COST = 96;
