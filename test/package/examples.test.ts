// Runs every examples/*.ts against the built package, by the convention that docs.test.ts describes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shownOutput, testSnippets } from '../support/snippets.js';
import { checkout, run } from '../support/user-project.js';

/** They need Cargo, so `npm run test:interop` runs them. */
const needsRust = ['rust-exchange.ts', 'serial-line.ts'];

const source = (file: string) => readFileSync(join(checkout, 'examples', file), 'utf8');

testSnippets(
  readdirSync(join(checkout, 'examples'))
    .filter((file) => file.endsWith('.ts') && !needsRust.includes(file))
    .map((file) => ({ place: `examples/${file}`, code: source(file) })),
);

test('`npm run demo` runs the sensor example', async () => {
  const output = await run(checkout, 'npm', 'run', '--silent', 'demo');
  expect(output.trimEnd().split('\n')).toEqual(shownOutput(source('sensor.ts')));
});
