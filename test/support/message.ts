import { array, string, struct, u8 } from 'nson';
import type { TestFormat } from './formats.js';
import type { AnyType } from './random-scalars.js';

function typeOf(data: unknown): AnyType {
  if (typeof data === 'number') return u8;
  if (typeof data === 'string') return string;
  if (Array.isArray(data)) return array(typeOf(data[0] ?? 0));
  return struct(Object.fromEntries(Object.entries(data as object).map(([key, value]) => [key, typeOf(value)])));
}

/** Writes plain data as it stands, with no attribute in play: numbers as `u8`, and objects as structs. */
export const messageIn = (format: TestFormat) => (data: unknown) => format.encode(typeOf(data), data);
