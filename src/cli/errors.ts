/** The command line is wrong: the exit code is 2, where other failures give 1. */
export class UsageError extends Error {}

/** What was thrown, as text. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** For a failure in one of many values: says which. */
export function located(place: string, thrown: unknown): Error {
  return new Error(`${place}: ${messageOf(thrown)}`);
}
