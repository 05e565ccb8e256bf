import { invalid } from '../../errors/fault.js';
import { defineType, memoized } from '../../layout/define.js';
import type { Layout, Repr } from '../../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import { integerKindOf } from '../../layout/scalars.js';
import type { AnyType, Infer, NsonType, TypeLike } from '../../layout/type.js';
import { isBig } from '../../wire/numbers.js';

/** The Rust type of an integer, also of one that `asNumber` or `usize` makes a number. */
function integerOf(layout: ResolvedLayout): Repr | undefined {
  if (layout.kind !== 'convert') return integerKindOf(defineType(layout));
  const kind = integerKindOf(layout.inner);
  const isPlainNumber = kind && isBig(kind) && layout.json?.as === kind && layout.from(1n) === 1;
  return isPlainNumber ? (layout.repr ?? kind) : undefined;
}

function refuseZero(value: unknown): unknown {
  if (value === 0 || value === 0n) throw invalid('a number other than 0', value, 'for none, declare option(...)');
  return value;
}

function nonZeroLayout(inner: AnyType): Layout {
  const layout = layoutOf(inner);
  if (layout.kind === 'invalid') return layout;
  const kind = integerOf(layout);
  if (!kind) return { kind: 'invalid', reason: 'nonZero takes an integer type, such as u32, usize or asNumber(u64)' };
  const isText = layout.kind === 'scalar' && /64|128/.test(kind);
  return {
    kind: 'convert',
    inner,
    to: refuseZero,
    from: refuseZero,
    cost: 0,
    schema: kind[0] === 'u' && !isText ? { minimum: 1 } : { not: { enum: [isText ? '0' : 0] } },
    rust: {
      path: `std::num::NonZero${kind[0].toUpperCase()}${kind.slice(1)}`,
      literal: (value) => `::new(${value}).unwrap()`,
    },
  };
}

const nonZeroOf = /* @__PURE__ */ memoized((inner) =>
  defineType<never>({ kind: 'lazy', resolve: () => nonZeroLayout(inner) }),
);

/** Rust's `NonZeroU32` and its like: `nonZero(u32)`. Zero is an error, both ways. */
export function nonZero<Integer extends TypeLike<number | bigint>>(integer: Integer): NsonType<Infer<Integer>> {
  return nonZeroOf(integer);
}
