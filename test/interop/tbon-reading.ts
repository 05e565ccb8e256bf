import { deserialize, NsonError, serialize } from 'nson';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { write } from './agreement.js';
import { cases } from './cases/index.js';
import { Nest } from './cases/tbon.js';
import { formats } from './formats.js';
import { make } from './twin.js';

type RustReads = (format: string, messages: Record<string, string>) => Record<string, string>;

const text = (characters: string) => hex(new TextEncoder().encode(characters));
const TARGET = 'TBON unknown fields with delimiters inside';
const withUnknownField = (value: string) => `${text('{"x"')}${value}${text('"to"')}090a7d`;

/** Bytes that no writer makes for the case: what they show, the case, the bytes, the crate's answer and ours. */
const oddities: [string, string, string, string, string][] = [
  ['trailing bytes', 'bare integer', '0b12345678 01', 'trailing bytes', 'TRAILING_BYTES'],
  ['a needless escape', 'string of every UTF-8 width', text('"\\aé\\€🦀"'), 'equal', 'MALFORMED'],
  ['a needless escape in a typed array', 'Uint16Array', '3d0a 5c0000 ff5cff 3d', 'equal', 'MALFORMED'],
  ['a repeated key', 'map with integer keys', '7b 0901 0200 0901 0201 7d', 'equal', 'equal'],
  ['an unknown typed array of bool', TARGET, withUnknownField('3d02 0100 3d'), 'equal', 'equal'],
  ['an unknown map with a lone key', TARGET, withUnknownField('7b 01 7d'), 'invalid type', 'MALFORMED'],
  ['bad UTF-8', 'string empty', '22 ff 22', 'invalid UTF-8', 'MALFORMED'],
  ['half an element', 'Uint16Array', '3d0a 0000 ff 3d', 'invalid length', 'MALFORMED'],
  ['an integer of another width', 'bare integer', '0c 0000000012345678', 'invalid type', 'equal'],
  [
    'a float of another width',
    'f32 not finite',
    '5b 047ff8000000000000 037f800000 03ff800000 5d',
    'invalid type',
    'equal',
  ],
  ['a bool byte of 2', 'bool', '5b 0201 0202 5d', 'equal', 'MALFORMED'],
  ['a surplus tuple member', 'bool', '5b 0201 0200 0200 5d', 'trailing bytes', 'INVALID_VALUE'],
  ['a tuple with no end', 'bool', '5b 0201 0200', 'equal', 'TRUNCATED'],
  ['a typed array with no end', 'Uint16Array', '3d0a 0000 ffff', 'panicked', 'TRUNCATED'],
];

const leaves: Nest['leaf'][] = [
  null,
  { tag: 'End' },
  { tag: 'Level', value: 1 },
  { tag: 'List', value: [] },
  { tag: 'Wait', value: { secs: 1n, nanos: 2 } },
  { tag: 'Packed', value: Uint16Array.of(1) },
  { tag: 'Target', value: { to: 1 } },
];

function nest(depth: number, leaf: Nest['leaf']) {
  let value = make(Nest, { inner: null, leaf });
  for (let level = 1; level < depth; level++) value = make(Nest, { inner: value, leaf: null });
  return value;
}

/** The result of `action`, or the code of its `NsonError`. */
function outcome<T>(action: () => T) {
  try {
    return action();
  } catch (error) {
    if (error instanceof NsonError) return error.code;
    throw error;
  }
}

/** Reads bytes as a case's type, and gives "equal", the other value's bytes or the error's code. */
function weRead(name: string, bytes: string) {
  const { type } = cases[name].read;
  const again = outcome(() => hex(serialize(deserialize(type, unhex(bytes), formats.tbon), { ...formats.tbon, type })));
  return again === write('tbon', name, 'read') ? 'equal' : again;
}

/** Declares the tests that give both readers odd bytes and deep ones. */
export function testTbonReading(rustReads: RustReads) {
  const crateReads = (name: string, bytes: string) => rustReads('tbon', { [name]: hex(unhex(bytes)) })[name];

  describe('TBON readers', () => {
    test.each(oddities)('meet %s', (_, name, bytes, theirs, ours) => {
      expect([crateReads(name, bytes), weRead(name, bytes)]).toEqual([expect.stringContaining(theirs), ours]);
    });

    test.each(leaves)('have the same depth limit, down to %o', (leaf) => {
      const name = 'TBON recursive class';
      const verdicts = [1022, 1023, 1024, 1025].map((depth) => {
        const value = nest(depth, leaf);
        const bytes = hex(serialize(value, { ...formats.tbon, maxDepth: 2000 }));
        const answer = crateReads(name, bytes);
        expect(answer).toMatch(/^expected Nest|^nesting depth limit/);
        const expected = answer.startsWith('nesting') ? 'LIMIT_EXCEEDED' : 'accepted';
        const written = outcome(() => serialize(value, formats.tbon) && 'accepted');
        const read = outcome(() => deserialize(Nest, unhex(bytes), formats.tbon) && 'accepted');
        expect({ depth, written, read }).toEqual({ depth, written: expected, read: expected });
        return expected;
      });
      expect(new Set(verdicts).size).toBe(2);
    });

    test.each([
      [1023, 'equal', 'equal'],
      [1024, 'nesting depth limit', 'LIMIT_EXCEEDED'],
    ])('skip %i nested lists alike', (depth, theirs, ours) => {
      const bytes = withUnknownField(text('['.repeat(depth) + ']'.repeat(depth)));
      expect([crateReads(TARGET, bytes), weRead(TARGET, bytes)]).toEqual([expect.stringContaining(theirs), ours]);
    });
  });
}
