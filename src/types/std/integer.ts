import { defineType } from '../../layout/define.js';
import type { Repr } from '../../layout/layout.js';
import type { ResolvedLayout } from '../../layout/resolve.js';
import { integerKindOf } from '../../layout/scalars.js';
import { type IntegerKind, isBig } from '../../wire/numbers.js';

/** What an integer type is, on the wire and in Rust. */
export interface Integer {
  readonly kind: IntegerKind;
  readonly repr: Repr;
  /** Its values are bigints. */
  readonly isBigint: boolean;
}

/** Knows the integer types, also those that `asNumber`, `usize` and `isize` make numbers. */
export function integerOf(layout: ResolvedLayout): Integer | undefined {
  const kind = integerKindOf(layout.kind === 'convert' ? layout.inner : defineType(layout));
  if (!kind) return undefined;
  if (layout.kind !== 'convert') return { kind, repr: kind, isBigint: isBig(kind) };
  const keepsNumber = isBig(kind) && layout.json?.as === kind && layout.from(1n) === 1;
  return keepsNumber ? { kind, repr: layout.repr ?? kind, isBigint: false } : undefined;
}
