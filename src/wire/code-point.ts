import { malformed } from '../errors/fault.js';

/** The character for a number that was read at `offset`. As Rust's `char`, it is never a surrogate. */
export function characterOf(point: number, offset: number): string {
  if (point <= 0x10ffff && (point < 0xd800 || point > 0xdfff)) return String.fromCodePoint(point);
  throw malformed(`0x${point.toString(16)} is not a Unicode character`, offset);
}
