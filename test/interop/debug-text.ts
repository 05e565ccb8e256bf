import { deserialize, dynamic, serialize } from 'nson';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { dynamicValues } from './cases/dynamic.js';

/** What `Value::to_bytes` and `Debug` give for one value. */
interface Printed {
  hex: string;
  debug: string;
}

/** `twins` are built on both sides, `sweeps` only in Rust. */
export type DebugTexts = Record<'twins' | 'sweeps', Record<string, Printed>>;

/** Declares the tests that hold `String(value)` to Rust's `Debug`. */
export function testDebugText({ twins, sweeps }: DebugTexts) {
  describe("has the bytes and the Debug text of Rust's Value", () => {
    test.each(Object.entries(dynamicValues))('when built here: %s', (name, value) => {
      expect({ hex: hex(serialize(value)), debug: String(value) }).toEqual(twins[name]);
    });

    test.each(Object.entries({ ...twins, ...sweeps }))('when read: %s', (_, printed) => {
      const value = deserialize(dynamic, unhex(printed.hex));
      expect(String(value).split(', ')).toEqual(printed.debug.split(', '));
      expect(hex(serialize(value, { type: dynamic }))).toBe(printed.hex);
    });
  });
}
