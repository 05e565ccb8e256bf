const LONE_SURROGATE = /\p{Cs}/u;

/** Whether a string has no lone surrogate. The platform's method, where it exists, need not look at Latin-1 text. */
export const isWellFormed: (text: string) => boolean =
  'isWellFormed' in String.prototype
    ? (text) => (text as unknown as { isWellFormed(): boolean }).isWellFormed()
    : (text) => !LONE_SURROGATE.test(text);

/** The text with U+FFFD for each lone surrogate. */
export function wellFormed(text: string): string {
  return isWellFormed(text) ? text : text.replace(/\p{Cs}/gu, '\ufffd');
}
