import { within } from '../../errors/fault.js';
import { DEFAULT_LIMITS, tooDeep } from '../../wire/limits.js';

/** Visits the entries of a container at `depth`, stopping at a cycle and adding each key to the path of a fault. */
export function eachNested<Key extends string | number>(
  entries: Iterable<readonly [Key, unknown]>,
  depth: number,
  visit: (value: unknown, key: Key) => void,
  maxDepth = DEFAULT_LIMITS.maxDepth,
): void {
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  for (const [key, value] of entries) {
    try {
      visit(value, key);
    } catch (thrown) {
      throw within(thrown, key);
    }
  }
}

/** As `eachNested`, and lists what `visit` returns. */
export function mapNested<Key extends string | number, Result>(
  entries: Iterable<readonly [Key, unknown]>,
  depth: number,
  visit: (value: unknown, key: Key) => Result,
  maxDepth?: number,
): Result[] {
  const results: Result[] = [];
  eachNested(entries, depth, (value, key) => results.push(visit(value, key)), maxDepth);
  return results;
}
