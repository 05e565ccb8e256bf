import { invalid } from '../errors/fault.js';
import { defineType, invalidType } from '../layout/define.js';
import { ticks } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { DATE_COST, dateText, millisecondsOf, parseDate } from './date.js';

const LATEST_DATE = 8.64e15;

function dateInUnits(units: string, milliseconds: number): NsonType<Date> {
  function to(date: unknown): bigint {
    const time = millisecondsOf(date);
    if (time < 0) throw invalid('a date from 1970 on', dateText(date), 'use isoDate for earlier ones');
    return BigInt(Math.floor(time / milliseconds));
  }
  function from(count: bigint): Date {
    const time = Number(count) * milliseconds;
    if (time > LATEST_DATE) throw invalid('a time that a Date can hold', count, 'check the unit, or use TimeStamp');
    return new Date(time);
  }
  return defineType({
    kind: 'convert',
    inner: ticks,
    cost: DATE_COST,
    to,
    from,
    json: { as: 'string', to: (date) => dateText(from(to(date))), from: (text: string) => from(to(parseDate(text))) },
    schema: { format: 'date-time' },
    rust: { note: `${units} since 1970.` },
  });
}

const inMilliseconds = /* @__PURE__ */ dateInUnits('Milliseconds', 1);
const inSeconds = /* @__PURE__ */ dateInUnits('Seconds', 1000);

/** A `Date` from 1970 on, as a TimeStamp. The wire has no unit, so both sides must agree on it. `'s'` rounds down. */
export function timestamp(unit: 'ms' | 's'): NsonType<Date> {
  if (unit === 'ms') return inMilliseconds;
  return unit === 's' ? inSeconds : invalidType("timestamp needs a unit: timestamp('ms') or timestamp('s')");
}
