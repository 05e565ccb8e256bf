import { invalid } from '../errors/fault.js';
import { defineType, ownLayout } from '../layout/define.js';
import type { StructLayout } from '../layout/layout.js';
import type { NsonType } from '../layout/type.js';
import { u32, u64 } from './numbers.js';
import { struct } from './struct.js';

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

/** The nanoseconds beyond a whole second. */
export function nanosType(): NsonType<number> {
  return defineType({ kind: 'convert', inner: u32, to: checkNanos, from: checkNanos });
}

function durationType(): NsonType<Duration> {
  const fields = struct({ secs: u64, nanos: nanosType() }, { denyUnknownFields: true });
  const same = (value: unknown): unknown => value;
  const asList = defineType({
    kind: 'convert',
    inner: defineType({ ...(ownLayout(fields) as StructLayout), tuple: true }),
    to: same,
    from: ([secs, nanos]: unknown[]) => ({ secs, nanos }),
  });
  return defineType({
    kind: 'convert',
    inner: fields,
    to: same,
    from: same,
    inFormat: ({ listsStdFields }) => (listsStdFields ? asList : undefined),
    rust: { path: 'std::time::Duration', literal: (span: Duration) => `::new(${span.secs}, ${span.nanos})` },
  });
}

/** Rust's `std::time::Duration`, as `{ secs, nanos }`. */
export const duration: NsonType<Duration> = /* @__PURE__ */ durationType();
