import { memoized } from '../../layout/define.js';
import type { AnyType, Infer, NsonType } from '../../layout/type.js';
import { stdEnum } from './std-enum.js';

/** A value of Rust's `std::ops::Bound<T>`. */
export type Bound<T> = { tag: 'Unbounded' } | { tag: 'Included' | 'Excluded'; value: T };

const boundOf = /* @__PURE__ */ memoized((end) =>
  stdEnum({
    name: 'bound',
    path: 'std::ops::Bound',
    generics: [end],
    lacksOrd: true,
    variants: { Unbounded: null, Included: 0, Excluded: 0 },
    discriminants: [2, 0, 1],
  }),
);

/** Rust's `std::ops::Bound<T>`, as `{ tag: 'Unbounded' }` or `{ tag: 'Included' | 'Excluded', value }`. */
export function bound<End extends AnyType>(end: End): NsonType<Bound<Infer<End>>> {
  return boundOf(end);
}
