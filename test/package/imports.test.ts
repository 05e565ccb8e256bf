// Holds the source to the table of folders in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { breaches, rowsOf } from '../support/import-rules.js';
import { checkout } from '../support/user-project.js';

const textOf = (file) => readFileSync(join(checkout, file), 'utf8');
const rows = rowsOf(textOf('docs/architecture.md'));

test('imports run one way', () => {
  const files = ['src', 'decorators']
    .flatMap((folder) =>
      readdirSync(join(checkout, folder), { recursive: true }).map((file) => posix.join(folder, file)),
    )
    .filter((file) => file.endsWith('.ts'));
  expect(files).toContain('src/errors.ts');
  expect(breaches(Object.fromEntries(files.map((file) => [file, textOf(file)])), rows)).toEqual([]);
});

test.each([
  ['src/wire/a.ts', "import { b } from '../layout/b.js'", 'higher in the table'],
  ['src/wire/a.ts', "import type { B } from '../codec.js'", 'higher in the table'],
  ['src/errors.ts', "type B = import('./wire/b.js').B", 'higher in the table'],
  ['src/view/a.ts', "export * from '../index.js'", 'higher in the table'],
  ['src/compile/a.ts', "import('../formats/oct/index.js')", 'higher in the table'],
  ['src/formats/oct/a.ts', "import '../bincode/varint.js'", 'no format may need another'],
  ['src/formats/positional/a.ts', "import '../oct/index.js'", 'no format may need another'],
  ['src/nest/a.ts', "import '../../decorators/index.js'", 'the decorators'],
  ['src/stream/a.ts', "import 'node:stream'", 'may need Node'],
  ['src/validate/a.ts', "require('fs')", 'may need Node'],
  ['src/json/a.ts', "import 'rxjs'", 'may need a package'],
  ['src/wire/a.ts', 'new globalThis.Function(text)', 'may use Function'],
  ['src/utils/a.ts', '', 'not in the table'],
])('refuses %s with %s', (file, text, reason) => {
  expect(breaches({ [file]: text }, rows)).toEqual([expect.stringContaining(reason)]);
});

test('refuses a second file that uses Function', () => {
  const sources = { 'src/compile/a.ts': 'Function(a)', 'src/compile/b.ts': 'new Function(b)' };
  expect(breaches(sources, rows)).toEqual([expect.stringContaining('may use Function')]);
});

test('refuses a cycle between folders, unless it is of types alone', () => {
  const closedBy = (text) => ({
    'src/nest/a.ts': "import './http/b.js'",
    'src/nest/http/b.ts': "import './c.js'",
    'src/nest/http/c.ts': text,
  });
  expect(breaches(closedBy("import { a } from '../a.js'"), rows)).toContainEqual(expect.stringContaining('a cycle'));
  expect(breaches(closedBy("import type { A } from '../a.js'"), rows)).toEqual([]);
});
