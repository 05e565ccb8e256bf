import { type Fault, malformed, mismatch } from '../../errors/fault.js';
import type { Prefix } from '../../format/contract.js';
import { namesByTag } from '../../format/tagged-scalars.js';
import { unknownTag } from '../../wire/damage.js';
import { type Reader } from '../../wire/reader.js';

/** The byte that begins each kind of value. */
export const TAGS = {
  bool: 0x01,
  unit: 0x02,
  f32: 0x11,
  f64: 0x12,
  i32: 0x13,
  i64: 0x14,
  u32: 0x15,
  u64: 0x16,
  i8: 0x17,
  u8: 0x18,
  i16: 0x19,
  u16: 0x1a,
  string: 0x21,
  binary: 0x22,
  array: 0x31,
  map: 0x32,
  timestamp: 0x41,
  id: 0x42,
} as const;

type TagName = keyof typeof TAGS;

/** The reader's `formatState` before a document: a map or an array, whichever is wanted. */
export const DOCUMENT = 0x100;

const NAMES = /* @__PURE__ */ namesByTag(TAGS);

/** The kind of the next value. The reader stays where it is. */
export function peek(reader: Reader): TagName {
  if (reader.formatState === DOCUMENT) return 'map';
  const tag = reader.peekByte();
  const name = NAMES[tag];
  if (name === undefined) throw unknownTag(tag, 'an NSON type', reader.pos);
  return name;
}

/** Steps over `tag`, and throws if another comes next. */
export function takeTag(reader: Reader, tag: number): void {
  if (reader.formatState !== 0 || reader.peekByte() !== tag)
    throw mismatch(NAMES[tag] as string, peek(reader), reader.pos);
  reader.pos++;
}

/** A tag and a size that counts `bias` bytes besides the contents. */
export function sizePrefix(tag: number, bias: number): Prefix {
  return { tag, kind: 'u32', littleEndian: true, bias, below: 2 ** 30 };
}

/** Reads a size that counts its own four bytes, checks that so much is there, and returns where it ends. */
export function takeSize(reader: Reader, least: number, partial?: boolean): number {
  const at = reader.take(4);
  const size = reader.view.getUint32(at, true);
  if (size < least || (size > reader.end - at && !partial)) throw wrongSize(reader, at, size, least);
  return at + size;
}

function wrongSize(reader: Reader, at: number, size: number, least: number): Fault {
  return size < least ? malformed(`a size of ${size} is less than ${least}`, at) : reader.shortOf(at + size);
}
