// A cache that keeps text, or a `toJSON`, leaves a date as a string and bytes as an object. This finds the value again.
import { fromJson } from '../../json/calls.js';
import type { AnyType } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import { faultOf } from '../inbound/leaves.js';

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
  (type, data) => fromJson(type, data),
];

/** The value of `type` whose JSON is exactly `data`, or else `other` if that fits. Failing both, `data` is given back. */
export function restore(type: AnyType, data: unknown, other?: unknown): unknown {
  if ((typeof data !== 'string' && !isPlain(data)) || !faultOf(type, data)) return data;
  for (const read of READINGS) {
    try {
      const value = read(type, data);
      if (asText(value) === asText(data) && !faultOf(type, value)) return value;
    } catch {
      // Another reading may fit.
    }
  }
  return other !== undefined && !faultOf(type, other) ? other : data;
}

/** The `Map` that an object was, with the keys and the order that it had if the `original` is known. */
export function restoreMap(keyType: AnyType, data: Record<string, unknown>, original: unknown): Map<unknown, unknown> {
  const keys = new Map<string, unknown>(
    original instanceof Map ? [...original.keys()].map((key) => [`${key}`, key]) : [],
  );
  for (const text of Object.keys(data).filter((text) => !keys.has(text))) {
    const number = String(Number(text)) === text ? Number(text) : text;
    keys.set(text, restore(keyType, text, text === 'true' || text === 'false' ? text === 'true' : number));
  }
  return new Map([...keys].filter(([text]) => Object.hasOwn(data, text)).map(([text, key]) => [key, data[text]]));
}
