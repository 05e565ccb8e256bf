import { compileEmittingMap } from '../codegen/map.js';
import { builtInName } from '../errors/brand.js';
import { unfit } from '../layout/checks.js';
import { defineType, memoized } from '../layout/define.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';
import { checkCollisions } from '../wire/collisions.js';
import { COLLECTION } from '../wire/memory-costs.js';
import { bySorting, sortedMap } from './order/sorted.js';

function check(value: unknown): void {
  if (builtInName(value) !== 'Map') throw unfit('a Map', value, 'for an object, declare record(...)');
}

/** A `Map` of another class is written by what it yields. */
function keysOf(map: Map<unknown, unknown>): unknown[] {
  return map.constructor === Map ? [...map.keys()] : [...new Map(map).keys()];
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
        return [...(collection.constructor === Map ? collection : new Map(collection))];
      },
      cost: COLLECTION,
      create: () => new Map(),
      add(collection: Map<unknown, unknown>, key, value): void {
        checkCollisions(collection, key);
        collection.set(key, value);
      },
    }),
  ),
);

const sorted = /* @__PURE__ */ memoized((plain) => sortedMap(plain, keysOf));

/** Rust's `HashMap<K, V>`, as a `Map`, written in iteration order. `sorted` writes it as a `BTreeMap` is written. */
export function map<Key extends AnyType, Value extends AnyType>(
  key: Key,
  value: Value,
  options?: { sorted?: boolean },
): NsonType<Map<Infer<Key>, Infer<Value>>> {
  return bySorting('map', options, mapOf(key)(value), sorted);
}
