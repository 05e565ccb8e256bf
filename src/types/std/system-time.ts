import { invalid } from '../../errors/fault.js';
import { checkHasFields, unfit } from '../../layout/checks.js';
import { defineType, invalidType, ownLayout } from '../../layout/define.js';
import type { ConvertLayout, StructLayout } from '../../layout/layout.js';
import type { NsonType } from '../../layout/type.js';
import { nearestNumber } from '../../wire/numbers.js';
import { DATE_COST, millisecondsOf } from '../date.js';
import { nanosType } from '../duration.js';
import { i64, u64 } from '../numbers.js';
import { struct } from '../struct.js';
import { notInDestream } from './not-in-destream.js';
import { safeInJson } from './safe-in-json.js';

/** A moment as Rust's `std::time::SystemTime` holds it. */
export interface ExactSystemTime {
  /** Whole seconds since 1970. Only Oct carries negative ones. */
  secs: bigint;
  /** Nanoseconds beyond `secs`, below one billion. */
  nanos: number;
}

/** Rust keeps the seconds in an `i64`, and serde refuses a time before 1970. */
function checkSeconds(secs: unknown): bigint {
  if (typeof secs !== 'bigint') throw unfit('seconds as a bigint', secs);
  if (secs < 0n) throw invalid('a time from 1970 on', secs, 'use unixTime or isoDate for earlier ones');
  if (secs >> 63n) throw invalid('at most 2^63 - 1 seconds', secs);
  return secs;
}

/** serde's struct, under the property names of `ExactSystemTime`. */
function serdeFields(): NsonType<ExactSystemTime> {
  const json = safeInJson('u64', checkSeconds, checkSeconds);
  const secs = defineType({ kind: 'convert', inner: u64, to: checkSeconds, from: checkSeconds, json });
  const layout = ownLayout(struct({ secs, nanos: nanosType() })) as StructLayout;
  const fields = layout.fields.map((field) => ({ ...field, name: `${field.name}_since_epoch` }));
  return defineType({ ...layout, name: 'SystemTime', fields, denyUnknownFields: true });
}

/** How a value and an `ExactSystemTime` become each other. */
interface Moment<T> extends Pick<ConvertLayout, 'cost'> {
  to(value: unknown): ExactSystemTime;
  from(time: ExactSystemTime): T;
  /** Oct writes whole seconds alone. */
  toSeconds(value: unknown): bigint;
}

function timeType<T>(name: string, { toSeconds, ...conversion }: Moment<T>): NsonType<T> {
  const { to, from, cost } = conversion;
  const ownForm = defineType({
    kind: 'convert',
    inner: i64,
    cost,
    to: toSeconds,
    from: (secs: bigint) => from({ secs, nanos: 0 }),
  });
  function literal(value: unknown): string {
    const { secs, nanos } = to(value);
    const span = (secs: bigint, nanos: number): string => `std::time::Duration::new(${secs}, ${nanos})`;
    return `std::time::UNIX_EPOCH ${secs < 0n ? `- ${span(-secs, 0)} + ${span(0n, nanos)}` : `+ ${span(secs, nanos)}`}`;
  }
  return defineType({
    kind: 'convert',
    inner: serdeFields(),
    ...conversion,
    inFormat({ hasOwnStd, lacksStd }, format) {
      if (lacksStd) return invalidType(notInDestream(format, name, 'use unixTime or duration'));
      return hasOwnStd ? ownForm : undefined;
    },
    rust: { path: 'std::time::SystemTime', literal },
  });
}

/** Rust's `SystemTime`, as a `Date`. Reading rounds down to milliseconds, and Oct keeps whole seconds. */
export const systemTime: NsonType<Date> = /* @__PURE__ */ timeType('systemTime', {
  cost: DATE_COST,
  to(date) {
    const time = millisecondsOf(date);
    const secs = Math.floor(time / 1000);
    return { secs: BigInt(secs), nanos: (time - 1000 * secs) * 1e6 };
  },
  from({ secs, nanos }) {
    const date = new Date(nearestNumber(secs) * 1000 + Math.floor(nanos / 1e6));
    if (Number.isNaN(date.getTime())) throw invalid('seconds that a Date can hold', secs, 'use exactSystemTime');
    return date;
  },
  // The crate rounds towards 1970.
  toSeconds: (date) => BigInt(millisecondsOf(date)) / 1000n,
});

/** Rust's `SystemTime`, as `{ secs, nanos }` since 1970. Nothing is rounded. */
export const exactSystemTime: NsonType<ExactSystemTime> = /* @__PURE__ */ timeType('exactSystemTime', {
  to: (time) => time as ExactSystemTime,
  from: (time) => time,
  toSeconds(time) {
    checkHasFields('an object', time);
    const { secs, nanos } = time as ExactSystemTime;
    if (nanos !== 0) throw unfit('nanos of 0', nanos, 'this format keeps whole seconds, so use duration');
    return secs;
  },
});
