// chrono's dates and times as the text that it writes. It parses looser text too, which is refused here.
import type { NsonType } from '../../layout/type.js';
import { chronoHolds } from './chrono-range.js';
import { parser, textType } from './text-type.js';

const DATE = '(\\d{4}|[+-]\\d{4,6})-(\\d\\d)-(\\d\\d)';
/** Second 60 is a leap second. chrono would drop a tenth digit of the fraction. */
const TIME = '([01]\\d|2[0-3]):([0-5]\\d):([0-5]\\d|60)(?:\\.(\\d{1,9}))?';
const OFFSET = '(?:[Zz]|([+-])([01]\\d|2[0-3]):([0-5]\\d))';

/** Seconds since 1970 in UTC, and nanoseconds. Those of a leap second count on from one billion, as in chrono. */
type Moment = readonly [seconds: number, nanos: number];

/** Takes the groups of `DATE`, `TIME` and `OFFSET`, of which the last may be missing. */
function momentOf(groups: readonly string[]): Moment | undefined {
  const [year, month, day, hour = 0, minute = 0, second = 0, fraction = '', sign, zoneHour = 0, zoneMinute = 0] =
    groups;
  const date = new Date(0);
  const midnight = date.setUTCFullYear(+year, +month - 1, +day);
  if (date.getUTCMonth() !== +month - 1 || !chronoHolds(midnight)) return undefined;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHour + +zoneMinute);
  const leap = +second === 60 ? 1 : 0;
  const time = date.setUTCHours(+hour, +minute - zone, +second - leap);
  return chronoHolds(time) ? [time / 1000, leap * 1e9 + +fraction.padEnd(9, '0')] : undefined;
}

/** `parts` make the pattern. `format` is the name in JSON Schema, which has none for a time without an offset. */
function chronoText(path: string, example: string, bound: number, parts: string[], format?: string): NsonType<string> {
  const pattern = `^${parts.join('')}$`;
  const shape = new RegExp(pattern);
  const anyDay = parts[0] === DATE ? [] : ['1970', '01', '01'];
  const name = path.replace(/<.*/, '');
  return textType<Moment>({
    parse: parser(`a ${name} such as "${example}"`, (text) => {
      const groups = shape.exec(text)?.slice(1);
      return groups && momentOf(anyDay.concat(groups));
    }),
    order: (moment) => moment,
    bound,
    schema: format ? { format } : { pattern, example },
    rust: { crate: 'chrono', path, note: `A ${name} such as "${example}".` },
  });
}

/** chrono's `DateTime` in any zone, as RFC 3339 text that keeps its offset and its nanoseconds. */
export const dateTimeText: NsonType<string> = /* @__PURE__ */ chronoText(
  'DateTime<chrono::FixedOffset>',
  '2026-01-31T12:00:00Z',
  38,
  [DATE, '[Tt ]', TIME, OFFSET],
  'date-time',
);

/** chrono's `NaiveDate`, as a string: `"2026-01-31"`. */
export const naiveDate: NsonType<string> = /* @__PURE__ */ chronoText('NaiveDate', '2026-01-31', 13, [DATE], 'date');

/** chrono's `NaiveTime`, as a string: `"12:00:00"`, with up to nine digits of fraction. */
export const naiveTime: NsonType<string> = /* @__PURE__ */ chronoText('NaiveTime', '12:00:00', 18, [TIME]);

/** chrono's `NaiveDateTime`, as a string: `"2026-01-31T12:00:00"`, with up to nine digits of fraction. */
export const naiveDateTime: NsonType<string> = /* @__PURE__ */ chronoText('NaiveDateTime', '2026-01-31T12:00:00', 32, [
  DATE,
  'T',
  TIME,
]);
