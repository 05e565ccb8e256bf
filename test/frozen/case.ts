import type { codec } from 'nson';

export interface Typed {
  type: Parameters<typeof codec>[0];
  value: unknown;
}

export interface FrozenCase extends Typed {
  /** What writes the bytes, where that is an older type. */
  writer?: Typed;
  /** The formats in which the case means something. By default, all that take it. */
  only?: RegExp;
}

/** By the name of the twin in test/interop/src/bin/frozen: an export or an option, perhaps with `: detail`. */
export type FrozenCases = Record<string, FrozenCase>;

export const of = (type: Typed['type'], value: unknown, rest?: Partial<FrozenCase>): FrozenCase => ({
  type,
  value,
  ...rest,
});
