import { Fault } from '../wire/fault.js';
import { accessTo, isObject } from './properties.js';
import { unfit } from './scalars.js';
import { type AnyType, defineType, type Infer, invalidType, type NsonType } from './type.js';

/** A Rust struct as a plain object, without decorators. It gives the bytes of its decorated twin. */
export function struct<Fields extends Record<string, AnyType>>(
  fields: Fields,
): NsonType<{ -readonly [Name in keyof Fields]: Infer<Fields[Name]> }> {
  if (!isObject(fields)) return invalidType('struct takes an object of types, as in struct({ level: u8 })');
  return defineType({
    kind: 'record',
    name: 'struct',
    fields: Object.entries(fields).map(([name, type]) => ({
      property: name,
      name,
      step: name,
      type,
      access: accessTo(name),
    })),
    check(value) {
      if (!isObject(value)) throw unfit('an object', value);
    },
  });
}

export function wrongLength(expected: number | string, found: number | string, offset?: number): Fault {
  const noun = /\b1$/.test(String(expected)) ? 'item' : 'items';
  return new Fault('INVALID_VALUE', `expected ${expected} ${noun}, found ${found}`, offset);
}

/** A Rust tuple: `tuple(u8, string)` holds a `[number, string]`. */
export function tuple<Members extends AnyType[]>(
  ...members: Members
): NsonType<{ -readonly [Index in keyof Members]: Infer<Members[Index]> }> {
  return defineType({
    kind: 'record',
    name: 'tuple',
    tuple: true,
    fields: members.map((type, index) => ({ property: index, name: String(index), step: index, type })),
    check(value) {
      if (!Array.isArray(value)) throw unfit('an array', value);
      if (value.length !== members.length) throw wrongLength(members.length, value.length);
    },
  });
}
