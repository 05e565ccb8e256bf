import { array, string, struct, u8 } from 'nson';
import { bincode } from 'nson/bincode';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { expect, it } from 'vitest';
import { defineType } from '../../src/layout/define.js';
import { generateRust } from '../../src/rust/generate.js';

it('declares a type as what it travels as in the format', () => {
  const octets = defineType({
    kind: 'convert',
    inner: array(u8, { length: 4 }),
    to: (text: string) => text.split('.').map(Number),
    from: (parts: number[]) => parts.join('.'),
  });
  const address = defineType({
    kind: 'convert',
    inner: string,
    to: String,
    from: String,
    inFormat: ({ isReadable }) => (isReadable ? undefined : octets),
  });
  const types = { Host: struct({ address }) };
  for (const format of [undefined, mbon]) expect(generateRust(types, format)).toContain('pub address: String,');
  for (const format of [bincode, oct]) expect(generateRust(types, format)).toContain('pub address: [u8; 4],');
});
