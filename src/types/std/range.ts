import { compileStruct } from '../../compile/struct.js';
import { defineType, memoized, ownLayout } from '../../layout/define.js';
import type { StructLayout } from '../../layout/layout.js';
import type { AnyType, Infer, NsonType } from '../../layout/type.js';
import { struct } from '../struct.js';
import { unlessDestream } from './not-in-destream.js';

/** A value of Rust's `Range<T>` or `RangeInclusive<T>`. */
export interface Range<T> {
  /** The lower end, which belongs to the range. */
  start: T;
  /** The upper end. Only the Rust type says whether it belongs to the range. */
  end: T;
}

const rangeOf = /* @__PURE__ */ memoized((index) =>
  defineType<never>({
    ...(ownLayout(struct({ start: index, end: index })) as StructLayout),
    name: 'range',
    denyUnknownFields: true,
    compile: unlessDestream(compileStruct, 'range', 'declare a tuple(start, end)'),
    rust: {
      path: 'std::ops::Range',
      generics: [index],
      lacksOrd: true,
      literal: ({ start, end }: Range<unknown>, [literal]) =>
        `std::ops::Range { start: ${literal(start)}, end: ${literal(end)} }`,
    },
  }),
);

/** Rust's `Range<T>`, as `{ start, end }`. `RangeInclusive<T>` has the same bytes. */
export function range<Index extends AnyType>(index: Index): NsonType<Range<Infer<Index>>> {
  return rangeOf(index);
}
