import { compileEmittingRecord } from '../codegen/record.js';
import { checkHasEntries } from '../layout/checks.js';
import { defineType, memoized } from '../layout/define.js';
import { setOwn } from '../layout/properties.js';
import { string } from '../layout/scalars.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';
import { checkName } from '../wire/collisions.js';
import { OBJECT } from '../wire/memory-costs.js';
import { bySorting, sortedMap } from './order/sorted.js';

function check(value: unknown): void {
  checkHasEntries('an object', value, 'for a Map, declare map(string, ...); for a dynamic value, dynamic');
}

const recordOf = /* @__PURE__ */ memoized((value) =>
  defineType<never>({
    kind: 'map',
    compile: compileEmittingRecord,
    key: string,
    value,
    check,
    entries(object: object): [string, unknown][] {
      check(object);
      return Object.entries(object);
    },
    checkKey: checkName,
    cost: 2 * OBJECT,
    create: () => ({}),
    add: setOwn,
  }),
);

const sorted = /* @__PURE__ */ memoized((plain) => sortedMap(plain, Object.keys));

/** A Rust map with string keys, as a plain object. `sorted` writes it as a `BTreeMap` is written. */
export function record<Value extends AnyType>(
  value: Value,
  options?: { sorted?: boolean },
): NsonType<Record<string, Infer<Value>>> {
  return bySorting('record', options, recordOf(value), sorted);
}
