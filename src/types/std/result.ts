import { memoized } from '../../layout/define.js';
import type { AnyType, Infer, NsonType } from '../../layout/type.js';
import { stdEnum } from './std-enum.js';

/** A value of Rust's `Result<T, E>`. */
export type Result<T, E> = { tag: 'Ok'; value: T } | { tag: 'Err'; value: E };

const resultOf = /* @__PURE__ */ memoized((ok) =>
  memoized((error) =>
    stdEnum({
      name: 'result',
      path: 'Result',
      generics: [ok, error],
      variants: { Ok: 0, Err: 1 },
      discriminants: [0, 1],
    }),
  ),
);

/** Rust's `Result<T, E>`, as `{ tag: 'Ok', value }` or `{ tag: 'Err', value }`. */
export function result<Ok extends AnyType, Err extends AnyType>(
  ok: Ok,
  error: Err,
): NsonType<Result<Infer<Ok>, Infer<Err>>> {
  return resultOf(ok)(error);
}
