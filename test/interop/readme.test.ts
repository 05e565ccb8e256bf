import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { i16, string, struct } from 'nson';
import { expect, test } from 'vitest';
import { checkout } from '../support/user-project.js';
import { exchangeWithRust } from './gen-rust/exchange.js';

test("the README's Rust struct has the bytes that the README shows", () => {
  const source = readFileSync(join(checkout, 'README.md'), 'utf8').split('```rust')[1].split('```')[0];
  const shown = /→ (\w+)/.exec(source)[1];
  const Reading = { type: struct({ room: string, temp: i16 }), values: [{ room: 'hall', temp: 21 }] };
  const exchanges = exchangeWithRust('nson-readme', [{ format: 'nson', source, cases: { Reading } }]);
  expect(exchanges).toMatchObject([{ ours: shown, theirs: shown }]);
}, 900_000);
