import * as n from 'nson';
import { fromJson, toExtendedJson, toJson } from 'nson/json';
import { describe, expect, it, test } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const Patch = decorate(class {}, { level: [n.string, { optional: true }] });

const FOREIGN = {
  Error: new Error('failed'),
  Response: new Response('{"level":"3"}'),
  FormData: new FormData(),
  URLSearchParams: new URLSearchParams('level=3'),
  iterator: new Map([['level', '3']]).entries(),
  'boxed string': Object('3'),
};

class ObjectId {
  buffer = Uint8Array.of(1, 2);
  toJSON() {
    return '0102';
  }
}
class Secret {
  #value = 1;
  get value() {
    return this.#value;
  }
}
const CLONES = [n.m({ level: 1 }), n.a([1]), n.u8(1), n.f32(0.5), n.Id.generate(), new n.TimeStamp(1n)].map((value) =>
  structuredClone(value),
);

describe.each(formats)('in $name', ({ name, keyed, options, encode, roundTrip }) => {
  it.each(['Close', 21n, 21, 0.5, true, null, Uint8Array.of(1)])(
    '%s needs a type unless the format has keys',
    (value) => {
      if (keyed) expect(n.serialize(value, options)).toEqual(encode(n.dynamic, value));
      else expect(failure(() => n.serialize(value, options)).code).toBe('INVALID_SCHEMA');
    },
  );

  it('writes a number with a width without a type', () => {
    expect(n.serialize(n.u16(300), options)).toEqual(encode(n.u16, 300));
  });

  it('refuses an object with integer keys wherever positions count', () => {
    const [Ok, Gone] = [decorate(class {}, { at: [n.u8] }), decorate(class {}, { at: [n.u8] })];
    const isNumbered = !keyed || name === 'mbon';
    const digits = n.struct({ name: n.u8, 2: n.u8 });
    const cases = [
      [digits, { name: 1, 2: 9 }, !keyed],
      [n.variant({ Ok: null, 404: null, 200: null }), { tag: 'Ok' }, isNumbered],
      [n.variant({ 404: null, 200: null }), { tag: '200' }, isNumbered],
      [n.union({ Ok, 404: Gone }), Object.assign(new Ok(), { at: 7 }), isNumbered],
      [n.enumeration({ Ok: 'Ok', 404: 'Gone' }), 'Ok', isNumbered],
      [n.set(digits, { sorted: true }), new Set(), true],
      [n.struct({ 2: n.u8 }), { 2: 9 }, false],
      [n.struct({ name: n.u8, '02': n.u8 }), { name: 1, '02': 9 }, false],
      [n.enumeration({ Ok: '200', Gone: '404' }), '404', false],
      ...(keyed ? [[n.variant({ Wide: n.u32, 8: n.u8 }, { untagged: true }), { tag: 'Wide', value: 1 }, true]] : []),
    ];
    for (const [type, value, isRefused] of cases) {
      if (isRefused) expect(failure(() => encode(type, value)).message).toContain('list the members in an array');
      else expect(roundTrip(type, value)).toEqual(value);
    }
  });

  it.each(Object.entries(FOREIGN))('refuses %s as a struct or a record', (_, value) => {
    for (const type of [Patch, n.struct({ level: n.option(n.string) }), n.record(n.string)]) {
      expect(failure(() => encode(type, value)).code).toBe('INVALID_VALUE');
      expect(failure(() => toJson(value, { type })).code).toBe('INVALID_VALUE');
    }
  });

  it('takes a built-in object that has every field', () => {
    expect(roundTrip(n.struct({ message: n.string }), FOREIGN.Error)).toEqual({ message: 'failed' });
  });

  it.runIf(keyed)('never writes the insides of an object as a dynamic value or a record', () => {
    for (const value of [new ObjectId(), new Secret(), ...CLONES, ...Object.values(FOREIGN)]) {
      expect(failure(() => encode(n.dynamic, { owner: value }))).toMatchObject({
        code: 'INVALID_VALUE',
        path: 'owner',
      });
      for (const call of [() => n.m({ value }), () => toExtendedJson(value), () => encode(n.record(n.dynamic), value)])
        expect(failure(call).code).toBe('INVALID_VALUE');
    }
  });
});

test('data that only looks like a dynamic value is written, and so is a class of plain data', () => {
  class Point {
    x = 1;
    length() {}
  }
  for (const value of [{ kind: 'u8', value: 1 }, { items: [1] }, new Point()])
    expect(toJson(value, { type: n.dynamic })).toEqual({ ...value });
});

test('a duration refuses unknown keys, as in serde', () => {
  const bytes = n.serialize(n.m({ secs: 1, nanos: 0, millis: 5 }));
  expect(failure(() => n.deserialize(n.duration, bytes)).code).toBe('UNKNOWN_FIELD');
  expect(failure(() => fromJson(n.duration, { secs: 1, nanos: 0, millis: 5 })).code).toBe('UNKNOWN_FIELD');
});
