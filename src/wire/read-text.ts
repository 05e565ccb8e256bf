import { malformed } from './fault.js';
import { native } from './native-text.js';
import type { Reader } from './reader.js';

/** The most input that is decoded at once for the strings in it, and so the most that one of them keeps alive. */
const RUN_SIZE = 4096;
/** A string further than this from the last run has few neighbours, and is a run by itself. */
const NEARBY = 256;
/** Up to this many bytes, a loop is faster than `TextDecoder`. */
const SHORT_TEXT = 12;

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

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

/** Reads `length` bytes of UTF-8. */
export function readText(reader: Reader, length: number): string {
  const from = reader.take(length);
  return textBetween(reader, from, from + length);
}

/** The UTF-8 in a part of the input. */
export function textBetween(reader: Reader, from: number, to: number): string {
  if (native === undefined || to - from > RUN_SIZE || !isAscii(reader.view, from, to))
    return decodeOne(reader.bytes, from, to);
  // A call into the runtime costs more than a short string, so one call serves all the ASCII in a run of input.
  const runEnd = reader.runAt + reader.run.length;
  if (from < reader.runAt || to > runEnd) {
    const end = from - runEnd < NEARBY ? Math.min(from + RUN_SIZE, reader.end) : to;
    reader.run = native.latin1Slice.call(reader.bytes, from, end);
    reader.runAt = from;
  }
  return reader.run.substring(from - reader.runAt, to - reader.runAt);
}

function decodeOne(bytes: Uint8Array, from: number, to: number): string {
  if (native !== undefined) {
    const text = native.utf8Slice.call(bytes, from, to);
    if (!text.includes('\ufffd')) return text;
  } else if (to - from <= SHORT_TEXT) {
    let text = '';
    let at = from;
    while (at < to && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === to) return text;
  }
  return decodeText(bytes.subarray(from, to), from);
}

/** Decodes UTF-8 that came from `offset` in the input. */
export function decodeText(bytes: Uint8Array, offset: number): string {
  try {
    return decoder.decode(bytes);
  } catch {
    // Browsers refuse to decode shared memory.
    if (!(bytes.buffer instanceof ArrayBuffer)) return decodeText(bytes.slice(), offset);
    throw malformed('the text is not valid UTF-8', offset);
  }
}
