import { codec, deserialize, serialize } from 'nson';
import { oct as format } from 'nson/oct';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../../support/bytes.js';
import { failure } from '../../support/failure.js';
import { cases, countless } from './cases.js';
import type { OctFacts } from './fixture.js';
import { messages } from './messages.js';

/** The crate lets it wrap. */
const WRAPPED = 'isize below its limit';
const COUNT_DIGITS = 4;

/** Our bytes for one case. */
export function write(name: string) {
  const { type, value } = cases[name].written;
  return hex(serialize(value, { format, type }));
}

/** The cases that both sides write. */
export const writable = (rust: OctFacts) =>
  Object.keys(rust.cases).filter((name) => rust.cases[name].bytes !== undefined && name !== WRAPPED);

/** Declares the tests that hold this library to what the oct crate did. */
export function testOctAgreement(rust: OctFacts) {
  test('both sides have the same cases and messages', () => {
    expect(new Set(Object.keys(rust.cases))).toEqual(new Set(Object.keys(cases)));
    expect(new Set(Object.keys(rust.messages))).toEqual(new Set(Object.keys(messages)));
  });

  describe.each(Object.entries(rust.cases))('%s', (name, { bytes, maxSize }) => {
    const { type, value } = cases[name].written;

    test('has MAX_ENCODED_SIZE as its maxSize', () => {
      expect(codec(type, { format }).maxSize).toBe(maxSize);
    });

    if (bytes === undefined) {
      test('is refused, as by Rust', () => {
        expect(failure(() => write(name)).code).toBe('INVALID_VALUE');
      });
    } else if (name === WRAPPED) {
      test('is refused, where Rust writes another number', () => {
        expect(deserialize(type, unhex(bytes), { format })).toBe(32767);
        expect(failure(() => write(name)).code).toBe('INVALID_VALUE');
      });
    } else if (name in countless) {
      test("is a count and then Rust's bytes", () => {
        expect(write(name).slice(COUNT_DIGITS)).toBe(bytes);
        expect(deserialize(type, unhex(write(name)), { format })).toStrictEqual(value);
      });
    } else {
      test("is written as Rust's bytes", () => {
        expect(write(name)).toBe(bytes);
        expect(codec(type, { format }).sizeOf(value)).toBe(bytes.length / 2);
      });

      test("is read from Rust's bytes", () => {
        expect(deserialize(type, unhex(bytes), { format })).toStrictEqual(value);
      });
    }
  });

  test.each(Object.entries(rust.messages))('refuses the message: %s', (name, { bytes, outcome }) => {
    expect(outcome).toMatch(messages[name].rust);
    expect(failure(() => deserialize(messages[name].type, unhex(bytes), { format })).code).toBe(messages[name].code);
  });
}
