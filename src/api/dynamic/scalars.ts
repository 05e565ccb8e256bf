import { binary, bool, idType, NUMBER_TYPES, string, timeStampType, unit } from '../../layout/scalars.js';
import { type AnyType, defineType } from '../../layout/type.js';
import type { ScalarKind } from '../../value/kind.js';
import { Sized } from '../../value/sized-number.js';
import type { ViewKind } from '../../wire/numbers.js';

/** Takes a bare or a sized number, and gives a sized one. */
function keepingWidth(kind: ViewKind): AnyType {
  return defineType({
    kind: 'convert',
    inner: NUMBER_TYPES[kind],
    to: (value) => (value instanceof Sized ? value.value : value),
    from: (value: number | bigint) => new Sized(kind, value),
  });
}

/** The type of each dynamic value that is no container. */
export const DYNAMIC_SCALARS = {
  ...Object.fromEntries((Object.keys(NUMBER_TYPES) as ViewKind[]).map((kind) => [kind, keepingWidth(kind)])),
  bool,
  unit,
  string,
  binary,
  timestamp: timeStampType,
  id: idType,
} as Record<ScalarKind, AnyType>;
