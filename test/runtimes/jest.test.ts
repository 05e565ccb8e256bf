import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectModelOutput } from '../support/model.js';
import { checkout, decoratorModes, run, UserProject } from '../support/user-project.js';
import { installed } from './installed.js';
import { expectPassed, writeSuite } from './suite.js';

const project = new UserProject();
project.addBuiltPackage('nson');
project.write('package.json', '{}');
project.copy('test/package/fixtures/model.ts', 'model.ts');
project.write('jsdom-setup.js', readFileSync(join(checkout, 'docs/setup.md'), 'utf8').match(/```js\n(.*?)```/s)[1]);
project.write(
  'model.test.js',
  `test('model', () => {
    const lines = [];
    console.log = (...values) => lines.push(values.map(String).join(' '));
    require('./model.ts');
    process.stdout.write(JSON.stringify(lines));
  });`,
);
project.write(
  'smoke.test.js',
  `test('smoke', async () => {
    process.stdout.write(JSON.stringify(await require('./suite.js').smoke(true)));
  }, 100_000);`,
);

beforeAll(() => writeSuite(project, 'cjs'));

async function jest(file: string, config: object) {
  const options = JSON.stringify({ cacheDirectory: join(project.folder, 'cache'), transform: {}, ...config });
  const flags = ['--runInBand', '--no-watchman', '--config', options];
  return JSON.parse(await run(project.folder, process.execPath, installed('jest/bin/jest.js'), ...flags, file));
}

describe.each([{ testEnvironment: 'node' }, { testEnvironment: 'jsdom', setupFiles: ['./jsdom-setup.js'] }])(
  'Jest in $testEnvironment',
  (config) => {
    test('passes the smoke suite', async () => {
      expectPassed(await jest('smoke.test.js', config), true);
    });

    test.each(Object.entries(decoratorModes))('runs %s decorators through ts-jest', async (_, options) => {
      const tsconfig = { ...options, target: 'ES2022', module: 'NodeNext', isolatedModules: true };
      const transform = { '\\.ts$': [installed('ts-jest'), { tsconfig }] };
      expectModelOutput(await jest('model.test.js', { ...config, transform }));
    });
  },
);

test('jsdom needs the set-up file for web streams alone', async () => {
  const { failures } = await jest('smoke.test.js', { testEnvironment: 'jsdom' });
  expect(failures.length).toBeGreaterThan(0);
  for (const failure of failures) expect(failure).toMatch(/web streams.*ReadableStream is not defined/);
});
