// Installs the package as a user does. The git URL gives the last commit, and needs the registry for its build.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { shownOutput, snippetsOf } from '../support/snippets.js';
import { checkout, decoratorModes, run, UserProject } from '../support/user-project.js';
import { nestSpec } from './nest-spec.js';
import { peers } from './peers.js';

const [{ code }] = snippetsOf('README.md');

const readme = readFileSync(join(checkout, 'README.md'), 'utf8');

/** The first code on the README's line for one way to start. */
const startFrom = (place: string) => readme.split(`**From ${place}:**`)[1].split('`')[1];

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

/** The packed file holds the build that is there. The git URL tests the script that makes one. */
const packing = new UserProject();
let packed: string;
beforeAll(async () => {
  const output = await run(
    checkout,
    'npm',
    'pack',
    '--ignore-scripts',
    '--silent',
    '--pack-destination',
    packing.folder,
  );
  packed = join(packing.folder, output.trim().split('\n').at(-1));
}, 900_000);

const sources = { 'a packed file': () => packed, 'a git URL': () => `git+${pathToFileURL(checkout)}` };

const tools = join(checkout, 'test/install/node_modules');

const tool = (name: string, ...args: string[]) => run(packing.folder, join(tools, '.bin', name), ...args);

function link(folder: string, name: string, from: string) {
  const path = join(folder, 'node_modules', name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(join(from, name), path, 'junction');
}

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
    for (const name of names) link(folder, name, join(checkout, 'node_modules'));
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

  describe("the README's start", () => {
    const user = new UserProject();
    const app = join(user.folder, 'app');
    const shell = (line: string) => run(app, 'sh', '-c', line);

    beforeAll(() => {
      cpSync(project.folder, app, { recursive: true, verbatimSymlinks: true });
      user.write('app/reading.ts', code.slice(0, code.indexOf('const bytes')));
      user.write('my-crate/Cargo.toml', '[package]\nname = "my-crate"');
      user.write('my-crate/src/lib.rs', readme.split('```rust')[1].split('```')[0]);
    });

    test('from Rust needs no other package, and gives the same bytes', async () => {
      await shell(startFrom('Rust'));
      user.write(
        'app/use-types.ts',
        `import { serialize } from 'nson';
        import { Reading } from './types.js';
        console.log(Buffer.from(serialize({ room: 'hall', temp: 21 }, { type: Reading })).toString('hex'));`,
      );
      expect(user.compile(['app/use-types.ts'], 'app/out', { rootDir: app })('app/types.ts')).toEqual([]);
      expect(await user.node('app/out/use-types.js')).toEqual(shownOutput(code).slice(0, 1));
    });

    test('from TypeScript needs no other package, and gives the struct', async () => {
      await shell(startFrom('TypeScript'));
      expect(await shell('cat reading.rs')).toContain(
        'pub struct Reading {\n    pub room: String,\n    pub temp: i16,\n}',
      );
    });

    test('from a Nest app answers in NSON and in JSON', async () => {
      for (const name of [...peers['nson/nest'], '@nestjs/platform-express'])
        link(app, name, join(checkout, 'node_modules'));
      user.write(
        'app/main.ts',
        `import 'reflect-metadata';
        import { Controller, Get, Module } from '@nestjs/common';
        import { NestFactory } from '@nestjs/core';
        import { NsonModule } from 'nson/nest';
        import { Reading } from './reading.js';
        @Controller() class Readings { @Get() latest() { return new Reading(); } }
        @Module({ imports: [${startFrom('a Nest app')}], controllers: [Readings] }) class App {}
        const app = await NestFactory.create(App, { logger: false });
        await app.listen(0, '127.0.0.1');
        const binary = await fetch(await app.getUrl(), { headers: { accept: 'application/x-nson' } });
        console.log(Buffer.from(await binary.arrayBuffer()).toString('hex'));
        console.log(await (await fetch(await app.getUrl())).text());
        await app.close();`,
      );
      expect(
        user.compile(['app/main.ts'], 'app/out', { ...decoratorModes.legacy, rootDir: app })('app/main.ts'),
      ).toEqual([]);
      expect(await user.node('app/out/main.js')).toEqual([shownOutput(code)[0], '{"room":"hall","temp":21}']);
    });
  });

  test.each(Object.entries(decoratorModes))("runs the README's example with %s decorators", async (mode, options) => {
    const errorsOf = project.compile(['esm.mts', 'cjs.cts'], mode, { ...options, skipLibCheck: false });
    expect(['esm.mts', 'cjs.cts'].flatMap(errorsOf)).toEqual([]);
    expect(await project.node(`${mode}/esm.mjs`)).toEqual(shownOutput(code));
    expect(await project.node(`${mode}/cjs.cjs`)).toEqual(shownOutput(code));
  });
});

const jestTransforms = {
  'ts-jest': {
    tsconfig: { target: 'ES2022', module: 'CommonJS', strict: true, skipLibCheck: true, ...decoratorModes.legacy },
  },
  '@swc/jest': {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
  },
};

const swaggers = {
  'no Swagger': undefined,
  'Swagger 11': tools,
  'Swagger 12, which Jest cannot load': join(checkout, 'node_modules'),
};

describe.each(Object.entries(jestTransforms))('under Jest with %s and no flag', (transform, options) => {
  for (const [title, swagger] of Object.entries(swaggers)) {
    const project = new UserProject();
    test(`a Nest app passes its tests beside ${title}`, async () => {
      const { folder } = project;
      const jest = { transform: { '\\.ts$': [transform, options] } };
      project.write('package.json', JSON.stringify({ private: true, jest }));
      project.write('app.spec.ts', nestSpec(swagger === tools));
      await run(folder, 'npm', 'install', '--no-audit', '--prefer-offline', packed);
      const names = ['@nestjs/testing', 'class-validator', 'class-transformer', '@jest/globals', '@types/node'];
      for (const name of [...peers['nson/nest'], ...names, transform]) link(folder, name, tools);
      if (swagger) link(folder, '@nestjs/swagger', swagger);
      const report = await run(folder, process.execPath, join(tools, 'jest/bin/jest.js'), '--json', '--no-cache');
      expect(JSON.parse(report)).toMatchObject({ success: true, numPassedTests: swagger === tools ? 4 : 3 });
    });
  }
});
