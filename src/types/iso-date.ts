import { defineType } from '../layout/define.js';
import { string } from '../layout/scalars.js';
import { type NsonType } from '../layout/type.js';
import { DATE_COST, dateText, parseDate } from './date.js';

/** chrono leaves out a fraction of zero, and pads a signed year to four digits instead of six. */
function chronoText(date: unknown): string {
  return dateText(date)
    .replace('.000Z', 'Z')
    .replace(/^([+-])0{1,2}/, '$1');
}

/** A `Date` as an RFC 3339 string: Rust's `chrono::DateTime<Utc>`. Digits beyond milliseconds are dropped on reading. */
export const isoDate: NsonType<Date> = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: string,
  bound: 27,
  cost: DATE_COST,
  to: chronoText,
  from: parseDate,
  json: { as: 'string', to: dateText, from: parseDate },
  schema: { format: 'date-time' },
  rust: {
    crate: 'chrono',
    path: 'DateTime<chrono::Utc>',
    literal: (date) => `"${chronoText(date)}".parse().unwrap()`,
    note: 'A date in RFC 3339.',
  },
});
