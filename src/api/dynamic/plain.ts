import { isBytes } from '../../errors/brand.js';
import { reporting } from '../../errors/fault.js';
import { setOwn } from '../../layout/properties.js';
import { Sized } from '../../value/sized-number.js';
import { attached } from '../../wire/attached.js';
import { type AnyContainer, Container } from './container.js';
import { eachNested } from './nesting.js';

function plain(value: unknown, depth: number, bare: (number: Sized) => unknown): unknown {
  if (value instanceof Sized) return bare(value);
  if (!(value instanceof Container)) return isBytes(value) ? attached(value) : value;
  const container = value as AnyContainer;
  const result = container.kind === 'map' ? {} : new Array(container.size);
  eachNested(container.entries(), depth, (item, key) => setOwn(result, key, plain(item, depth + 1, bare)));
  return result;
}

/** A dynamic value as objects, arrays and numbers, with bigints for 64-bit integers. `Id` and `TimeStamp` stay. */
export function toPlain(value: unknown): unknown {
  return reporting(() => plain(value, 0, (number) => number.value));
}

/** As `toPlain`, but with nothing that `JSON.stringify` refuses. */
export function toStringifiable(value: unknown): unknown {
  return reporting(() => plain(value, 0, (number) => number.toJSON()));
}
