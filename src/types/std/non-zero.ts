import { invalid } from '../../errors/fault.js';
import { defineType, memoized } from '../../layout/define.js';
import type { Layout } from '../../layout/layout.js';
import { layoutOf } from '../../layout/resolve.js';
import type { AnyType, Infer, NsonType, TypeLike } from '../../layout/type.js';
import { integerOf } from './integer.js';

function refuseZero(value: unknown): unknown {
  if (value === 0 || value === 0n) throw invalid('a number other than 0', value, 'for none, declare option(...)');
  return value;
}

function nonZeroLayout(inner: AnyType): Layout {
  const layout = layoutOf(inner);
  if (layout.kind === 'invalid') return layout;
  const integer = integerOf(layout);
  if (!integer)
    return { kind: 'invalid', reason: 'nonZero takes an integer type, such as u32, usize or asNumber(u64)' };
  // A bigint is text in JSON.
  const { repr, isBigint } = integer;
  return {
    kind: 'convert',
    isOneToOne: true,
    inner,
    to: refuseZero,
    from: refuseZero,
    schema: repr[0] === 'u' && !isBigint ? { minimum: 1 } : { not: { enum: [isBigint ? '0' : 0] } },
    rust: {
      path: `std::num::NonZero${repr[0].toUpperCase()}${repr.slice(1)}`,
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
