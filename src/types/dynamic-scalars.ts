import { defineType, memoized } from '../layout/define.js';
import { binary, bool, numberScalar, string, unit } from '../layout/scalars.js';
import type { AnyType } from '../layout/type.js';
import type { ScalarKind } from '../value/kind.js';
import type { ViewKind } from '../wire/numbers.js';

/** Takes a bare or a sized number. */
const unsized = /* @__PURE__ */ memoized((inner) =>
  defineType({ kind: 'convert', inner, to: (value: number) => value.valueOf(), from: (value) => value }),
);

/** The type that writes a dynamic value of this kind, unless that has a class which stands for it. */
export function dynamicScalar(kind: ScalarKind): AnyType {
  const others: Partial<Record<ScalarKind, AnyType>> = { bool, unit, string, binary };
  return others[kind] ?? unsized(numberScalar(kind as ViewKind));
}
