import type { Limits } from '../wire/limits.js';
import { Reader } from '../wire/reader.js';
import { Writer } from '../wire/writer.js';

/**
 * JSON data laid flat, so that it can be read and written as any wire format is. Each value begins with one of these
 * tags. A bool has one more byte and a number an f64. An array or an object has the u32 offset of its end, then its
 * items, each after a text as its key in an object. A held value has an i32: its place in `held`, or, complemented,
 * in `NAMES`. No text is ever encoded.
 */
export const TAGS = { null: 0, bool: 1, number: 2, array: 3, object: 4, held: 5 } as const;

/** The declared names of fields and variants. They need the same bytes on every tape, because codecs hold those. */
const NAMES: string[] = [];
const nameIds = new Map<string, number>();

const TAPE_START = 8 * 1024;
/** The most memory that is kept between calls. */
const TAPE_CAP = 4 * 1024 * 1024;

/** A writer that keeps strings aside in place of encoding them. */
export class Tape extends Writer {
  /** Strings, and whatever came in that is no JSON data. */
  held: unknown[] = [];
}

/** Reads what has been written on a tape so far. */
export class TapeReader extends Reader {
  readonly held: readonly unknown[];

  constructor(tape: Tape) {
    super(tape.bytes, tape.view);
    this.begin(0, tape);
    this.end = tape.pos;
    this.held = tape.held;
  }
}

let idleTape: Tape | undefined;

/** An empty tape, valid until `releaseTape`. A call made from a getter or converter meanwhile gets its own. */
export function borrowTape(limits: Limits): Tape {
  const tape = idleTape ?? new Tape(TAPE_START);
  idleTape = undefined;
  tape.begin(0, limits);
  return tape;
}

/** Lets go of what the tape holds, and keeps it for the next call unless it has grown large. */
export function releaseTape(tape: Tape): void {
  tape.held = [];
  if (tape.capacity <= TAPE_CAP) idleTape = tape;
}

/** Writes a tag and an i32, and returns where the i32 is. */
export function writeTagged(writer: Writer, tag: number, word: number): number {
  writer.reserve(5);
  const { view, pos } = writer;
  view.setUint8(pos, tag);
  view.setInt32(pos + 1, word, true);
  writer.pos = pos + 5;
  return pos + 1;
}

/** Ends an array or an object here. `endAt` is what `writeTagged` returned for it. */
export function closeContainer(writer: Writer, endAt: number): void {
  writer.view.setUint32(endAt, writer.pos, true);
}

/** Every number is an f64. */
export function writeNumber(writer: Writer, value: number): void {
  writer.reserve(9);
  const { view, pos } = writer;
  view.setUint8(pos, TAGS.number);
  view.setFloat64(pos + 1, value, true);
  writer.pos = pos + 9;
}

/** Keeps a value aside, and writes its place. */
export function writeHeld(tape: Tape, value: unknown): void {
  writeTagged(tape, TAGS.held, tape.held.push(value) - 1);
}

/** A key from the input. It gets the bytes of a declared name if it is one, and never becomes one. */
export function writeKey(tape: Tape, key: string): void {
  const id = nameIds.get(key);
  if (id === undefined) writeHeld(tape, key);
  else writeTagged(tape, TAGS.held, ~id);
}

/** Any writer but a tape is the compiler's, which is recording a declared name. */
export function writeString(writer: Writer, text: string): void {
  if (writer instanceof Tape) {
    writeHeld(writer, text);
    return;
  }
  if (!nameIds.has(text)) nameIds.set(text, NAMES.push(text) - 1);
  writeTagged(writer, TAGS.held, ~(nameIds.get(text) as number));
}

/** Steps over the tag of an array or an object, and returns where it ends. */
export function enterContainer(reader: Reader): number {
  const { pos } = reader;
  reader.pos = pos + 5;
  return reader.view.getUint32(pos + 1, true);
}

/** Stand for a container that `takeValue` stepped over. */
export const AN_ARRAY = Symbol('an array');
export const AN_OBJECT = Symbol('an object');

/** Steps over the next value and gives it, without looking into a container. */
export function takeValue(reader: Reader): unknown {
  const { view, pos } = reader;
  const tag = view.getUint8(pos);
  if (tag === TAGS.number) {
    reader.pos = pos + 9;
    return view.getFloat64(pos + 1, true);
  }
  if (tag === TAGS.held) {
    reader.pos = pos + 5;
    const place = view.getInt32(pos + 1, true);
    return place < 0 ? NAMES[~place] : (reader as TapeReader).held[place];
  }
  if (tag === TAGS.null || tag === TAGS.bool) {
    reader.pos = pos + (tag === TAGS.null ? 1 : 2);
    return tag === TAGS.null ? null : view.getUint8(pos + 1) === 1;
  }
  reader.pos = enterContainer(reader);
  return tag === TAGS.array ? AN_ARRAY : AN_OBJECT;
}
