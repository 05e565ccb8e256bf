// Holds the source to the table of folders in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { breaches, rowsOf } from '../support/import-rules.js';
import { checkout } from '../support/user-project.js';

const textOf = (file) => readFileSync(join(checkout, file), 'utf8');
const rows = rowsOf(textOf('docs/architecture.md'));
const foldersIn = (folder) =>
  readdirSync(join(checkout, folder), { withFileTypes: true }).flatMap((item) => (item.isDirectory() ? item.name : []));
// The default format has the name of the product.
const formats = foldersIn('src/formats').filter((name) => name !== 'nson');
const breachesOf = (sources) => breaches(sources, rows, formats);

test('the source keeps the rules', () => {
  const files = ['src', 'decorators']
    .flatMap((folder) =>
      readdirSync(join(checkout, folder), { recursive: true }).map((file) => posix.join(folder, file)),
    )
    .filter((file) => file.endsWith('.ts'));
  expect(files).toContain('src/errors/error.ts');
  expect(breachesOf(Object.fromEntries(files.map((file) => [file, textOf(file)])))).toEqual([]);
});

test.each(foldersIn('src'))('src/%s has a README that says what it is for', (folder) => {
  const prose = textOf(`src/${folder}/README.md`).replace(/^#.*/gm, '');
  expect(prose.trim().split(/\s+/).length).toBeGreaterThanOrEqual(10);
});

test.each([
  ['src/wire/a.ts', "import { b } from '../layout/b.js'", 'higher in the table'],
  ['src/wire/a.ts', "import type { B } from '../api/codec.js'", 'higher in the table'],
  ['src/errors/a.ts', "type B = import('../wire/b.js').B", 'higher in the table'],
  ['src/api/view/a.ts', "export * from '../../index.js'", 'higher in the table'],
  ['src/compile/a.ts', "import('../codegen/index.js')", 'higher in the table'],
  ['src/formats/oct/a.ts', "import '../bincode/varint.js'", 'no format may need another'],
  ['src/types/a.ts', "import '../formats/nson/tags.js'", 'may need no format'],
  ['src/nest/a.ts', "import '../../decorators/index.js'", 'the decorators'],
  ['src/stream/a.ts', "import 'node:stream'", 'may need Node'],
  ['src/validate/a.ts', "require('fs')", 'may need Node'],
  ['src/json/a.ts', "import 'rxjs'", 'may need a package'],
  ['src/wire/a.ts', 'new globalThis.Function(text)', 'may use Function'],
  ['src/codegen/a.ts', 'eval(text)', 'may use Function'],
  ['src/utils/a.ts', '', 'no folder of the table'],
  ['src/a.ts', '', 'no folder of the table'],
  ['src/layout/a.ts', 'const isOctRepr = true', 'names the format oct'],
  ['src/compile/a.ts', "format.name === 'TBON'", 'names the format tbon'],
  ['src/stream/a.ts', 'fail(`mbon cannot`)', 'names the format mbon'],
])('refuses %s with %s', (file, text, reason) => {
  expect(breachesOf({ [file]: text })).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['src/index.ts', "export * from './api/codec.js'"],
  ['src/api/options.ts', "import { nson } from '../formats/nson/index.js'"],
  ['src/codegen/link.ts', 'new Function(text)'],
  ['src/wire/a.ts', 'const octet = new NsonError(); // as in bincode'],
  ['src/cli/a.ts', "import { oct } from '../formats/oct/index.js'"],
])('allows %s with %s', (file, text) => {
  expect(breachesOf({ [file]: text })).toEqual([]);
});

test.each(["import { a } from './a.js'", "import type { A } from './a.js'"])(
  'refuses a circle closed by %s',
  (text) => {
    const sources = { 'src/nest/a.ts': "import './b.js'", 'src/nest/b.ts': "import './c.js'", 'src/nest/c.ts': text };
    expect(breachesOf(sources)).toEqual(['a circle: src/nest/a.ts -> src/nest/b.ts -> src/nest/c.ts -> src/nest/a.ts']);
  },
);
