import { tooDeep } from '../../wire/limits.js';
import { ENTRY, OBJECT } from '../../wire/memory-costs.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';
import { MARKS, markAt, notAMark, passMark, SIZED_MARK } from './marks.js';

const SIZED = -1;
const NESTED = -2;
const UNKNOWN = -3;

/** By letter: the size of the data, or how to find it. */
const DATA_SIZES = new Int8Array(256).fill(UNKNOWN);
for (const [size, ...letters] of [
  [0, MARKS.unit],
  [1, MARKS.i8],
  [2, MARKS.i16],
  [4, MARKS.i32, MARKS.f32],
  [8, MARKS.i64, MARKS.f64],
  [SIZED, MARKS.binary, MARKS.string, MARKS.embedded, MARKS.list, MARKS.map],
  [NESTED, MARKS.enum, MARKS.array, MARKS.dict],
]) {
  for (const letter of letters) DATA_SIZES[letter] = size;
}

/** A mark is read again for each item below it, so one that takes more steps than this is remembered. */
const LONG_MARK = 64;

type LongMarks = Map<number, readonly [end: number, size: number]>;

/**
 * Returns where the mark at `at` ends, and leaves the size of its data in the cursor's `measuredSize`.
 * `reader` is the cursor again if the marks are to be checked: a writer's are trusted.
 */
function walk(cursor: Reader | Writer, at: number, reader: Reader | undefined, depth: number): number {
  if (reader && at >= reader.end) throw reader.shortOf(at + 1);
  const letter = cursor.view.getUint8(at);
  const size = DATA_SIZES[letter];
  if (size === NESTED) return walkNested(cursor, at, reader, depth + 1);
  if (size === UNKNOWN) throw notAMark(letter, at);
  cursor.measuredSize = size === SIZED ? countAt(cursor.view, at + 1, reader) : size;
  return at + (size === SIZED ? SIZED_MARK : 1);
}

function countAt(view: DataView, at: number, reader: Reader | undefined): number {
  if (reader && at + 4 > reader.end) throw reader.shortOf(at + 4);
  return view.getUint32(at);
}

/** It is no level of nesting. */
function isUnitVariant(reader: Reader, at: number): boolean {
  if (reader.bytes[at] !== MARKS.enum) return false;
  if (at + 1 >= reader.end) throw reader.shortOf(at + 2);
  return reader.bytes[at + 1] === MARKS.unit;
}

function walkNested(cursor: Reader | Writer, at: number, reader: Reader | undefined, depth: number): number {
  const stepsBefore = cursor.measuredSteps++;
  const known = (reader?.origin.notes?.get(measure) as LongMarks | undefined)?.get(at);
  if (known) {
    cursor.measuredSize = known[1];
    return known[0];
  }
  const letter = cursor.view.getUint8(at);
  if (reader && depth > reader.maxDepth && !isUnitVariant(reader, at)) throw tooDeep(reader.maxDepth, at);
  let end = walk(cursor, at + 1, reader, depth);
  let size = cursor.measuredSize;
  if (letter === MARKS.dict) {
    end = walk(cursor, end, reader, depth);
    size += cursor.measuredSize;
  }
  if (letter === MARKS.enum) {
    size += 4;
  } else {
    size = Math.min(size * countAt(cursor.view, end, reader), Number.MAX_SAFE_INTEGER);
    end += 4;
  }
  if (reader && cursor.measuredSteps - stepsBefore > LONG_MARK) {
    reader.origin.note<LongMarks>(measure, () => new Map()).set(at, [end, size]);
    reader.spendForGood(ENTRY + 2 * OBJECT);
    cursor.measuredSteps = stepsBefore + 1;
  }
  cursor.measuredSize = size;
  return end;
}

/** Where the mark at `at` ends. The size of its data is then in `measuredSize`. */
export function measure(reader: Reader, at: number): number {
  reader.measuredSteps = 0;
  return walk(reader, at, reader, 0);
}

/** The same for a mark that was just written. */
export function measureWritten(writer: Writer, at: number): number {
  writer.measuredSteps = 0;
  return walk(writer, at, undefined, 0);
}

/** Moves on to the data of the next value, checks that all of it is there, and returns its size. */
export function passAnyMark(reader: Reader, partial?: boolean): number {
  const at = markAt(reader);
  passMark(reader, measure(reader, at) - at);
  const size = reader.measuredSize;
  if (size > reader.end - reader.pos && !partial) throw reader.shortOf(reader.pos + size);
  return size;
}

/** Steps over a value by its mark alone. */
export function jump(reader: Reader, partial?: boolean): void {
  const size = passAnyMark(reader, partial);
  reader.pos += size;
}
