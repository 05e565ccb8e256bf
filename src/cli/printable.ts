/** Escapes what a terminal would obey or hide, but for line feeds. In a JSON string the escapes mean the same text. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
