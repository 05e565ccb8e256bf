import { string } from '../../layout/scalars.js';
import { type AnyType, defineType, type NsonType } from '../../layout/type.js';
import { array } from '../../types/array.js';
import { retype } from '../retype.js';
import { typeOf } from '../type-of.js';
import { classify, entriesOf, itemsOf, type Makers } from './adopt.js';
import { DYNAMIC_SCALARS } from './scalars.js';

/** `dynamic` is a choice among ordinary types, so it has the checks, limits and paths of any other. */
export function dynamicTypes(makers: Makers): Record<'dynamic' | 'map' | 'array', NsonType<unknown>> {
  const members: Record<string, AnyType> = { ...DYNAMIC_SCALARS };
  const dynamic = defineType({ kind: 'dynamic', members, classify, makeArray: makers.array });
  const types = {
    map: defineType({
      kind: 'map',
      key: string,
      value: dynamic,
      entries: entriesOf,
      create: () => makers.map([]),
      add: (map: Map<unknown, unknown>, key, value) => map.set(key, value),
    }),
    array: defineType({ kind: 'convert', inner: array(dynamic), to: itemsOf, from: makers.array }),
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
