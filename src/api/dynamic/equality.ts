import { isBytes } from '../../errors/brand.js';
import { attached } from '../../wire/attached.js';
import { type AnyContainer, Container, kindOf } from './container.js';
import { mapNested } from './nesting.js';

/** Types and widths count, and the order of a map's keys does not. Unlike in Rust, NaN equals itself. */
export function valuesEqual(left: unknown, right: unknown, depth = 0): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || left === null || kindOf(left) !== kindOf(right)) return false;
  if (isBytes(left)) {
    const bytes = attached(right as Uint8Array);
    return attached(left).length === bytes.length && left.every((byte, index) => byte === bytes[index]);
  }
  if (!(left instanceof Container)) return (left as { equals(other: unknown): boolean }).equals(right);
  const other = right as AnyContainer;
  if (left.size !== other.size) return false;
  const same = mapNested((left as AnyContainer).entries(), depth, (item, key) =>
    valuesEqual(item, other.get(key), depth + 1),
  );
  return !same.includes(false);
}
