// TypeScript 6, esbuild and swc are in test/package/compilers.test.ts.
import { describe, test } from 'vitest';
import { entries } from '../../entries.js';
import { expectModelOutput } from '../support/model.js';
import { decoratorModes, run, UserProject } from '../support/user-project.js';
import { installed } from './installed.js';

const project = UserProject.withBuiltPackage();
project.copy('test/package/fixtures/model.ts', 'model.ts');
project.copy('test/package/fixtures/types', '.');

const names = Object.keys(entries).map((entry) => (entry === 'index' ? 'nson' : `nson/${entry}`));

/** Fails on any type error. */
function compile(compiler: string, files: string[], options: object) {
  const compilerOptions = { target: 'ES2022', module: 'NodeNext', strict: true, types: ['node'], ...options };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
  return run(project.folder, process.execPath, installed(`${compiler}/bin/tsc`));
}

/** Checks the declaration files behind the entries, for `import` and for `require`. */
function checkDeclarations(compiler: string, checked: string[], options?: object) {
  const files = ['entries.mts', 'entries.cts'];
  const imports = checked.map((name, index) => `export * as entry${index} from '${name}';`).join('\n');
  for (const file of files) project.write(file, imports);
  return compile(compiler, files, { ...options, noEmit: true, skipDefaultLibCheck: true });
}

describe.each(['typescript5', 'typescript7'])('%s', (compiler) => {
  test.each(Object.entries(decoratorModes))('checks and compiles %s decorators', async (mode, options) => {
    const outDir = `${compiler}-${mode}`;
    await compile(compiler, ['model.ts', 'fields.ts', 'calls.ts'], { ...options, outDir, skipLibCheck: true });
    expectModelOutput(await project.node(`${outDir}/model.js`));
  });

  test('accepts the declarations of every entry', () => checkDeclarations(compiler, names));
});

// Nest 12 is only an ES module, which this version does not let CommonJS import.
test("the oldest TypeScript accepts the declarations outside nson/nest, without Node's types", () => {
  const outsideNest = names.filter((name) => !name.startsWith('nson/nest'));
  return checkDeclarations('typescript-oldest', outsideNest, { types: [] });
});
