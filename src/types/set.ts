import { builtInName } from '../errors/brand.js';
import { unfit } from '../layout/checks.js';
import { defineType, memoized } from '../layout/define.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';
import { COLLECTION } from '../wire/memory-costs.js';
import { array } from './array.js';

const setOf = /* @__PURE__ */ memoized((item) =>
  defineType<never>({
    kind: 'convert',
    isSet: true,
    cost: COLLECTION,
    inner: array(item),
    to(value: Set<unknown>): unknown[] {
      if (builtInName(value) !== 'Set') throw unfit('a Set', value);
      return [...value];
    },
    from: (items: unknown[]) => new Set(items),
    schema: { uniqueItems: true },
    rust: { note: 'A set: no item twice.' },
  }),
);

/** Rust's `HashSet<T>` or `BTreeSet<T>`, as a `Set`. It is written in iteration order. */
export function set<Item extends AnyType>(item: Item): NsonType<Set<Infer<Item>>> {
  return setOf(item);
}
