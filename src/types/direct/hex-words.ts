// Lowercase hexadecimal text, four digits at a time. A word holds four characters, the first in its lowest byte.

const DIGITS = '0123456789abcdef';

const digitTable = (shift: number): Uint8Array =>
  new Uint8Array(256).map((_, byte) => DIGITS.charCodeAt((byte >> shift) & 15));

/** By a byte: the character code of its first digit. */
export const HIGH: Uint8Array = /* @__PURE__ */ digitTable(4);
/** By a byte: the character code of its second digit. */
export const LOW: Uint8Array = /* @__PURE__ */ digitTable(0);

/** The word at `at`, which must lie within the text. It is 0 if a character is not ASCII. */
export function wordAt(text: string, at: number): number {
  const a = text.charCodeAt(at);
  const b = text.charCodeAt(at + 1);
  const c = text.charCodeAt(at + 2);
  const d = text.charCodeAt(at + 3);
  return (a | b | c | d) < 0x80 ? a | (b << 8) | (c << 16) | (d << 24) : 0;
}

/** Whether all four characters are lowercase digits. */
export function isHexWord(word: number): boolean {
  // Adding 0x80 - n to an ASCII byte sets its top bit if it is n or more.
  const isDigit = (word + 0x5050_5050) & ~(word + 0x4646_4646);
  const isLetter = (word + 0x1f1f_1f1f) & ~(word + 0x1919_1919);
  return ((~(isDigit | isLetter) | word) & 0x8080_8080) === 0;
}

/** Stores the two bytes that the digits from `from` on stand for. Returns false if they are not lowercase digits. */
export function storeHexWord(bytes: Uint8Array, at: number, text: string, from: number): boolean {
  const word = wordAt(text, from);
  // Only letters have bit 6, and their low four bits are 9 short of their value.
  const values = (word & 0x0f0f_0f0f) + 9 * ((word >> 6) & 0x0101_0101);
  bytes[at] = (values << 4) | (values >> 8);
  bytes[at + 1] = (values >> 12) | (values >> 24);
  return isHexWord(word);
}
