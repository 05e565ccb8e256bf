import { encodeInto, native } from './native-text.js';
import type { Writer } from './writer.js';

/** Up to this many UTF-16 units, a loop is faster than a call into the runtime. */
const SHORT_TEXT = 24;
/** Beyond this many, reserving the three bytes that each could take would waste too much. */
const HUGE_TEXT = 65_536;

/** Writes UTF-8, with U+FFFD for a lone surrogate, and returns the number of bytes. */
export function writeText(writer: Writer, text: string): number {
  const { length } = text;
  if (length > HUGE_TEXT) return writeInSteps(writer, text);
  writer.reserve(3 * length);
  const { bytes, pos } = writer;
  let ascii = 0;
  if (length <= SHORT_TEXT) {
    for (; ascii < length; ascii++) {
      const unit = text.charCodeAt(ascii);
      if (unit > 0x7f) break;
      bytes[pos + ascii] = unit;
    }
  }
  if (ascii < length && native === undefined) return writeInSteps(writer, text);
  const written = ascii < length && native ? native.utf8Write.call(bytes, text, pos, 3 * length) : length;
  writer.pos = pos + written;
  return written;
}

function writeInSteps(writer: Writer, text: string): number {
  if (!encodeInto) return writeByHand(writer, text);
  const from = writer.pos;
  for (let rest = text; rest !== ''; ) {
    writer.reserve(rest.length + 3);
    const { read, written } = encodeInto(rest, writer.bytes.subarray(writer.pos));
    writer.pos += written;
    rest = rest.slice(read);
  }
  return writer.pos - from;
}

/** For a runtime without an encoder. */
function writeByHand(writer: Writer, text: string): number {
  const length = utf8Length(text);
  writer.reserve(length);
  const { bytes } = writer;
  for (let index = 0; index < text.length; index++) {
    let point = text.codePointAt(index) as number;
    if (point > 0xffff) index++;
    else if (point >> 11 === 0xd800 >> 11) point = 0xfffd;
    let more = sizeOfPoint(point) - 1;
    bytes[writer.pos++] = more === 0 ? point : (0xff80 >> more) | (point >> (6 * more));
    while (more-- > 0) bytes[writer.pos++] = 0x80 | ((point >> (6 * more)) & 0x3f);
  }
  return length;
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
