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
export type { EnumOptions } from './layout/enum-options.js';
export { binary, bool, string, unit } from './layout/scalars.js';
export type { Infer, NsonType, TypeLike } from './layout/type.js';
export { array } from './types/array.js';
export { asNumber } from './types/as-number.js';
export { bounded } from './types/bounded.js';
export { byFormat } from './types/by-format.js';
export { char } from './types/char.js';
export { convert } from './types/convert.js';
export { type Duration, duration } from './types/duration.js';
export { enumeration } from './types/enums/enumeration.js';
export { union } from './types/enums/union.js';
export { variant } from './types/enums/variant.js';
export { fixed } from './types/fixed.js';
export { Id } from './types/id.js';
export { isoDate } from './types/iso-date.js';
export { map } from './types/map.js';
export { f32, f64, i8, i16, i32, i64, i128, u8, u16, u32, u64, u128 } from './types/numbers.js';
export { option } from './types/option.js';
export { record } from './types/record.js';
export { reprEnum } from './types/repr-enum.js';
export { set } from './types/set.js';
export { struct } from './types/struct.js';
export { TimeStamp } from './types/time-stamp-class.js';
export { timestamp } from './types/timestamp.js';
export { tuple } from './types/tuple.js';
export { typedArray } from './types/typed-array.js';
export { isize, usize } from './types/usize.js';
export { uuid } from './types/uuid.js';
export { varint } from './types/varint.js';
export type { SizedNumber } from './value/sized-number.js';
export type { BinaryInput } from './wire/input.js';
