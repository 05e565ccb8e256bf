// Runs every ```ts block of README.md and docs/**/*.md against the built package. To write a block:
//
// - Make it a whole ES module, with its own imports. It may import any package that the checkout has installed.
// - It is type-checked in strict mode and run twice, with legacy and with standard decorators. Open it with
//   ```ts legacy or ```ts standard when it needs one kind. `// @ts-expect-error` shows what does not compile.
// - Show each line that it prints in a `// → line` comment, after the call or on a line of its own. Those comments,
//   in order, must be all of its standard output, and it must end by itself with exit code 0.
// - A recipe that reads `process.env.REDIS_PORT` or `KAFKA_BROKER` is type-checked here, and run by `npm run test:brokers`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snippetsOf, testSnippets } from '../support/snippets.js';
import { checkout } from '../support/user-project.js';

const docs = readdirSync(join(checkout, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));

test('the README has an example', () => {
  expect(snippetsOf('README.md')).not.toEqual([]);
});

testSnippets(['README.md', ...docs].flatMap(snippetsOf));
