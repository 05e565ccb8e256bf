import { within } from '../../errors/fault.js';
import { DEFAULT_LIMITS, tooDeep } from '../../wire/limits.js';

/** Maps the entries of a container at `depth`, stopping at a cycle and adding each key to the path of a fault. */
export function mapNested<Key extends string | number, Result>(
  entries: Iterable<readonly [Key, unknown]>,
  depth: number,
  visit: (value: unknown, key: Key) => Result,
): Result[] {
  if (depth >= DEFAULT_LIMITS.maxDepth) throw tooDeep(DEFAULT_LIMITS.maxDepth);
  const results: Result[] = [];
  for (const [key, value] of entries) {
    try {
      results.push(visit(value, key));
    } catch (thrown) {
      throw within(thrown, key);
    }
  }
  return results;
}
