export { type Codec, codec } from './api/codec.js';
export {
  a,
  dynamic,
  fromValue,
  m,
  NsonArray,
  NsonMap,
  type NsonValue,
  type NsonValueLike,
  toPlain,
  toValue,
} from './api/dynamic/index.js';
export { configure, type Options } from './api/options.js';
export { deserialize, serialize } from './api/serialize.js';
export { Slot } from './api/slot.js';
export { view } from './api/view/index.js';
export { NsonError, type NsonErrorCode } from './errors/error.js';
export type { Format } from './format/contract.js';
export type { ClassOptions, FieldOptions } from './layout/declaration.js';
export {
  binary,
  bool,
  char,
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  i128,
  string,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
} from './layout/scalars.js';
export type { Infer, NsonType, TypeLike } from './layout/type.js';
export { array, map, option, record, set, typedArray } from './types/array.js';
export { asNumber, bounded, convert, fixed, isize, usize, uuid } from './types/convert.js';
export type { EnumOptions } from './types/enums/enum-layout.js';
export { enumeration, union, variant } from './types/enums/hooks.js';
export { type Duration, duration, isoDate, timestamp } from './types/iso-date.js';
export { struct, tuple } from './types/struct.js';
export { Id } from './value/id.js';
export type { SizedNumber } from './value/sized-number.js';
export { TimeStamp } from './value/time-stamp.js';
export type { BinaryInput } from './wire/input.js';
