export { type Codec, codec } from './codec.js';
export type { Format } from './compile/format.js';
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
} from './dynamic/index.js';
export { enumeration, union, variant } from './enums.js';
export { NsonError, type NsonErrorCode } from './errors.js';
export { array, map, option, record, set, typedArray } from './layout/collections.js';
export { asNumber, bounded, convert, fixed, isize, usize, uuid } from './layout/conversions.js';
export type { ClassOptions, FieldOptions } from './layout/declaration.js';
export type { EnumOptions } from './layout/enum-layout.js';
export { struct, tuple } from './layout/records.js';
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
export { type Duration, duration, isoDate, timestamp } from './layout/time.js';
export type { Infer, NsonType, TypeLike } from './layout/type.js';
export { configure, type Options } from './options.js';
export { deserialize, serialize } from './serialize.js';
export { Slot } from './slot.js';
export { Id } from './value/id.js';
export type { SizedNumber } from './value/sized-number.js';
export { TimeStamp } from './value/time-stamp.js';
export { view } from './view/index.js';
export type { BinaryInput } from './wire/input.js';
