// Installs the package as a user does. The git URL gives the last commit, and needs the registry for its build.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { shownOutput, snippetsOf } from '../support/snippets.js';
import { checkout, decoratorModes, run, UserProject } from '../support/user-project.js';
import { peers } from './peers.js';

const [{ code }] = snippetsOf('README.md');

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

/** `npm pack` builds the package anew. */
const packing = new UserProject();
let packed: string;
beforeAll(async () => {
  const output = await run(checkout, 'npm', 'pack', '--silent', '--pack-destination', packing.folder);
  packed = join(packing.folder, output.trim().split('\n').at(-1));
}, 900_000);

const sources = { 'a packed file': () => packed, 'a git URL': () => `git+${pathToFileURL(checkout)}` };

const tool = (name: string, ...args: string[]) =>
  run(packing.folder, join(checkout, 'test/install/node_modules/.bin', name), ...args);

test('publint has nothing to say', async () => {
  expect(await tool('publint', 'run', packed, '--strict')).toContain('All good!');
});

test('arethetypeswrong finds no problem', async () => {
  expect(await tool('attw', packed, '--no-definitely-typed')).toContain('No problems found');
});

test('every entry has a list of peers, and the package declares each of them as optional', () => {
  const entries = Object.keys(manifest.exports).filter((path) => path !== './package.json');
  expect(Object.keys(peers).sort()).toEqual(entries.map((path) => path.replace('.', 'nson')).sort());
  for (const name of Object.values(peers).flat()) {
    expect(manifest.peerDependencies).toHaveProperty([name]);
    expect(manifest.peerDependenciesMeta[name]).toEqual({ optional: true });
  }
});

describe.each(Object.entries(sources))('installed from %s', (_, source) => {
  const project = new UserProject();

  beforeAll(async () => {
    await run(project.folder, 'npm', 'install', '--no-audit', '--prefer-offline', source());
    for (const file of ['esm.mts', 'cjs.cts']) project.write(file, code);
  }, 900_000);

  test('brings no other package', () => {
    const installed = readdirSync(join(project.folder, 'node_modules'));
    expect(installed.filter((name) => !name.startsWith('.'))).toEqual(['nson']);
  });

  /** A copy of the installed package, which can reach the packages named and no others. */
  function useBeside(entry: string, names: string[], { folder }: UserProject) {
    cpSync(join(project.folder, 'node_modules/nson'), join(folder, 'node_modules/nson'), { recursive: true });
    cpSync(join(checkout, 'test/install/use-entry.js'), join(folder, 'use-entry.js'));
    for (const name of names) {
      const link = join(folder, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(checkout, 'node_modules', name), link, 'junction');
    }
    return run(folder, process.execPath, 'use-entry.js', entry);
  }

  for (const [entry, names] of Object.entries(peers)) {
    const user = new UserProject();
    test.concurrent(`${entry} works by import and by require with only its own peers`, async () => {
      const [imported, required] = (await useBeside(entry, names, user)).split('\n');
      expect(imported).not.toBe('');
      expect(required).toBe(imported);
    });
  }

  const bare = new UserProject();
  test('an entry cannot find a peer that was left out', async () => {
    await expect(useBeside('nson/validate', [], bare)).rejects.toThrow("Cannot find package 'class-validator'");
  });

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
