import { codec } from '../../api/codec.js';
import { NsonError } from '../../errors/error.js';
import type { AnyType } from '../../layout/type.js';
import { refuseStockMappedType } from '../mapped-types/stock.js';

/** Gives back a type that the document may describe. */
export type Usable = (type: AnyType | undefined) => AnyType | undefined;

/** Where JSON follows the layout, a type with a mistake cannot travel at all. */
export const orRefuse: Usable = (type) => {
  refuseStockMappedType(type);
  return type;
};

/** Where JSON is left to Nest, a type with a mistake is listed as JSON only. */
export const ifSound: Usable = (type) => {
  try {
    if (type) codec(type);
    return type;
  } catch (thrown) {
    if (thrown instanceof NsonError) return undefined;
    throw thrown;
  }
};
