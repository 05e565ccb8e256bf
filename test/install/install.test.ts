// Installs the package as a user does. The git URL gives the last commit, and needs the registry for its build.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { shownOutput, snippetsOf } from '../support/snippets.js';
import { checkout, decoratorModes, run, UserProject } from '../support/user-project.js';

const [{ code }] = snippetsOf('README.md');

const sources = {
  async 'a packed file'(folder: string) {
    const output = await run(checkout, 'npm', 'pack', '--silent', '--pack-destination', folder);
    return join(folder, output.trim().split('\n').at(-1));
  },
  async 'a git URL'() {
    return `git+${pathToFileURL(checkout)}`;
  },
};

describe.each(Object.entries(sources))('installed from %s', (_, source) => {
  const project = new UserProject();

  beforeAll(async () => {
    await run(project.folder, 'npm', 'install', '--no-audit', '--prefer-offline', await source(project.folder));
    for (const file of ['esm.mts', 'cjs.cts']) project.write(file, code);
  }, 900_000);

  test('has the nson command', async () => {
    project.write('level.json', '{ "level": { "$u8": 3 } }');
    const line = 'node_modules/.bin/nson from-json level.json | node_modules/.bin/nson to-json';
    expect(await run(project.folder, 'sh', '-c', line)).toBe('{"level":{"$u8":3}}\n');
  });

  test.each(Object.entries(decoratorModes))("runs the README's example with %s decorators", async (mode, options) => {
    const errorsOf = project.compile(['esm.mts', 'cjs.cts'], mode, { ...options, skipLibCheck: false });
    expect(['esm.mts', 'cjs.cts'].flatMap(errorsOf)).toEqual([]);
    expect(await project.node(`${mode}/esm.mjs`)).toEqual(shownOutput(code));
    expect(await project.node(`${mode}/cjs.cjs`)).toEqual(shownOutput(code));
  });
});
