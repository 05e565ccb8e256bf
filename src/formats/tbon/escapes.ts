import { malformed } from '../../errors/fault.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';

// Strings and typed arrays have no length. They end at a delimiter, and inside them that byte and the escape are escaped.

const ESCAPE = 0x5c;
/** Up to this many bytes, a view of them costs more than it saves. */
const SHORT = 64;

/** The offset of the first delimiter or escape from `from` on, or `to`. */
function findSpecial(view: DataView, from: number, to: number, delimiter: number): number {
  const delimiters = Math.imul(delimiter, 0x0101_0101);
  let at = from;
  // Four bytes at a time: after the XOR a match is a zero byte, which alone borrows from its clear top bit.
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true);
    const one = word ^ delimiters;
    const other = word ^ 0x5c5c_5c5c;
    if ((((one - 0x0101_0101) & ~one) | ((other - 0x0101_0101) & ~other)) & 0x8080_8080) break;
  }
  while (at < to && view.getUint8(at) !== delimiter && view.getUint8(at) !== ESCAPE) at++;
  return at;
}

/** Copies from the front, and returns where the copy ends. Stretches between escapes are too short to pay for a call. */
function copy(source: DataView, from: number, end: number, target: DataView, to: number): number {
  for (; from + 4 <= end; from += 4, to += 4) target.setInt32(to, source.getInt32(from, true), true);
  while (from < end) target.setUint8(to++, source.getUint8(from++));
  return to;
}

/** Escapes what was written since `from`, and closes it. */
export function closeEscaped(writer: Writer, from: number, delimiter: number): void {
  const end = writer.pos;
  let count = 0;
  const { view } = writer;
  for (let at = findSpecial(view, from, end, delimiter); at < end; at = findSpecial(view, at + 1, end, delimiter))
    count++;
  writer.reserve(count + 1);
  const { bytes } = writer;
  bytes[end + count] = delimiter;
  writer.pos = end + count + 1;
  if (count === 0) return;
  // The bytes move up by all the room that the escapes need, and back down as these are put in.
  bytes.copyWithin(from + count, from, end);
  const moved = writer.view;
  for (let at = from + count, to = from; to < at; at++) {
    const special = findSpecial(moved, at, end + count, delimiter);
    to = copy(moved, at, special, moved, to);
    at = special;
    bytes[to++] = ESCAPE;
    bytes[to++] = bytes[at];
  }
}

/** The number of bytes before the closing delimiter, or -1 if there is an escape among them. */
export function plainLength(reader: Reader, delimiter: number): number {
  const at = findSpecial(reader.view, reader.pos, reader.end, delimiter);
  return at < reader.end && reader.bytes[at] === delimiter ? at - reader.pos : -1;
}

/** Steps over the closing delimiter, and returns the number of escapes on the way. */
export function passEscaped(reader: Reader, delimiter: number): number {
  const { bytes, view, end } = reader;
  for (let at = reader.pos, count = 0; ; at += 2, count++) {
    at = findSpecial(view, at, end, delimiter);
    if (at < end && bytes[at] === delimiter) {
      reader.pos = at + 1;
      return count;
    }
    if (at + 1 >= end) {
      // A scanner goes on from here.
      reader.pos = at;
      throw reader.shortOf(end + 1);
    }
    if (bytes[at + 1] !== delimiter && bytes[at + 1] !== ESCAPE) throw malformed('this byte needs no escape', at + 1);
  }
}

/** Reads to the closing delimiter, and gives a copy without the escapes. */
export function takeEscaped(reader: Reader, delimiter: number): Uint8Array<ArrayBuffer> {
  const { bytes, view, pos: from } = reader;
  const count = passEscaped(reader, delimiter);
  const end = reader.pos - 1;
  if (count === 0) return bytes.slice(from, end);
  const plain = new Uint8Array(end - from - count);
  if (plain.length <= SHORT) {
    for (let at = from, to = 0; at < end; at++) plain[to++] = bytes[bytes[at] === ESCAPE ? ++at : at];
    return plain;
  }
  const target = new DataView(plain.buffer);
  for (let at = from, to = 0; at < end; at += 2) {
    const special = findSpecial(view, at, end, delimiter);
    to = copy(view, at, special, target, to);
    at = special;
    if (at < end) plain[to++] = bytes[at + 1];
  }
  return plain;
}
