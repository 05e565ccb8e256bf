import { defineType, memoized } from '../layout/define.js';
import { binary, bool, NUMBER_TYPES, scalarNameOf, string, unit } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import type { ScalarKind } from '../value/kind.js';
import { Sized } from '../value/sized-number.js';
import type { ViewKind } from '../wire/numbers.js';

/** Takes a bare or a sized number, and gives a sized one. */
const keepingWidth = /* @__PURE__ */ memoized((inner) =>
  defineType({
    kind: 'convert',
    inner,
    to: (value) => (value instanceof Sized ? value.value : value),
    from: (value: number | bigint) => new Sized(scalarNameOf(inner) as ViewKind, value),
  }),
);

/** The type of a dynamic value of this kind, unless that has a class which stands for it. */
export function dynamicScalar(kind: ScalarKind): AnyType {
  const others: Partial<Record<ScalarKind, AnyType>> = { bool, unit, string, binary };
  return others[kind] ?? keepingWidth(NUMBER_TYPES[kind as ViewKind]);
}
