// Prisma and other database clients give a decimal column as an object of decimal.js, big.js or bignumber.js.
import { uncopied } from './copies.js';

/** Whether a value is such an object. */
export function isDecimalObject(value: unknown): value is { toJSON(): string } {
  const { toFixed, toJSON } = Object(value);
  return typeof toFixed === 'function' && typeof toJSON === 'function';
}

/** The text of such an object. Any other value stays as it is. */
export function decimalText(value: unknown): unknown {
  const original = typeof value === 'object' ? uncopied(value) : undefined;
  return original && isDecimalObject(original) ? original.toJSON() : value;
}

/** Their JSON has an exponent where the number is very small or large. This gives the same number without one. */
export function withoutExponent(text: unknown): unknown {
  const [, sign, first, rest = '', exponent] =
    (typeof text === 'string' && /^(-?)(\d)(?:\.(\d+))?e([+-]\d\d?)$/.exec(text)) || [];
  if (exponent === undefined) return text;
  const shift = Number(exponent);
  if (shift < 0) return `${sign}0.${'0'.repeat(-shift - 1)}${first}${rest}`;
  const fraction = rest.slice(shift);
  return sign + first + rest.slice(0, shift).padEnd(shift, '0') + (fraction && `.${fraction}`);
}
