// What a new user gets wrong after reading the README. Each error must say what to do.
import {
  array,
  deserialize,
  dynamic,
  i16,
  m,
  NsonField,
  option,
  record,
  serialize,
  string,
  struct,
  u8,
  u64,
  union,
} from 'nson';
import { bincode } from 'nson/bincode';
import { expect, test } from 'vitest';
import { failure } from '../support/failure.js';

class Reading {
  @NsonField(string) room = 'hall';
  @NsonField(u8) humidity = 61;
}

class Newer extends Reading {
  @NsonField(u8) battery = 100;
}

class Undecorated {
  humidity = 61;
}

const bytes = serialize(new Reading());

/** Writes a class that has one field of this type and value. */
function writeField(type, value, options?) {
  class One {
    @NsonField(type, options) field = value;
  }
  return serialize(new One());
}

test.each([
  ['no decorators', () => serialize(new Undecorated()), 'a class with @NsonField'],
  ['a spread copy', () => serialize({ ...new Reading() }), '{ type: Reading }'],
  ['an array of instances', () => serialize([new Reading()]), '{ type: array(Reading) }'],
  ['Number as a type', () => writeField(Number, 1), '@NsonField(u8)'],
  ['String as a type', () => writeField(String, 'a'), '@NsonField(string)'],
  ['Boolean as a type', () => writeField(Boolean, true), '@NsonField(bool)'],
  ['Date as a type', () => writeField(Date, new Date()), "timestamp('ms')"],
  ['brackets for an array', () => writeField([u8], [1]), 'write array(Item)'],
  ['array without its item', () => writeField(array, [1]), 'with its arguments'],
  ['a misspelt option', () => writeField(u8, 1, { optinal: true }), 'optional'],
  ['a number too large', () => writeField(u8, 300), 'use a wider type'],
  ['a negative number', () => writeField(u8, -1), 'use a signed type'],
  ['a fraction', () => writeField(i16, 23.45), 'fixed(...)'],
  ['a number for a u64', () => writeField(u64, 1), 'asNumber(u64)'],
  ['text for a number', () => writeField(u8, '1'), 'change the value or the declared type'],
  ['a field left unset', () => writeField(u8, undefined), '{ optional: true }'],
  ['a null', () => writeField(string, null), 'option(...)'],
  ['a format by name', () => serialize(new Reading(), { format: 'bincode' } as never), "from 'nson/bincode'"],
  ['a format in place of the options', () => serialize(new Reading(), bincode as never), '{ format }'],
  ['the bytes before the class', () => deserialize(bytes as never, Reading as never), 'the type comes first'],
  ['an instance for its class', () => deserialize(new Reading() as never, bytes), 'name a class'],
  ['base64 for bytes', () => deserialize(Reading, 'MgA=' as never), "Buffer.from(text, 'base64')"],
  ['a dynamic map for a record', () => writeField(record(dynamic), m({ a: 1 })), 'for a dynamic value, dynamic'],
  ['a generator for a struct', () => writeField(struct({ a: option(u8) }), (function* () {})()), 'expected an object'],
  ['an instance from before a reload', () => writeField(union({ Reading }), new (class Reading {})()), 'reload'],
  ['a missing await', () => deserialize(Reading, Promise.resolve(bytes) as never), 'await it'],
  ['reading in another format', () => deserialize(Reading, bytes, { format: bincode }), 'and its format'],
  ['two messages at once', () => deserialize(Reading, Uint8Array.of(...bytes, ...bytes)), 'decodePrefix'],
  ['a new field and old bytes', () => deserialize(Newer, bytes), 'give it a default'],
])('%s', (_mistake, action, remedy) => {
  expect(failure(action).message).toContain(remedy);
});
