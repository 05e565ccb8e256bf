import { defineType } from '../layout/define.js';
import type { ConvertLayout, MapLayout } from '../layout/layout.js';
import { checkInteger, scalar, string } from '../layout/scalars.js';
import { type AnyType } from '../layout/type.js';
import { array } from '../types/array.js';
import { f64 } from '../types/numbers.js';
import { tuple } from '../types/tuple.js';
import { asNumberName } from './leaves.js';

/** The conversions that have a form of their own in JSON. */
export function adapt({ json }: ConvertLayout): AnyType | undefined {
  if (!json) return undefined;
  const { as, to, from } = json;
  if (as === 'string' || as === 'number')
    return defineType({ kind: 'convert', inner: as === 'string' ? string : f64, to, from });
  const inner = scalar(asNumberName(as), checkInteger(as));
  return defineType({ kind: 'convert', inner, to: (value) => BigInt(to(value)), from: (value) => from(Number(value)) });
}

/** A map as an array of `[key, value]`. */
export function asPairs(layout: MapLayout): AnyType {
  return defineType({
    kind: 'convert',
    inner: array(tuple(layout.key, layout.value)),
    to: layout.entries,
    from(pairs: [unknown, unknown][]): unknown {
      const collection = layout.create();
      for (const [key, value] of pairs) layout.add(collection, key, value);
      return collection;
    },
  });
}
