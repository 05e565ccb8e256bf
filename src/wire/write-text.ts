import type { Writer } from './writer.js';

/** Up to this many UTF-16 units, a loop is faster than a call into the runtime. */
const SHORT_TEXT = 32;

const encoder = /* @__PURE__ */ new TextEncoder();

/** Writes UTF-8, with U+FFFD for a lone surrogate, and returns the number of bytes. */
export function writeText(writer: Writer, text: string): number {
  const from = writer.pos;
  if (text.length <= SHORT_TEXT) writeShort(writer, text);
  else writeLong(writer, text);
  return writer.pos - from;
}

function writeShort(writer: Writer, text: string): void {
  const { length } = text;
  writer.reserve(3 * length);
  const { bytes, pos } = writer;
  for (let index = 0; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) {
      writeLong(writer, text);
      return;
    }
    bytes[pos + index] = unit;
  }
  writer.pos = pos + length;
}

/** Reserves as for ASCII first, so that a large text does not claim three times its size. */
function writeLong(writer: Writer, text: string): void {
  for (let rest = text; rest !== ''; ) {
    writer.reserve(rest.length + 3);
    const { read, written } = encoder.encodeInto(rest, writer.bytes.subarray(writer.pos));
    writer.pos += written;
    rest = rest.slice(read);
  }
}

/** The number of bytes that `writeText` writes. */
export function utf8Length(text: string): number {
  let length = 0;
  for (const character of text) {
    const point = character.codePointAt(0) as number;
    length += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  }
  return length;
}
