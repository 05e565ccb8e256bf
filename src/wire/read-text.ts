import { malformed } from '../errors/fault.js';
import { decoder, native } from './native-text.js';
import type { Reader } from './reader.js';

/** The most input that is decoded at once for the strings in it, and so the most that one of them keeps alive. */
const BATCH_SIZE = 4096;
/** A string further than this from the last batch has few neighbours, and is a batch by itself. */
const NEARBY = 256;
/** So little input holds too few strings to pay for a batch. */
const FEW_BYTES = 96;
/** Up to this many bytes, JavaScript is faster than a call into the runtime. */
const SHORT_TEXT = 12;

/** Scratch room, which holds nothing between calls. */
const units = /* @__PURE__ */ new Uint16Array(BATCH_SIZE);
const unitBytes = /* @__PURE__ */ new Uint8Array(units.buffer);

function isAscii(view: DataView, from: number, to: number): boolean {
  let bits = 0;
  if (to - from < 4) {
    for (let at = from; at < to; at++) bits |= view.getUint8(at);
  } else {
    let at = from;
    for (; at < to - 8; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
    if (at < to - 4) bits |= view.getInt32(at, true);
    bits |= view.getInt32(to - 4, true);
  }
  return (bits & 0x8080_8080) === 0;
}

/** One call makes a flat string, where adding characters one by one would make a string for each. */
function shortText(codes: Uint8Array | Uint16Array, from: number, to: number): string {
  const code = (index: number): number => (from + index < to ? codes[from + index] : 0);
  // biome-ignore format: one row for each half
  return String.fromCharCode(
    code(0), code(1), code(2), code(3), code(4), code(5),
    code(6), code(7), code(8), code(9), code(10), code(11),
  ).substring(0, to - from);
}

/** Reads `length` bytes of UTF-8. */
export function readText(reader: Reader, length: number): string {
  const from = reader.take(length);
  return textBetween(reader, from, from + length);
}

/** The UTF-8 in a part of the input. */
export function textBetween(reader: Reader, from: number, to: number): string {
  if (native === undefined || to - from > BATCH_SIZE || !isAscii(reader.view, from, to)) {
    reader.spendText(to - from);
    return decodeOne(reader.bytes, from, to);
  }
  // A call into the runtime costs more than a short string, so one call serves all the ASCII in a batch of input.
  const batchEnd = reader.latin1At + reader.latin1.length;
  if (from < reader.latin1At || to > batchEnd) {
    if (to - from <= SHORT_TEXT && reader.end - to < FEW_BYTES) return shortText(reader.bytes, from, to);
    const end = from - batchEnd < NEARBY ? Math.min(from + BATCH_SIZE, reader.end) : to;
    reader.spendText(end - from);
    reader.latin1 = native.latin1Slice.call(reader.bytes, from, end);
    reader.latin1At = from;
  }
  return reader.latin1.substring(from - reader.latin1At, to - reader.latin1At);
}

/** Decodes UTF-8 into `units`, and returns their number, or -1 if it is not valid. */
function toUnits(bytes: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; ) {
    let point = bytes[at++];
    if (point >= 0x80) {
      const more = Math.clz32(~(point << 24)) - 1;
      if (more === 0 || more > 3 || at + more > to) return -1;
      point &= 0x3f >> more;
      for (const end = at + more; at < end; at++) {
        if ((bytes[at] & 0xc0) !== 0x80) return -1;
        point = (point << 6) | (bytes[at] & 0x3f);
      }
      const least = more === 1 ? 0x80 : more === 2 ? 0x800 : 0x1_0000;
      if (point < least || point > 0x10_ffff || point >> 11 === 0xd800 >> 11) return -1;
      if (point > 0xffff) {
        units[count++] = 0xd7c0 + (point >> 10);
        point = 0xdc00 | (point & 0x3ff);
      }
    }
    units[count++] = point;
  }
  return count;
}

/** Node decodes text that is not ASCII several times more slowly than `toUnits` does. */
function decodeOne(bytes: Uint8Array, from: number, to: number): string {
  const count = to - from <= (native ? BATCH_SIZE : SHORT_TEXT) ? toUnits(bytes, from, to) : -1;
  if (count < 0) return decodeText(bytes.subarray(from, to), from);
  return native && count > SHORT_TEXT ? native.ucs2Slice.call(unitBytes, 0, 2 * count) : shortText(units, 0, count);
}

/** For a runtime without a decoder. Gives `undefined` if the UTF-8 is not valid. */
function decodeInBatches(bytes: Uint8Array): string | undefined {
  let text = '';
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    to = Math.min(from + BATCH_SIZE - 3, bytes.length);
    while (to < from + BATCH_SIZE && (bytes[to] & 0xc0) === 0x80) to++;
    const count = toUnits(bytes, from, to);
    if (count < 0) return undefined;
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(0, count));
  }
  return text;
}

/** Decodes UTF-8 that came from `offset` in the input. */
export function decodeText(bytes: Uint8Array, offset: number): string {
  try {
    const text = decoder ? decoder.decode(bytes) : decodeInBatches(bytes);
    if (text !== undefined) return text;
  } catch {
    // Browsers refuse to decode shared memory.
    if (!(bytes.buffer instanceof ArrayBuffer)) return decodeText(bytes.slice(), offset);
  }
  throw malformed('the text is not valid UTF-8', offset);
}
