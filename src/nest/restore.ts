// A cache that keeps text, or a `toJSON`, leaves a date as a string and bytes as an object. This finds the value again.
import { fromJson, toJson } from '../json/calls.js';
import type { AnyType } from '../layout/type.js';
import { isPlain } from './contents.js';

function asText(value: unknown): string {
  return JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
}

function numbersOf(data: unknown): number[] {
  if (!isPlain(data)) throw new TypeError('not the JSON of a typed array');
  return (data.type === 'Buffer' ? data.data : Object.values(data)) as number[];
}

const READINGS: ((type: AnyType, data: unknown) => unknown)[] = [
  (_, data) => new Date(data as string),
  (_, data) => Buffer.from(numbersOf(data)),
  (_, data) => Uint8Array.from(numbersOf(data)),
  (type, data) => fromJson(type, numbersOf(data)),
  fromJson,
];

/** The value of `type` whose JSON is exactly `data`, or else `other` if that fits. Failing both, `data` is given back. */
export function restore(type: AnyType, data: unknown, other?: unknown): unknown {
  const fits = (value: unknown): boolean => {
    try {
      toJson(value, { type });
      return true;
    } catch {
      return false;
    }
  };
  if (fits(data)) return data;
  for (const read of READINGS) {
    try {
      const value = read(type, data);
      if (asText(value) === asText(data) && fits(value)) return value;
    } catch {
      // Another reading may fit.
    }
  }
  return other !== undefined && fits(other) ? other : data;
}
