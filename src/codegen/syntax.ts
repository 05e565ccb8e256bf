import { quote } from '../errors/describe.js';
import type { FieldLayout } from '../layout/layout.js';

/** An expression for `base + amount`. */
export function plus(base: string, amount: number): string {
  return amount === 0 ? base : `${base} ${amount < 0 ? '-' : '+'} ${Math.abs(amount)}`;
}

/** Runs `statement` unless `condition` holds, and always if there is none. */
export function unless(condition: string | false, statement: string): string {
  return condition ? `if (!(${condition})) ${statement}` : statement;
}

/** A call of a method of `view`, such as `getUint16`. */
export function onView(method: string, args: string, littleEndian: boolean): string {
  return `view.${method}(${args}${littleEndian && !method.endsWith('8') ? ', true' : ''})`;
}

/** Whether `object[property]` reaches the field. */
export function isPlain(field: FieldLayout): field is FieldLayout & { property: string | number } {
  return !field.access && (typeof field.property === 'string' || typeof field.property === 'number');
}

/** A property's name, as an object literal has it. */
export function keyOf(property: string | number): string {
  return typeof property === 'number' || /^[a-z_]\w*$/i.test(property) ? `${property}` : quote(property);
}

/** An expression for one property of `object`. */
export function propertyOf(object: string, property: string | number): string {
  const key = keyOf(property);
  return key === property ? `${object}.${key}` : `${object}[${key}]`;
}
