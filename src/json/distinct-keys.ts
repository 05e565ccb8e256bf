// For keys and items that JSON keeps in an array, where two can be equal in the data or only after reading.
import { KeyBytes, readAlike } from '../compile/distinct-keys.js';
import { within } from '../errors/fault.js';
import { writeText } from '../wire/write-text.js';
import { Writer } from '../wire/writer.js';

/** Compares data by its text. The command's data can hold bigints. */
function textOf(data: unknown): string {
  return JSON.stringify(data ?? null, (_, part) => (typeof part === 'bigint' ? [`${part}`] : part));
}

/** Refuses a list in which the data of two keys is equal. */
export function checkWrittenKeys(keys: readonly unknown[]): void {
  if (keys.length < 2) return;
  const writer = new Writer(0);
  writer.maxBytes = Number.POSITIVE_INFINITY;
  const written = new KeyBytes();
  for (const [index, key] of keys.entries()) {
    const from = writer.pos;
    writeText(writer, JSON.stringify(key));
    try {
      written.addWritten(writer.view, from, writer.pos);
    } catch (thrown) {
      throw within(thrown, index);
    }
  }
}

/** Gives the function that refuses a repeated one of `keys`, unless its data repeats that of the first such key. */
export function repeatChecker(keys: readonly unknown[], dataAt: (index: number) => unknown): (index: number) => void {
  const firsts = new Map<unknown, number>();
  let known = 0;
  return (index) => {
    for (; known < index; known++) if (!firsts.has(keys[known])) firsts.set(keys[known], known);
    if (textOf(dataAt(index)) !== textOf(dataAt(firsts.get(keys[index]) as number))) throw readAlike();
  };
}
