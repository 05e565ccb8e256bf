import { Fault } from '../../errors/fault.js';
import type { Writer } from '../../wire/writer.js';
import { SIZED_MARK } from './marks.js';
import { measureWritten } from './measure.js';

// Whether values share a mark is known only once they are written. So every container is written with its marks in
// line, behind a letter and four bytes, and rearranged when it closes. That never makes it longer.

/** Up to this many bytes, a loop is faster than a call into the runtime. */
const SHORT_MOVE = 48;

function moveDown({ bytes, view }: Writer, to: number, from: number, count: number): void {
  if (count > SHORT_MOVE) {
    bytes.copyWithin(to, from, from + count);
    return;
  }
  let done = 0;
  for (; done + 4 <= count; done += 4) view.setInt32(to + done, view.getInt32(from + done, true), true);
  for (; done < count; done++) bytes[to + done] = bytes[from + done];
}

function isSame(bytes: Uint8Array, one: number, other: number, count: number): boolean {
  for (let index = count - 1; index >= 0; index--) if (bytes[one + index] !== bytes[other + index]) return false;
  return true;
}

/** Writes a letter and four bytes, and returns where. */
export function openMark(writer: Writer, letter: number, number: number): number {
  writer.reserve(SIZED_MARK);
  const at = writer.pos;
  writer.view.setUint8(at, letter);
  writer.view.setUint32(at + 1, number);
  writer.pos = at + SIZED_MARK;
  return at;
}

/** Completes the sized mark at `at`, whose data ends here. */
export function closeMark(writer: Writer, at: number): void {
  const size = writer.pos - at - SIZED_MARK;
  if (size >= 2 ** 31) throw new Fault('INVALID_VALUE', 'the mbon crate cannot read 2 GiB in one value; split it');
  writer.view.setUint32(at + 1, size);
}

/** Moves the `length` bytes of marks behind the five at `at` up to its letter, and puts `number` after them. */
export function hoistMarks(writer: Writer, at: number, length: number, number: number): void {
  moveDown(writer, at + 1, at + SIZED_MARK, length);
  writer.view.setUint32(at + 1 + length, number);
}

/**
 * Turns the list or map at `at` into an array or dict, which begins with `letter`, if all its items or entries have
 * the same marks. Tells whether it did.
 */
export function pack(writer: Writer, at: number, letter: number, hasKeys: boolean): boolean {
  const first = at + SIZED_MARK;
  const end = writer.pos;
  if (first === end) return false;
  const keyMark = hasKeys ? measureWritten(writer, first) - first : 0;
  const keyData = hasKeys ? writer.measuredSize : 0;
  const key = keyMark + keyData;
  const valueMark = measureWritten(writer, first + key) - first - key;
  const valueData = writer.measuredSize;
  // Equal marks mean equal sizes, so each entry must begin one stride after the last.
  const stride = key + valueMark + valueData;
  if ((end - first) % stride !== 0) return false;
  for (let entry = first + stride; entry < end; entry += stride) {
    if (!isSame(writer.bytes, entry, first, keyMark)) return false;
    if (!isSame(writer.bytes, entry + key, first + key, valueMark)) return false;
  }

  const count = (end - first) / stride;
  if (keyData + valueData === 0) writer.countEmptyItems(count);
  if (keyData > 0) {
    // The first key's data and its value's mark change places, by way of the free room behind the end.
    writer.reserve(valueMark);
    const { bytes } = writer;
    bytes.copyWithin(end, first + key, first + key + valueMark);
    bytes.copyWithin(first + keyMark + valueMark, first + keyMark, first + key);
    moveDown(writer, first + keyMark, end, valueMark);
  }
  writer.bytes[at] = letter;
  hoistMarks(writer, at, keyMark + valueMark, count);
  let to = first + stride;
  for (let entry = to; entry < end; entry += stride) {
    moveDown(writer, to, entry + keyMark, keyData);
    moveDown(writer, to + keyData, entry + key + valueMark, valueData);
    to += keyData + valueData;
  }
  writer.pos = to;
  return true;
}
