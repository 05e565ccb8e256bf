import { isDeepStrictEqual } from 'node:util';
import { setOwn } from '../layout/properties.js';
import { isPlain } from './contents.js';

/** Gives `target` with the changes that turned the plain data `before` into `after`. It changes `target` in place. */
export function withChanges(target: unknown, before: unknown, after: unknown): unknown {
  if (isDeepStrictEqual(before, after)) return target;
  if (Array.isArray(before) && Array.isArray(after) && (Array.isArray(target) || target instanceof Set)) {
    const items = [...target];
    const isShifted = before.length !== after.length;
    const changed = after.map((item, index) => {
      const place = isShifted ? before.findIndex((earlier) => isDeepStrictEqual(earlier, item)) : index;
      return place < 0 ? item : withChanges(items[place], before[place], item);
    });
    return target instanceof Set ? new Set(changed) : changed;
  }
  if (!isPlain(before) || !isPlain(after) || typeof target !== 'object' || target === null) return after;
  const mapKeys = new Map(target instanceof Map ? [...target.keys()].map((key) => [String(key), key]) : []);
  for (const key of Object.keys({ ...before, ...after })) {
    if (isDeepStrictEqual(before[key], after[key])) continue;
    const isKept = Object.hasOwn(after, key);
    if (target instanceof Map) {
      const mapKey = mapKeys.get(key) ?? key;
      if (isKept) target.set(mapKey, withChanges(target.get(mapKey), before[key], after[key]));
      else target.delete(mapKey);
    } else if (isKept) setOwn(target, key, withChanges(Reflect.get(target, key), before[key], after[key]));
    else if (Object.hasOwn(target, key)) Reflect.deleteProperty(target, key);
    else if (key in target) Reflect.set(target, key, undefined);
  }
  return target;
}
