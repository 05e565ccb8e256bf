import { codec, record, u8 } from 'nson';
import { bincode } from 'nson/bincode';
import { fail, inBothEngines, same } from './oracle.js';

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
/** No UTF-8 has this byte. */
const SEPARATOR = 0xff;
/** A count or length up to this is one byte in bincode. */
const MOST = 250;

function split(input: Uint8Array): Uint8Array[] {
  const keys: Uint8Array[] = [];
  for (let from = 0, to = 0; from <= input.length; from = to + 1) {
    to = input.indexOf(SEPARATOR, from);
    if (to < 0) to = input.length;
    keys.push(input.subarray(from, Math.min(to, from + MOST)));
  }
  return keys.slice(0, MOST);
}

function expectedOf(keys: Uint8Array[]): object | undefined {
  try {
    return Object.fromEntries(keys.map((key, index) => [decoder.decode(key), index]));
  } catch {
    return undefined;
  }
}

/** An input is the keys of one dictionary. What the caches kept of earlier inputs must never show in it. */
export function keysTarget() {
  const codecs = [false, true].map((jit) => codec(record(u8), { format: bincode, jit }));
  const seeds = ['a,b,a', '__proto__,2,1,', 'north.1,north.2,Müller', `${'k'.repeat(48)},${'k'.repeat(49)}`, '\0,\0\0'];
  const separated = (byte: number): number => (byte === 0x2c ? SEPARATOR : byte);
  return {
    seeds: () => seeds.map((text) => new TextEncoder().encode(text).map(separated)),
    run(input: Uint8Array): void {
      const keys = split(input);
      const bytes = Uint8Array.from([keys.length, ...keys.flatMap((key, index) => [key.length, ...key, index])]);
      const expected = expectedOf(keys);
      // A key is kept at its second sight, and found at its third.
      for (let round = 0; round < 2; round++) {
        const { value } = inBothEngines((jit) => {
          const object = codecs[+jit].decode(bytes);
          return Object.entries(object);
        });
        if (!same(value, expected && Object.entries(expected))) fail('keys differ from TextDecoder', value, expected);
      }
    },
  };
}
