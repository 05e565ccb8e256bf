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
const imports = names.map((name, index) => `export * as entry${index} from '${name}';`).join('\n');
project.write('entries.mts', imports);
project.write('entries.cts', imports);

describe.each(['typescript5', 'typescript7'])('%s', (compiler) => {
  /** Fails on any type error. */
  function compile(files: string[], options: object) {
    const compilerOptions = { target: 'ES2022', module: 'NodeNext', strict: true, types: ['node'], ...options };
    project.write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
    return run(project.folder, process.execPath, installed(`${compiler}/bin/tsc`));
  }

  test.each(Object.entries(decoratorModes))('checks and compiles %s decorators', async (mode, options) => {
    const outDir = `${compiler}-${mode}`;
    await compile(['model.ts', 'fields.ts', 'calls.ts'], { ...options, outDir, skipLibCheck: true });
    expectModelOutput(await project.node(`${outDir}/model.js`));
  });

  test('accepts the declarations of every entry', async () => {
    await compile(['entries.mts', 'entries.cts'], { noEmit: true, skipDefaultLibCheck: true });
  });
});
