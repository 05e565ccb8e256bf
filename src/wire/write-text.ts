import { encodeInto, native } from './native-text.js';
import type { Writer } from './writer.js';

/** Up to this many UTF-16 units, a loop is faster than a call into the runtime. */
const SHORT_TEXT = 32;
/** Beyond this many, reserving the three bytes that each could take would waste too much. */
const HUGE_TEXT = 65_536;

/** Writes UTF-8, with U+FFFD for a lone surrogate, and returns the number of bytes. */
export function writeText(writer: Writer, text: string): number {
  const { length } = text;
  if (length > HUGE_TEXT) return writeInSteps(writer, text);
  writer.reserve(3 * length);
  const { bytes, pos } = writer;
  if (length > SHORT_TEXT && native === undefined) return writeInSteps(writer, text);
  const written =
    length > SHORT_TEXT && native
      ? native.utf8Write.call(bytes, text, pos, 3 * length)
      : encodeByHand(bytes, pos, text);
  writer.pos = pos + written;
  return written;
}

function writeInSteps(writer: Writer, text: string): number {
  const from = writer.pos;
  if (!encodeInto) {
    writer.reserve(utf8Length(text));
    writer.pos += encodeByHand(writer.bytes, from, text);
  }
  for (let rest = text; encodeInto && rest !== ''; ) {
    writer.reserve(rest.length + 3);
    const { read, written } = encodeInto(rest, writer.bytes.subarray(writer.pos));
    writer.pos += written;
    rest = rest.slice(read);
  }
  return writer.pos - from;
}

/** For short text, and for a runtime without an encoder. Returns the number of bytes. */
function encodeByHand(bytes: Uint8Array, from: number, text: string): number {
  const { length } = text;
  let at = from;
  for (let index = 0; index < length; index++) {
    let point = text.charCodeAt(index);
    if (point < 0x80) {
      bytes[at++] = point;
      continue;
    }
    if (point >> 11 === 0xd800 >> 11) {
      point = text.codePointAt(index) as number;
      if (point > 0xffff) index++;
      else point = 0xfffd;
    }
    let more = sizeOfPoint(point) - 1;
    bytes[at++] = (0xff80 >> more) | (point >> (6 * more));
    while (more-- > 0) bytes[at++] = 0x80 | ((point >> (6 * more)) & 0x3f);
  }
  return at - from;
}

function sizeOfPoint(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** The number of bytes that `writeText` writes. */
export function utf8Length(text: string): number {
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index) as number;
    if (point > 0xffff) index++;
    length += sizeOfPoint(point);
  }
  return length;
}
