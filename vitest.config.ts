import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { type Plugin, transformWithOxc } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { entries } from './entries.js';

/** The option `jit`, or the default engine with a warm-up of one call. */
type Engine = boolean | 'switching';
type Decorators = 'legacy' | 'standard';

/** What TypeScript has compiled, for all projects. */
const compiled = new Map<string, { code: string; map?: string }>();

const hasDecorator = (code: string) => /(^|[\s(])@[A-Za-z][\w.]*[( \n]/m.test(code);

const SOURCE = fileURLToPath(new URL('src/', import.meta.url));

/** For the source, and for tests without a decorator. It is many times faster than TypeScript. */
const QUICK = { target: 'es2022', decorator: { legacy: true } };

/** Compiles decorators with TypeScript itself, because Vite's own transform does not lower standard decorators. */
const typescript = (decorators: Decorators): Plugin => ({
  name: 'typescript',
  enforce: 'pre',
  transform(code, fileName) {
    if (!fileName.endsWith('.ts') || fileName.includes('node_modules')) return;
    if (fileName.startsWith(SOURCE) || !hasDecorator(code)) return transformWithOxc(code, fileName, QUICK);
    const key = `${decorators} ${fileName} ${code}`;
    if (compiled.has(key)) return compiled.get(key);
    const { outputText, sourceMapText } = ts.transpileModule(code, {
      fileName,
      compilerOptions: {
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.ESNext,
        sourceMap: true,
        experimentalDecorators: decorators === 'legacy',
        emitDecoratorMetadata: decorators === 'legacy',
      },
    });
    compiled.set(key, { code: outputText, map: sourceMapText });
    return compiled.get(key);
  },
});

/** Tests import the package by its name and get its source. */
const alias = Object.entries(entries).map(([name, source]) => ({
  find: new RegExp(name === 'index' ? '^nson$' : `^nson/${name}$`),
  replacement: fileURLToPath(new URL(source, import.meta.url)),
}));

function project(name: string, decorators: Decorators, jit: Engine, folder: string): TestProjectInlineConfiguration {
  return {
    oxc: false,
    plugins: [typescript(decorators)],
    resolve: { alias },
    test: {
      name,
      include: [`test/${folder}/**/*.test.ts`],
      env: { NSON_DECORATORS: decorators, NSON_JIT: String(jit) },
      setupFiles: ['test/support/setup.ts'],
      testTimeout: 120_000,
      hookTimeout: 120_000,
    },
  };
}

/** The folders of the core's tests, named as in src/. */
const CORE = [
  'api',
  'codegen',
  'compile',
  'errors',
  'formats',
  'json',
  'layout',
  'stream',
  'types',
  'validate',
  'wire',
];

/** These name their engines themselves, or use none. */
const ANY_ENGINE = /\/(engine-equality|extended-json|fuzz-.*|interop-ids|interop-debug-text|utf8|warm-up)\.test/;

/** The vectors and the properties, which also run across the default engine's switch-over. */
const SWITCHING = /\/(engine-equality|frozen|interop|interop-oct)\.test/;

/** Whether a test file holds a decorator, or takes classes from the cases of test/interop. */
function usesDecorators(file: string): boolean {
  const code = readFileSync(new URL(file, import.meta.url), 'utf8');
  return hasDecorator(code) || code.includes('/interop/');
}

/** `legacy` runs all the core's tests. The other projects leave out the files for which they would change nothing. */
function core(name: string, decorators: Decorators, jit: Engine): TestProjectInlineConfiguration {
  const { test, ...rest } = project(name, decorators, jit, `{${CORE}}`);
  const repeats = (file: string) =>
    jit === 'switching'
      ? !SWITCHING.test(file)
      : (!jit && (ANY_ENGINE.test(file) || (decorators === 'standard' && SWITCHING.test(file)))) ||
        (decorators === 'standard' && !usesDecorators(file));
  const files = CORE.flatMap((folder) =>
    readdirSync(new URL(`test/${folder}`, import.meta.url)).map((file) => `test/${folder}/${file}`),
  );
  // Files share a process, and the set-up gives each a fresh copy of the source.
  return {
    ...rest,
    test: { ...test, isolate: false, exclude: files.filter(repeats) },
  };
}

/** Takes Nest from test/nest/nest11 instead of the root, for the tests and for the source alike. */
const nest11: Plugin = {
  name: 'nest11',
  enforce: 'pre',
  resolveId(id) {
    const importer = fileURLToPath(new URL('test/nest/nest11/package.json', import.meta.url));
    return id.startsWith('@nestjs/') ? this.resolve(id, importer) : undefined;
  },
};

function onBothNests(folder: string): TestProjectInlineConfiguration[] {
  return [11, 12].map((major) => {
    const { plugins = [], test, ...rest } = project(`${folder}${major}`, 'legacy', true, folder);
    const env = { ...test?.env, NEST_MAJOR: String(major) };
    return { ...rest, plugins: major === 11 ? [...plugins, nest11] : plugins, test: { ...test, env } };
  });
}

export default defineConfig({
  test: {
    // The default leaves a core idle, which on a machine with two is half of it.
    maxWorkers: '100%',
    projects: [
      core('legacy', 'legacy', true),
      core('legacy-closures', 'legacy', false),
      core('standard', 'standard', true),
      core('standard-closures', 'standard', false),
      core('standard-switching', 'standard', 'switching'),
      project('package', 'legacy', true, '{package,cli}'),
      ...onBothNests('nest'),
      ...onBothNests('brokers'),
      project('browser', 'legacy', true, 'browser'),
      project('interop', 'legacy', true, 'interop'),
    ],
  },
});
