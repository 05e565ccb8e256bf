import { compileMap } from '../compile/map.js';
import { builtInName, isPromise } from '../errors/brand.js';
import { unfit } from '../layout/checks.js';
import { defineType, memoized } from '../layout/define.js';
import { setOwn } from '../layout/properties.js';
import { string } from '../layout/scalars.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';

const recordOf = /* @__PURE__ */ memoized((value) =>
  defineType<never>({
    kind: 'map',
    compile: compileMap,
    key: string,
    value,
    entries(object: object): [string, unknown][] {
      if (builtInName(object) !== 'Object' || isPromise(object))
        throw unfit('an object', object, 'for a Map, declare map(string, ...)');
      return Object.entries(object);
    },
    create: () => ({}),
    add: setOwn,
  }),
);

/** A Rust map with string keys, as a plain object. */
export function record<Value extends AnyType>(value: Value): NsonType<Record<string, Infer<Value>>> {
  return recordOf(value);
}
