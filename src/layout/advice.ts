import { describe } from '../errors/describe.js';

const FOR_CLASS: Record<string, string> = {
  Number: 'a number needs a width: write @NsonField(u8), i32, f64 or the like',
  BigInt: 'a bigint needs a width: write @NsonField(u64) or @NsonField(i64)',
  Date: "a Date needs a form: write @NsonField(timestamp('ms')), timestamp('s') or isoDate",
  Array: 'an array needs its item type: write @NsonField(array(...))',
  String: 'write @NsonField(string), in lower case',
  Boolean: 'write @NsonField(bool)',
  Uint8Array: 'for bytes, write binary',
};

/** What to write in place of a built-in class. */
export function adviceFor({ name }: { name: string }): string | undefined {
  return Object.hasOwn(FOR_CLASS, name) ? FOR_CLASS[name] : undefined;
}

/** Why a value that is no function cannot stand for a type, and what was probably meant. */
export function notAType(value: unknown): string {
  let remedy =
    'name a class, or use a type such as u8, struct({ ... }) or enumeration(TsEnum); options go after the type';
  if (value === undefined) remedy = 'for a circular import, write () => Class';
  if (Array.isArray(value)) remedy = 'write array(Item)';
  if (ArrayBuffer.isView(value)) remedy = 'the type comes first, as in deserialize(Class, bytes)';
  return `${describe(value)} is not a type; ${remedy}`;
}

/** The remedy where positions count, and the fields or variants were declared in an object with integer keys. */
export const USE_PAIRS =
  "JavaScript moves an object's integer keys to the front, so list the members in an array: " +
  "[['Ok', type], ['404', type]], or ['Ok', '404'] for an enumeration";
