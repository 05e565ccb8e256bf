import { reporting } from '../../errors/fault.js';
import { checkOptions } from '../../layout/option-names.js';
import type { AnyType, Infer } from '../../layout/type.js';
import { retype } from '../retype.js';
import { typeOf } from '../type-of.js';
import { dynamic, type NsonValue, type NsonValueLike } from './collections.js';

export { a, dynamic, m, NsonArray, NsonMap, type NsonValue, type NsonValueLike } from './collections.js';
export { toPlain } from './plain.js';

/** The dynamic value with the bytes of a decorated instance, or of any value of `type`. */
export function toValue(value: unknown, options?: { type?: AnyType }): NsonValue {
  checkOptions(options, ['type']);
  return reporting(() => retype(value, options?.type ?? typeOf(value), dynamic) as NsonValue);
}

/** Reads a dynamic value as `type`, with the checks of `deserialize`. */
export function fromValue<Type extends AnyType>(type: Type, value: NsonValueLike): Infer<Type> {
  return reporting(() => retype(value, dynamic, type) as Infer<Type>);
}
