import { deserialize, serialize } from 'nson';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';
import { cases } from './cases/index.js';
import type { Written } from './fixtures.js';
import { formats } from './formats.js';

/** Our bytes for one case in one format. */
export function write(format: string, name: string, side: 'written' | 'read' = 'written') {
  const { type, value } = cases[name][side];
  return hex(serialize(value, { ...formats[format], type }));
}

/** Declares the tests that hold this library to what Rust wrote, given by format. */
export function testAgreement(rust: Record<string, Written>) {
  test('both sides have the same formats and cases', () => {
    expect(new Set(Object.keys(rust))).toEqual(new Set(Object.keys(formats)));
    expect(new Set(Object.values(rust).flatMap(Object.keys))).toEqual(new Set(Object.keys(cases)));
  });

  describe.each(Object.keys(rust))('%s', (format) => {
    for (const [name, bytes] of Object.entries(rust[format])) {
      if (typeof bytes !== 'string') {
        test(`refuses as Rust does: ${name}`, () => {
          expect(['INVALID_SCHEMA', 'INVALID_VALUE']).toContain(failure(() => write(format, name)).code);
        });
        continue;
      }

      test(`writes Rust's bytes: ${name}`, () => {
        expect(write(format, name)).toBe(bytes);
      });

      const { read, refusal } = cases[name];
      const { type, value } = read;
      if (refusal) {
        test(`cannot read Rust's bytes either: ${name}`, () => {
          expect(failure(() => deserialize(type, unhex(bytes), formats[format]))).toMatchObject(refusal);
        });
        continue;
      }

      test(`reads Rust's bytes: ${name}`, () => {
        const found = deserialize(type, unhex(bytes), formats[format]);
        expect(found).toStrictEqual(value);
        // Deep equality overlooks private fields and the order of a Map or Set; the bytes do not.
        expect(hex(serialize(found, { ...formats[format], type }))).toBe(write(format, name, 'read'));
      });
    }
  });
}
