import { compileDynamic } from '../../compile/dynamic.js';
import { compileMap } from '../../compile/map.js';
import { defineType, ownLayout } from '../../layout/define.js';
import type { ConvertLayout } from '../../layout/layout.js';
import { binary, bool, string, unit } from '../../layout/scalars.js';
import { type AnyType, type NsonType } from '../../layout/type.js';
import { array } from '../../types/array.js';
import { dynamicScalar } from '../../types/dynamic-scalars.js';
import { Id } from '../../types/id.js';
import { TimeStamp } from '../../types/time-stamp-class.js';
import { sized } from '../../value/sized-float.js';
import { Sized } from '../../value/sized-number.js';
import { checkName } from '../../wire/collisions.js';
import { COLLECTION, OBJECT } from '../../wire/memory-costs.js';
import { VIEW_KINDS } from '../../wire/numbers.js';
import { retype } from '../retype.js';
import { typeOf } from '../type-of.js';
import { classify, entriesOf, itemsOf, type Makers } from './adopt.js';

/** `dynamic` is a choice among ordinary types, so it has the checks, limits and paths of any other. */
export function dynamicTypes(
  makers: Makers,
  makeArray: (items: unknown[]) => unknown,
): Record<'dynamic' | 'map' | 'array', NsonType<unknown>> {
  const members: Record<string, AnyType> = { bool, unit, string, binary, id: Id, timestamp: TimeStamp };
  for (const kind of VIEW_KINDS) {
    const from = (value: number | bigint): Sized => sized(kind, value);
    members[kind] = defineType({ ...(ownLayout(dynamicScalar(kind)) as ConvertLayout), from });
  }
  const dynamic = defineType({ kind: 'dynamic', compile: compileDynamic, members, classify, makeArray });
  const types = {
    map: defineType({
      kind: 'map',
      compile: compileMap,
      key: string,
      value: dynamic,
      entries: entriesOf,
      checkKey: checkName,
      cost: OBJECT + COLLECTION,
      create: () => makers.map([]),
      add: (map: Map<unknown, unknown>, key, value) => map.set(key, value),
    }),
    array: defineType({ kind: 'convert', inner: array(dynamic), to: itemsOf, from: makeArray }),
    instance: defineType({
      kind: 'convert',
      inner: dynamic,
      to: (instance) => retype(instance, typeOf(instance), dynamic),
      from: (value) => value,
    }),
  };
  Object.assign(members, types);
  return { dynamic, ...types };
}
