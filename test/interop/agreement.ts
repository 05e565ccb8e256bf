import { codec, deserialize, serialize } from 'nson';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { failure } from '../support/failure.js';
import { cases } from './cases/index.js';
import type { Written } from './fixtures.js';
import { formats } from './formats.js';
import type { Typed } from './twin.js';

function encode(format: string, { type, value }: Typed): string {
  if (!Array.isArray(type)) return hex(serialize(value, { ...formats[format], type }));
  return type.map((member, index) => encode(format, { type: member, value: (value as unknown[])[index] })).join('');
}

function decode(format: string, type: Typed['type'], bytes: Uint8Array): unknown {
  if (!Array.isArray(type)) return deserialize(type, bytes, formats[format]);
  let offset = 0;
  const values = type.map((member) => {
    const { value, end } = codec(member, formats[format]).decodePrefix(bytes, offset);
    offset = end;
    return value;
  });
  expect(offset).toBe(bytes.length);
  return values;
}

/** Our bytes for one case in one format. */
export function write(format: string, name: string, side: 'written' | 'read' = 'written') {
  return encode(format, cases[name][side]);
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
        test(`refuses ${'refused' in bytes ? 'as Rust does' : 'what Rust cannot read back'}: ${name}`, () => {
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
          expect(failure(() => decode(format, type, unhex(bytes)))).toMatchObject(refusal);
        });
        continue;
      }

      test(`reads Rust's bytes: ${name}`, () => {
        const found = decode(format, type, unhex(bytes));
        expect(found).toStrictEqual(value);
        // Deep equality overlooks private fields and the order of a Map or Set; the bytes do not.
        expect(encode(format, { type, value: found })).toBe(write(format, name, 'read'));
      });
    }
  });
}
