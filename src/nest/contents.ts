/** Whether a value is an object of no class. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether `value`, or any object within it, passes `test`. Bytes are not looked into. */
export function holds(value: unknown, test: (object: object) => unknown): boolean {
  const seen = new Set<object>();
  for (const pending = [value]; pending.length > 0; ) {
    const next = pending.pop();
    if (typeof next !== 'object' || next === null || seen.has(next)) continue;
    if (test(next)) return true;
    if (ArrayBuffer.isView(next)) continue;
    seen.add(next);
    for (const part of next instanceof Map || next instanceof Set ? next.values() : Object.values(next)) {
      if (typeof part === 'object') pending.push(part);
    }
  }
  return false;
}

/** Whether `value` has more than `levels` levels of objects and arrays. */
export function isDeeperThan(levels: number, value: unknown): boolean {
  if (!Array.isArray(value) && !isPlain(value)) return false;
  const parts = Array.isArray(value) ? value : Object.values(value);
  return levels === 0 || parts.some((part) => isDeeperThan(levels - 1, part));
}

/** Every object in `value`, itself included. An object comes before those that are first found in it. */
export function objectsIn(value: unknown): Record<string, unknown>[] {
  const objects: Record<string, unknown>[] = [];
  holds(value, (object) => void objects.push(object as Record<string, unknown>));
  return objects;
}
