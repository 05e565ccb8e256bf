import {
  array,
  codec,
  deserialize,
  m,
  NsonClass,
  NsonField,
  record,
  serialize,
  string,
  struct,
  TimeStamp,
  u8,
  u64,
  variant,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';

const members = { Stop: null, Level: struct({ value: u8 }) };
const External = variant(members);
const Internal = variant(members, { tag: 't' });
const Adjacent = variant(members, { tag: 't', content: 'c' });

describe('a missing key', () => {
  it.each([
    ['an internal tag', Internal, m({ value: 3 }), 't'],
    ['an adjacent tag', Adjacent, m({ c: { value: 3 } }), 't'],
    ['adjacent content', Adjacent, m({ t: 'Level' }), 'c'],
  ])('points to the tagging when it is %s', (_, type, wire, key) => {
    const { code, message } = failure(() => deserialize(type, serialize(wire)));
    expect(code).toBe('MISSING_FIELD');
    expect(message).toContain(`"${key}" is missing; check that both sides tag the enum in the same way`);
  });

  it("points to optional when it is a variant's own field", () => {
    expect(failure(() => deserialize(Internal, serialize(m({ t: 'Level' })))).message).toContain('declare it optional');
  });
});

describe('forms that the crate reads but does not write', () => {
  it.each([
    ['a unit variant as a map', External, m({ Stop: null }), '"Stop" without data, found a map'],
    ["a variant's number as its tag", Internal, m({ t: u8(1), value: 3 }), 'expected string, found u8'],
    ['a $tim map as a TimeStamp', TimeStamp, m({ $tim: u64(5n) }), 'expected timestamp, found map'],
  ])('refuses %s', (_, type, wire, reason) => {
    const { code, message } = failure(() => deserialize(type, serialize(wire)));
    expect(code).toBe('TYPE_MISMATCH');
    expect(message).toContain(reason);
  });
});

it('says that a variant with data came as a bare name', () => {
  const { message } = failure(() => deserialize(External, serialize('Level', { type: string })));
  expect(message).toContain('"Level" with data, found only its name');
});

it('takes a null as the content of an adjacent unit variant', () => {
  expect(deserialize(Adjacent, serialize(m({ c: null, t: 'Stop' })))).toEqual({ tag: 'Stop' });
});

it.each(['$bin', '$tim', '$mid'])('carries %s as an ordinary key', (key) => {
  const value = { [key]: 'ab'.repeat(12) };
  expect(deserialize(record(string), serialize(value, { type: record(string) }))).toEqual(value);
});

it('renames a camelCase property as serde renames its snake_case twin', () => {
  @NsonClass({ renameAll: 'camelCase' })
  class Device {
    @NsonField(u8) deviceURL = 0;
  }
  expect(deserialize(Device, serialize(m({ deviceUrl: 7 }))).deviceURL).toBe(7);
});

it.each([
  [{ length: 1 }, 'expected 1 item,'],
  [{ max: 1 }, 'expected at most 1 item,'],
  [{ length: 11 }, 'expected 11 items,'],
])('a wrong length names the count in good grammar: %o', (bounds, text) => {
  expect(failure(() => serialize([1, 2], { type: array(u8, bounds) })).message).toContain(text);
});

it.each([
  ['internal', Internal],
  ['adjacent', Adjacent],
])('an %s tag leaves the size of an enum bounded', (_, type) => {
  expect(codec(type).maxSize).toBe(serialize({ tag: 'Level', value: { value: 1 } }, { type }).length);
});
