import { defineType, invalidType } from '../layout/define.js';
import { type AnyType, type Infer, type NsonType } from '../layout/type.js';

/** Your own type, travelling as `inner`: `to` gives a value of `inner`, and `from` takes one. */
export function convert<Inner extends AnyType, T>(
  inner: Inner,
  functions: { to: (value: T) => NoInfer<Infer<Inner>>; from: (inner: Infer<Inner>) => T },
): NsonType<T> {
  if (typeof functions?.to !== 'function' || typeof functions.from !== 'function') {
    return invalidType('convert needs two functions: convert(type, { to, from })');
  }
  return defineType({
    kind: 'convert',
    inner,
    to: (value: T) => functions.to(value),
    from: (value: Infer<Inner>) => functions.from(value),
  });
}
