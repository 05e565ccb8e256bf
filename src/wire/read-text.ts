import { malformed } from './fault.js';
import type { Reader } from './reader.js';

/** Up to this many bytes, a loop is faster than a call into the runtime. */
const SHORT_TEXT = 12;

const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads `length` bytes of UTF-8. */
export function readText(reader: Reader, length: number): string {
  const from = reader.take(length);
  const { bytes, pos } = reader;
  if (length <= SHORT_TEXT) {
    let text = '';
    let at = from;
    while (at < pos && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === pos) return text;
  }
  return decodeText(bytes.subarray(from, pos), from);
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
