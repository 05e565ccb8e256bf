// Stands in for test/support/bytes.ts, which needs Node's Buffer.
const DIGITS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function hex(bytes: Uint8Array) {
  let text = '';
  for (const byte of bytes) text += DIGITS[byte];
  return text;
}

export const unhex = (text: string) =>
  new Uint8Array(text.length / 2).map((_, at) => Number.parseInt(text.slice(2 * at, 2 * at + 2), 16));
