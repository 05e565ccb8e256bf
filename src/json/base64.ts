import { decodeText } from '../wire/read-text.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = 0x3d;

/** By character code; -1 outside the alphabet. */
const DIGITS = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

/** The standard alphabet, with padding. */
export function toBase64(bytes: Uint8Array): string {
  const { length } = bytes;
  const codes = new Uint8Array(4 * Math.ceil(length / 3));
  for (let from = 0, to = 0; from < length; from += 3, to += 4) {
    const left = length - from;
    const group = (bytes[from] << 16) | (left > 1 ? bytes[from + 1] << 8 : 0) | (left > 2 ? bytes[from + 2] : 0);
    codes[to] = ALPHABET.charCodeAt(group >> 18);
    codes[to + 1] = ALPHABET.charCodeAt((group >> 12) & 63);
    codes[to + 2] = left > 1 ? ALPHABET.charCodeAt((group >> 6) & 63) : PADDING;
    codes[to + 3] = left > 2 ? ALPHABET.charCodeAt(group & 63) : PADDING;
  }
  return decodeText(codes, 0);
}

/** Takes the standard alphabet, with its padding or without. Gives `undefined` for any other text. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  let { length } = text;
  if (length % 4 === 0 && text.endsWith('=')) length -= text.endsWith('==') ? 2 : 1;
  if (length % 4 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((3 * length) / 4));
  for (let from = 0, to = 0, bits = 0, count = 0; from < length; from++) {
    const digit = DIGITS[text.charCodeAt(from)] ?? -1;
    if (digit < 0) return undefined;
    bits = (bits << 6) | digit;
    count += 6;
    if (count >= 8) {
      count -= 8;
      bytes[to++] = bits >> count;
    }
  }
  return bytes;
}
