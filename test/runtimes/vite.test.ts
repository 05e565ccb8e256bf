// Holds the row for Vite and Vitest in docs/setup.md. The root's vitest.config.ts is the plugin that it speaks of.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectModelOutput } from '../support/model.js';
import { checkout, run, UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();
project.copy('test/package/fixtures/model.ts', 'model.ts');
project.write(
  'model.test.ts',
  `import { writeFileSync } from 'node:fs';
  import { test } from 'vitest';
  test('model', async () => {
    const lines = [];
    console.log = (...values) => lines.push(values.map(String).join(' '));
    await import('./model.ts');
    writeFileSync('printed.js', 'console.log(' + JSON.stringify(lines.join('\\n')) + ')');
  });`,
);
project.write('vite.config.js', "export default { cacheDir: 'cache' };");

const tool = (file: string, ...args: string[]) =>
  run(project.folder, process.execPath, join(checkout, 'node_modules', file), ...args, '--configLoader=native');

const tools = {
  async Vite() {
    await tool('vite/bin/vite.js', 'build', '--ssr', 'model.ts');
    return project.node('dist/model.js');
  },
  async Vitest() {
    await tool('vitest/vitest.mjs', 'run');
    return project.node('printed.js');
  },
};

describe.each(Object.entries(tools))('%s', (_, runModel) => {
  const configure = (experimentalDecorators: boolean) =>
    project.write('tsconfig.json', JSON.stringify({ compilerOptions: { target: 'ES2022', experimentalDecorators } }));

  test('compiles legacy decorators', async () => {
    configure(true);
    expectModelOutput(await runModel());
  });

  test('does not lower standard decorators', async () => {
    configure(false);
    await expect(runModel()).rejects.toThrow('SyntaxError');
  });
});
