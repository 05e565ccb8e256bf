import { unfit } from '../layout/checks.js';
import { defineType, invalidType, memoized } from '../layout/define.js';
import { unknownOptions } from '../layout/option-names.js';
import { isObject } from '../layout/properties.js';
import type { AnyType, Infer, NsonType } from '../layout/type.js';

const optionOf = /* @__PURE__ */ memoized((inner) => defineType<never>({ kind: 'option', inner }));

const boxedOptionOf = /* @__PURE__ */ memoized((inner) => {
  const box = defineType({
    kind: 'convert',
    inner,
    to(value: unknown): unknown {
      if (!isObject(value) || !('some' in value)) throw unfit('null or { some: value }', value);
      return value.some;
    },
    from: (some) => ({ some }),
  });
  return defineType<never>({ kind: 'option', inner: box, boxed: true });
});

/** Rust's `Option<T>`, as `{ some: T } | null`, which tells `Some(None)` and `Some(())` from `None`. */
export function option<Inner extends AnyType>(
  inner: Inner,
  options: { boxed: true },
): NsonType<{ some: Infer<Inner> } | null>;
/** Rust's `Option<T>`, as `T | null`. `undefined` is written as `null`, and a missing key reads as `null`. */
export function option<Inner extends AnyType>(inner: Inner, options: { boxed?: false }): NsonType<Infer<Inner> | null>;
/** Rust's `Option<T>`, as `T | null`. `undefined` is written as `null`, and a missing key reads as `null`. */
export function option<Inner extends AnyType>(inner: Inner): NsonType<Infer<Inner> | null>;
export function option(inner: AnyType, options?: { boxed?: boolean }): NsonType<unknown> {
  const [mistake] = unknownOptions(options, ['boxed']);
  return mistake ? invalidType(`option: ${mistake}`) : (options?.boxed ? boxedOptionOf : optionOf)(inner);
}
