// The usual text of a date, digit by digit: 2026-01-31T12:00:00.000Z, in the years 0 to 9999.
// The arithmetic counts years from March, so that a leap day is the last of its year, and from the year -400, so
// that nothing is negative.

/** The length of the text without a fraction. */
export const IN_SECONDS = 20;
/** Its length with three digits of fraction. */
export const IN_MILLISECONDS = 24;
/** Its length with nine. */
export const IN_NANOSECONDS = 30;

const DAY = 86_400_000;
const DAYS_IN_400_YEARS = 146_097;
/** From March of the year -400 to 1970. */
const DAYS_TO_1970 = 865_565;
const ZERO = 0x30;
const HYPHEN = 0x2d;
const COLON = 0x3a;
const DOT = 0x2e;
const T = 0x54;
const Z = 0x5a;

/** Whether a time is a whole number of milliseconds in the years 0 to 9999. */
export function hasUsualText(time: number): boolean {
  return time >= -62_167_219_200_000 && time < 253_402_300_800_000 && Math.floor(time) === time;
}

const daysBeforeYear = (year: number): number => 365 * year + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
/** March is month 0. */
const daysBeforeMonth = (month: number): number => ((153 * month + 2) / 5) | 0;

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function storePair(bytes: Uint8Array, at: number, value: number): void {
  const tens = (value / 10) | 0;
  bytes[at] = ZERO + tens;
  bytes[at + 1] = ZERO + value - 10 * tens;
}

function storeDay(bytes: Uint8Array, at: number, days: number): void {
  const centuries = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
  const dayOfCentury = days - ((DAYS_IN_400_YEARS * centuries) >> 2);
  const years = ((4 * dayOfCentury + 3) / 1461) | 0;
  const dayOfYear = dayOfCentury - ((1461 * years) >> 2);
  const month = ((5 * dayOfYear + 2) / 153) | 0;
  const year = 100 * centuries + years - (month < 10 ? 400 : 399);
  storePair(bytes, at, (year / 100) | 0);
  storePair(bytes, at + 2, year % 100);
  bytes[at + 4] = bytes[at + 7] = HYPHEN;
  storePair(bytes, at + 5, month < 10 ? month + 3 : month - 9);
  storePair(bytes, at + 8, dayOfYear - daysBeforeMonth(month) + 1);
}

/** Stores the text of a time for which `hasUsualText` holds. `length` is `IN_SECONDS` or `IN_MILLISECONDS`. */
export function storeTime(bytes: Uint8Array, at: number, length: number, time: number): void {
  const days = Math.floor(time / DAY);
  const ofDay = (time - days * DAY) | 0;
  const seconds = (ofDay / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  storeDay(bytes, at, (days + DAYS_TO_1970) | 0);
  bytes[at + 10] = T;
  storePair(bytes, at + 11, (minutes / 60) | 0);
  bytes[at + 13] = bytes[at + 16] = COLON;
  storePair(bytes, at + 14, minutes % 60);
  storePair(bytes, at + 17, seconds % 60);
  if (length === IN_MILLISECONDS) {
    bytes[at + 19] = DOT;
    storePair(bytes, at + 20, ((ofDay % 1000) / 10) | 0);
    bytes[at + 22] = ZERO + (ofDay % 10);
  }
  bytes[at + length - 1] = Z;
}

/** Two digits. Anything else gives a number that keeps a year or a fraction negative. */
function loadPair(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -10_000 : 10 * tens + ones;
}

/** The milliseconds in a dot and three or more digits, or a negative number. */
function loadFraction(bytes: Uint8Array, from: number, to: number): number {
  if (to - from < 4 || bytes[from] !== DOT) return -1;
  for (let at = from + 3; at < to; at++) if (bytes[at] < ZERO || bytes[at] > ZERO + 9) return -1;
  return 10 * loadPair(bytes, from + 1) + bytes[from + 3] - ZERO;
}

/** The date in `length` bytes, at least `IN_SECONDS`. Gives `undefined` for any text but the usual, valid or not. */
export function loadDate(bytes: Uint8Array, at: number, length: number): Date | undefined {
  const last = at + length - 1;
  if (bytes[at + 4] !== HYPHEN || bytes[at + 7] !== HYPHEN || bytes[at + 10] !== T) return undefined;
  if (bytes[at + 13] !== COLON || bytes[at + 16] !== COLON || bytes[last] !== Z) return undefined;
  const year = 100 * loadPair(bytes, at) + loadPair(bytes, at + 2);
  const month = loadPair(bytes, at + 5);
  const day = loadPair(bytes, at + 8);
  const hour = loadPair(bytes, at + 11);
  const minute = loadPair(bytes, at + 14);
  const second = loadPair(bytes, at + 17);
  const fraction = length === IN_SECONDS ? 0 : loadFraction(bytes, at + 19, last);
  if ((year | hour | minute | second | fraction) < 0 || hour > 23 || minute > 59 || second > 59) return undefined;
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  const years = year + (month > 2 ? 400 : 399);
  const days = daysBeforeYear(years) + daysBeforeMonth(month > 2 ? month - 3 : month + 9) + day - 1 - DAYS_TO_1970;
  return new Date(days * DAY + (((hour * 60 + minute) * 60 + second) * 1000 + fraction));
}
