/** The command line is wrong: the exit code is 2, where other failures give 1. */
export class UsageError extends Error {}

/** What was thrown, as text. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Escapes what a terminal would obey or hide, but for line feeds. In a JSON string the escapes mean the same text. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For a failure in one of many values: says which. */
export function located(place: string, thrown: unknown): Error {
  return new Error(`${place}: ${messageOf(thrown)}`);
}
