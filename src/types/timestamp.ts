import type { Compiler } from '../compile/node.js';
import { invalid } from '../errors/fault.js';
import { defineType, invalidType } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { ticks } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { DATE_COST, millisecondsOf, parseDate, timeText } from './date.js';
import { compileWideInteger } from './direct/wide-integer.js';

const LATEST_DATE = 8.64e15;

function dateInUnits(units: string, milliseconds: number): NsonType<Date> {
  function toNumber(date: unknown): number {
    const time = millisecondsOf(date);
    if (time < 0) throw invalid('a date from 1970 on', timeText(time), 'use isoDate for earlier ones');
    return Math.floor(time / milliseconds);
  }
  const fromNumber = (count: number): Date => new Date(count * milliseconds);
  const max = LATEST_DATE / milliseconds;
  function from(count: bigint): Date {
    if (count > max) throw invalid('a time that a Date can hold', count, 'check the unit, or use TimeStamp');
    return fromNumber(Number(count));
  }
  function toJson(date: unknown): string {
    const count = toNumber(date);
    return timeText(count <= max ? count * milliseconds : from(BigInt(count)).getTime());
  }
  function fromJson(text: string): Date {
    const date = parseDate(text);
    const count = toNumber(date);
    return milliseconds === 1 ? date : fromNumber(count);
  }
  return defineType({
    kind: 'convert',
    inner: ticks,
    cost: DATE_COST,
    to: (date) => BigInt(toNumber(date)),
    from,
    compile: (layout: ConvertLayout, compiler: Compiler) =>
      compileWideInteger(layout, compiler, { name: 'timestamp', min: 0, max, toNumber, fromNumber }),
    json: { as: 'string', to: toJson, from: fromJson },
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
