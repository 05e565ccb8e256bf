import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { f64, map, serialize, struct, u8, u64 } from 'nson';
import { bincode } from 'nson/bincode';
import { oct } from 'nson/oct';
import { describe, expect, test } from 'vitest';
import { runProgram } from '../support/command.js';
import { checkout, decoratorModes, UserProject } from '../support/user-project.js';

/** A project that has the built package and only these others. */
function projectWith(...packages: string[]) {
  const project = new UserProject();
  project.addBuiltPackage('nson');
  for (const name of packages) {
    symlinkSync(join(checkout, 'node_modules', name), join(project.folder, 'node_modules', name), 'junction');
  }
  const bin = join(project.folder, 'node_modules/nson/dist/cli.js');
  const nson = (line: string, input?) =>
    runProgram(bin, line.split(' '), { input, cwd: project.folder, env: { NODE_PATH: undefined } });
  return { project, nson };
}

function writeSources(project: UserProject, options: object) {
  project.write('base.json', JSON.stringify({ compilerOptions: { ...options, paths: { '@/*': ['./src/*'] } } }));
  project.write('tsconfig.json', '{ "extends": "./base.json", /* a comment */ }');
  project.write('src/level.ts', "export { u8 as level } from 'nson'; export interface Unused {}");
  project.write('src/wide/index.ts', "export { u64 as wide } from 'nson'; export const url = import.meta.url;");
  project.write(
    'src/part.ts',
    `import { NsonField } from 'nson'; import { level, Unused } from './level';
    export class Part { @NsonField(level) level!: number; other?: Unused }`,
  );
  project.write(
    'src/reading.ts',
    `import { NsonField } from 'nson'; import { Part } from './part.js'; import { wide } from '@/wide';
    export class Reading { @NsonField(wide) id!: bigint; @NsonField(Part) part!: Part }`,
  );
}

describe('a TypeScript schema, in a project with no compiler', () => {
  const { project, nson } = projectWith();

  test.each(Object.entries(decoratorModes))('loads with %s decorators', (_, options) => {
    writeSources(project, options);
    const run = nson('from-json -f oct -s src/reading.ts#Reading', '{"id":1,"part":{"level":7}}');
    expect(run).toMatchObject({ stderr: '', bytes: Buffer.from([1, 0, 0, 0, 0, 0, 0, 0, 7]) });
  });

  test('keeps what the module logs out of the result', () => {
    project.write('loud.ts', "export { u8 } from 'nson'; console.log('loaded');");
    expect(nson('from-json -f oct -s loud.ts', '7')).toMatchObject({ stderr: 'loaded\n', bytes: Buffer.from([7]) });
  });

  test.each(['utf8', 'utf16le'] as const)('loads %s with a byte-order mark and CRLF', (encoding) => {
    writeFileSync(join(project.folder, 'saved.ts'), "\ufeff// é\r\nexport { u8 } from 'nson';\r\n", encoding);
    expect(nson('from-json -f oct -s saved.ts', '7')).toMatchObject({ stderr: '', bytes: Buffer.of(7) });
  });

  test('names the file that does not compile', () => {
    project.write('broken.ts', 'export class {{');
    const stderr = expect.stringMatching(/cannot load the schema.*broken\.ts.*broken\.ts/s);
    expect(nson('to-json -s broken.ts')).toMatchObject({ status: 1, stderr });
  });
});

describe('gen-js', () => {
  const { project, nson } = projectWith();

  test('prints the functions of a class and of the class in it', () => {
    writeSources(project, decoratorModes.legacy);
    const names = nson('gen-js -f oct src/reading.ts#Reading').stdout.match(/(?<=^function )\w+/gm);
    expect(names).toEqual(['write_Reading_Oct', 'read_Reading_Oct', 'write_Part_Oct', 'read_Part_Oct']);
    expect(nson('gen-js')).toMatchObject({ status: 2, stderr: expect.stringContaining('expected one schema') });
  });
});

describe('decorator metadata', () => {
  const { project, nson } = projectWith('reflect-metadata');

  test('gives a field its type', () => {
    writeSources(project, decoratorModes.legacy);
    project.write('a.mts', "import { NsonField } from 'nson'; export class A { @NsonField() on!: boolean }");
    expect(nson('from-json -f oct -s a.mts', '{"on":true}')).toMatchObject({ stderr: '', bytes: Buffer.of(1) });
  });
});

