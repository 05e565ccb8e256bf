import { compileEmittingMap } from '../codegen/map.js';
import { builtInName } from '../errors/brand.js';
import { unfit } from '../layout/checks.js';
import { defineType, memoized } from '../layout/define.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';

function check(value: unknown): void {
  if (builtInName(value) !== 'Map') throw unfit('a Map', value, 'for an object, declare record(...)');
}

const mapOf = /* @__PURE__ */ memoized((key) =>
  memoized((value) =>
    defineType<never>({
      kind: 'map',
      compile: compileEmittingMap,
      key,
      value,
      check,
      entries(collection: Map<unknown, unknown>): [unknown, unknown][] {
        check(collection);
        return [...collection];
      },
      create: () => new Map(),
      add: (collection: Map<unknown, unknown>, key, value) => collection.set(key, value),
    }),
  ),
);

/** Rust's `HashMap<K, V>` or `BTreeMap<K, V>`, as a `Map`. It is written in iteration order. */
export function map<Key extends AnyType, Value extends AnyType>(
  key: Key,
  value: Value,
): NsonType<Map<Infer<Key>, Infer<Value>>> {
  return mapOf(key)(value);
}
