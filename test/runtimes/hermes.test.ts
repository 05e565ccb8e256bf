// Hermes, React Native's engine. Everything passes through Babel as it does in Metro, except the generated code.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { expectModelOutput } from '../support/model.js';
import { checkout, run, UserProject } from '../support/user-project.js';
import { installed } from './installed.js';
import { expectPassed, portable, writeSuite } from './suite.js';

const project = new UserProject();
project.addBuiltPackage('nson');
const babel = createRequire(import.meta.url)(installed('@babel/core'));

/** The babel.config.js of the manual. */
const documented = { exports: { presets: [], plugins: [] } };
const manual = readFileSync(join(checkout, 'docs/setup.md'), 'utf8');
new Function('module', manual.match(/## React Native.*?```js\n(.*?)```/s)[1])(documented);

const compiled = new Map<string, string>();

/** Compiles each file by itself, as Metro does. esbuild joins the modules, so it needs their imports as they are. */
const throughBabel: Plugin = {
  name: 'babel',
  setup({ onLoad }) {
    const settings = { dev: false, enableBabelRuntime: false, disableImportExportTransform: true };
    const presets = documented.exports.presets.map((name) => [name, settings]);
    const options = { ...documented.exports, presets, cwd: import.meta.dirname, babelrc: false, configFile: false };
    onLoad({ filter: /./ }, ({ path }) => {
      if (!compiled.has(path)) compiled.set(path, babel.transformFileSync(path, options).code);
      return { contents: compiled.get(path) };
    });
  },
};

/** Hermes 0.12, the last release that runs by itself, lacks `at`. React Native supplies `console`. */
project.write(
  'prelude.js',
  `Object.defineProperty(Array.prototype, 'at', {
    value(index) { return this[index < 0 ? this.length + index : index]; },
  });
  globalThis.console = { log: print };`,
);

/** Writes a script for Hermes with all that `contents` imports. */
async function writeApp(file: string, contents: string) {
  await build({
    stdin: { contents: `import './prelude.js'; ${contents}`, resolveDir: project.folder },
    bundle: true,
    outfile: join(project.folder, file),
    plugins: [throughBabel],
    tsconfigRaw: {},
    logLevel: 'error',
  });
}

/** Runs a script, and gives the lines that it printed. */
async function hermes(file: string) {
  const output = await run(project.folder, installed('hermes-engine-cli/linux64-bin/hermes'), '-w', file);
  return output.trimEnd().split('\n');
}

/** The result of one call of a function in suites.js. */
async function resultOf(call: string) {
  const suites = readFileSync(join(project.folder, 'suites.js'), 'utf8');
  project.write('call.js', `${suites}; Promise.resolve(${call}).then(JSON.stringify).then(print, print);`);
  return JSON.parse((await hermes('call.js'))[0]);
}

let outcomesOnNode: unknown;

beforeAll(async () => {
  await writeSuite(project);
  await build({
    entryPoints: [join(import.meta.dirname, 'smoke/random.ts')],
    outfile: join(project.folder, 'random.js'),
    bundle: true,
    external: ['nson'],
    format: 'esm',
    plugins: [portable],
  });
  const random = "import { outcomes } from './random.js';";
  project.write('node.js', `${random} console.log(JSON.stringify(outcomes(false)));`);
  outcomesOnNode = JSON.parse((await project.node('node.js'))[0]);
  await writeApp(
    'suites.js',
    `${random} import { smoke } from './suite.js'; Object.assign(globalThis, { outcomes, smoke });`,
  );
});

const NEEDS_A_POLYFILL = /(web streams.*'ReadableStream'|generated ids.*'crypto') doesn't exist/;

test.each([false, true])('the smoke suite with jit: %s', async (jit) => {
  const report = await resultOf(`smoke(${jit})`);
  expectPassed({ ...report, failures: report.failures.filter((failure) => !NEEDS_A_POLYFILL.test(failure)) }, jit);
});

test.each([false, true, undefined])('random types give what they give on Node with jit: %s', async (jit) => {
  expect(await resultOf(`outcomes(${jit})`)).toEqual(outcomesOnNode);
});

test('decorated classes compile with the Babel config of the manual', async () => {
  project.copy('test/package/fixtures/model.ts', 'model.ts');
  await writeApp('model.js', "import './model.ts';");
  expectModelOutput(await hermes('model.js'));
});
