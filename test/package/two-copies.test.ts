import { describe, expect, test } from 'vitest';
import { decoratorModes, UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();
project.addBuiltPackage('nson-copy');
project.copy('test/package/fixtures/two-copies.ts', 'two-copies.ts');

describe.each(Object.entries(decoratorModes))('%s decorators', (mode, options) => {
  test.each([
    ['esm-and-cjs', "await import('nson')", "require('nson')"],
    ['cjs-and-esm', "require('nson')", "await import('nson')"],
    ['two-installs', "await import('nson')", "await import('nson-copy')"],
  ])('%s share classes, values and errors', async (name, one, two) => {
    project.compile(['two-copies.ts'], mode, { ...options, noCheck: true, noResolve: true, noLib: true });
    project.write(
      `${mode}/${name}.js`,
      `import { createRequire } from 'node:module';
       import { check } from './two-copies.js';
       const require = createRequire(import.meta.url);
       check(${one}, ${two});
       for (const name of ['bincode', 'mbon', 'oct', 'postcard', 'tbon']) check(${one}, ${two}, require('nson/' + name)[name]);`,
    );
    expect(await project.node(`${mode}/${name}.js`)).toEqual(new Array(6).fill('agreed'));
  });
});
