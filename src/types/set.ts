import { directNode } from '../codegen/direct.js';
import type { Compiler, Node } from '../compile/node.js';
import { setAccess } from '../compile/set.js';
import { convertNode } from '../compile/simple-nodes.js';
import { builtInName } from '../errors/brand.js';
import { unfit } from '../layout/checks.js';
import { defineType, memoized, ownLayout } from '../layout/define.js';
import type { ArrayLayout, ConvertLayout } from '../layout/layout.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';
import { COLLECTION } from '../wire/memory-costs.js';
import { array } from './array.js';
import { rankerFor } from './order/rank.js';
import { bySorting, orderOf } from './order/sorted.js';

function compileSet(layout: ConvertLayout, compiler: Compiler): Node {
  const items = compiler.compile(layout.inner);
  const { write, read } = setAccess(layout, items, compiler);
  return directNode(convertNode(items, layout), 'set', write, read);
}

const setOf = /* @__PURE__ */ memoized((item) =>
  defineType<never>({
    kind: 'convert',
    compile: compileSet,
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

const sorted = /* @__PURE__ */ memoized((plain) => {
  const unsorted = ownLayout(plain) as ConvertLayout;
  const { item } = ownLayout(unsorted.inner) as ArrayLayout;
  return defineType<never>({
    ...unsorted,
    order: orderOf(item),
    compile(layout: ConvertLayout, compiler: Compiler): Node {
      const node = compileSet(layout, compiler);
      rankerFor(item);
      return node;
    },
    rust: { note: 'A sorted set: ascending, and no item twice.' },
  });
});

/** Rust's `HashSet<T>`, as a `Set`, written in iteration order. `sorted` writes it as a `BTreeSet` is written. */
export function set<Item extends AnyType>(item: Item, options?: { sorted?: boolean }): NsonType<Set<Infer<Item>>> {
  return bySorting('set', options, setOf(item), sorted);
}
