import { malformed, mismatch } from '../../errors/fault.js';
import { namesByTag } from '../../format/tagged-scalars.js';
import { unknownTag } from '../../wire/damage.js';
import type { Reader } from '../../wire/reader.js';

/** The byte that begins each kind of value. */
export const TAGS = {
  unit: 0x01,
  bool: 0x02,
  f32: 0x03,
  f64: 0x04,
  i8: 0x05,
  i16: 0x06,
  i32: 0x07,
  i64: 0x08,
  u8: 0x09,
  u16: 0x0a,
  u32: 0x0b,
  u64: 0x0c,
  /** It also closes the string. */
  string: 0x22,
  /** A typed array: the tag of its elements follows. It also closes the array. */
  packed: 0x3d,
  array: 0x5b,
  map: 0x7b,
} as const;

type TagName = keyof typeof TAGS;

/** The byte that ends each container. */
export const CLOSERS = { array: 0x5d, map: 0x7d } as const;

/** By tag. */
export const NAMES = /* @__PURE__ */ namesByTag(TAGS);

/** The tag of the elements of the typed array that comes next. */
export function elementTag(reader: Reader): number {
  const at = reader.pos + 1;
  if (at >= reader.end) throw reader.shortOf(at + 1);
  const tag = reader.bytes[at];
  if (tag < TAGS.bool || tag > TAGS.u64)
    throw malformed(`a typed array cannot hold the type 0x${tag.toString(16)}`, at);
  return tag;
}

/** The kind of the next value. The reader stays where it is. */
export function peek(reader: Reader): TagName | 'binary' {
  const tag = reader.peekByte();
  const name = NAMES[tag];
  if (name === undefined) throw unknownTag(tag, 'a TBON type', reader.pos);
  return name === 'packed' && elementTag(reader) === TAGS.u8 ? 'binary' : name;
}

/** Steps over `tag`, and throws if another comes next. */
export function takeTag(reader: Reader, tag: number): void {
  if (reader.peekByte() !== tag) throw mismatch(NAMES[tag] as string, peek(reader), reader.pos);
  reader.pos++;
}