describe('a JavaScript schema', () => {
  const { project, nson } = projectWith();
  const Row = struct({ id: u64, x: f64, counts: map(u8, u8) });
  const source = 'n.struct({ id: n.u64, x: n.f64, counts: n.map(n.u8, n.u8) })';
  const row = {
    id: 2n ** 64n - 1n,
    x: -0,
    counts: new Map([
      [9, 1],
      [2, 3],
    ]),
  };
  const line = '{"id":"18446744073709551615","x":-0.0,"counts":{"9":1,"2":3}}\n';
  const bytes = Buffer.from(serialize(row, { type: Row, format: bincode }));
  project.write(
    'row.js',
    `import * as n from 'nson'; export const Row = ${source}, Byte = n.u8; setInterval(() => {}, 1e3);`,
  );
  project.write('row.mjs', `import * as n from 'nson'; export default ${source};`);
  project.write('row.cjs', `const n = require('nson'); module.exports = { other: 1 + 1, Row: ${source} };`);

  test.each(['row.js#Row', 'row.mjs', 'row.cjs#Row'])('%s gives JSON that loses nothing', (schema) => {
    expect(nson(`to-json -f bincode -s ${schema}`, bytes)).toMatchObject({ stderr: '', stdout: line });
    expect(nson(`from-json -f bincode -s ${schema}`, line).bytes).toEqual(bytes);
  });

  test('a bare integer keeps every digit', () => {
    expect(nson('from-json -f bincode -s row.mjs', line.replace(/"(\d{20})"/, '$1')).bytes).toEqual(bytes);
  });

  test('converts between positional formats', () => {
    const expected = Buffer.from(serialize(row, { type: Row, format: oct }));
    expect(nson('convert --from bincode --to oct -s row.mjs', bytes).bytes).toEqual(expected);
  });

  test('names the field and the line of a wrong value', () => {
    const { stderr } = nson('from-json -f oct -s row.mjs', `${line}{"id":1,"x":1,\n"counts":{"1":\n256}}`);
    expect(stderr).toMatch(/counts.*line 4, column 1: .*256/);
  });

  test.each([
    ['row.js#Raw', 'it has Byte, Row'],
    ['row.js', 'say which type'],
    ['gone.js#Row', 'no such file'],
  ])('%s gets a remedy', (schema, message) => {
    expect(nson(`to-json -s ${schema}`).stderr).toContain(message);
  });
});

test('a schema gives the integers of mbon their meaning', () => {
  const { project, nson } = projectWith();
  project.write('row.cjs', "const n = require('nson'); exports.Row = n.struct({ level: n.u8, on: n.bool });");
  const line = '{"level":200,"on":true}\n';
  const { bytes } = nson('from-json -f mbon -s row.cjs', line);
  expect(nson('to-json -f mbon -s row.cjs', bytes)).toMatchObject({ status: 0, stdout: line });
});

test("takes another copy's dynamic as its own", () => {
  const { project, nson } = projectWith();
  project.write('any.cjs', "exports.Any = require('nson').dynamic;");
  const line = '{"level":{"$u8":200}}\n';
  const { bytes } = nson('from-json --schema any.cjs', line);
  expect(bytes).toEqual(nson('from-json', line).bytes);
  expect(nson('to-json --schema any.cjs', bytes).stdout).toBe(line);
  expect(nson('convert --to mbon --schema any.cjs', bytes).status).toBe(1);
});

test('inspects a recursive class from a TypeScript file, also as a document', () => {
  const { project, nson } = projectWith();
  project.write(
    'tree.ts',
    `import { array, NsonField, u8 } from 'nson';
     export class Tree {
       @NsonField(u8) id!: number;
       @NsonField(array(() => Tree)) kids!: Tree[];
     }`,
  );
  for (const form of ['--document', '--format oct']) {
    const { bytes } = nson(`from-json --schema tree.ts ${form}`, '{"id":1,"kids":[{"id":2,"kids":[]}]}');
    const { status, stdout } = nson(`inspect --raw --schema tree.ts ${form}`, bytes);
    expect(stdout).toMatch(/#1 +Tree.*id +u8 +1.*\[0\] +Tree.*id +u8 +2/s);
    expect(status).toBe(0);
  }
});
