import { hasBrand, isBytes } from '../errors/brand.js';
import type { ViewKind } from '../wire/numbers.js';
import { Sized } from './sized-number.js';

export type ScalarKind = ViewKind | 'bool' | 'unit' | 'string' | 'binary' | 'timestamp' | 'id';
/** NSON's 18 types. */
export type ValueKind = ScalarKind | 'array' | 'map';

/** The bytes of an `Id`. */
export const ID_SIZE = 12;

/** A bare integer is an I32 when it fits and any other number an F64; a bigint is an I64 unless it is too large. */
export function scalarKindOf(value: unknown): ScalarKind | undefined {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return Object.is(value | 0, value) ? 'i32' : 'f64';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'bigint') return value < 2n ** 63n ? 'i64' : 'u64';
  if (value === null) return 'unit';
  if (value instanceof Sized) return value.kind;
  if (hasBrand(value, 'Id')) return 'id';
  if (hasBrand(value, 'TimeStamp')) return 'timestamp';
  return isBytes(value) ? 'binary' : undefined;
}
