import { type Fault, mismatch } from '../../errors/fault.js';
import { namesByTag } from '../../format/tagged-scalars.js';
import { unknownTag } from '../../wire/damage.js';
import { type Reader } from '../../wire/reader.js';

// A value is a mark, which fixes the size of its data, and then that data. Inside an array, a dict or an enum the
// mark stands further up, in the container's own mark: the reader's `formatState` is then its offset, which is never 0.

/** The letter that begins each mark. */
export const MARKS = {
  unit: 0x6e,
  i8: 0x63,
  i16: 0x68,
  i32: 0x69,
  i64: 0x6c,
  f32: 0x66,
  f64: 0x64,
  binary: 0x62,
  string: 0x73,
  embedded: 0x6f,
  enum: 0x65,
  array: 0x61,
  list: 0x41,
  dict: 0x6d,
  map: 0x4d,
} as const;

/** The length of a mark that is a letter and a size. */
export const SIZED_MARK = 5;

const NAMES: readonly (string | undefined)[] = /* @__PURE__ */ Object.assign(namesByTag(MARKS), {
  [MARKS.list]: 'array',
  [MARKS.dict]: 'map',
  [MARKS.embedded]: 'binary',
});

/** The fault for a letter that begins no mark. */
export function notAMark(letter: number, offset: number): Fault {
  return unknownTag(letter, 'an mbon mark', offset);
}

/** Where the next value's mark begins. */
export function markAt(reader: Reader): number {
  if (reader.formatState !== 0) return reader.formatState;
  reader.peekByte();
  return reader.pos;
}

/** Moves on to the data of the next value, whose mark has `length` bytes. */
export function passMark(reader: Reader, length: number): void {
  if (reader.formatState === 0) reader.take(length);
  else reader.formatState = 0;
}

/** Moves on to the data behind the sized mark at `at`, and returns its size. */
export function passSizedMark(reader: Reader, at: number): number {
  passMark(reader, SIZED_MARK);
  return reader.view.getUint32(at + 1);
}

/** The kind of the next value. The reader stays where it is. */
export function peek(reader: Reader): string {
  const at = markAt(reader);
  const name = NAMES[reader.bytes[at]];
  if (name === undefined) throw notAMark(reader.bytes[at], at);
  return name;
}

/** The fault for a next value that is not of the `expected` kind. */
export function wrongMark(reader: Reader, expected: string): Fault {
  return mismatch(expected, peek(reader), reader.pos);
}

/** Steps over a null, if one comes next. */
export function takeNull(reader: Reader): boolean {
  if (reader.bytes[markAt(reader)] !== MARKS.unit) return false;
  passMark(reader, 1);
  return true;
}
