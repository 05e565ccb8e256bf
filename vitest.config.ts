import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import type { Plugin } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { entries } from './entries.js';

type Decorators = 'legacy' | 'standard';

/** Compiles with TypeScript itself, because Vite's own transform does not lower standard decorators. */
const typescript = (decorators: Decorators): Plugin => ({
  name: 'typescript',
  enforce: 'pre',
  transform(code, fileName) {
    if (!fileName.endsWith('.ts') || fileName.includes('node_modules')) return;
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
    return { code: outputText, map: sourceMapText };
  },
});

/** Tests import the package by its name and get its source. */
const alias = Object.entries(entries).map(([name, source]) => ({
  find: new RegExp(name === 'index' ? '^nson$' : `^nson/${name}$`),
  replacement: fileURLToPath(new URL(source, import.meta.url)),
}));

function project(name: string, decorators: Decorators, jit: boolean, folder: string): TestProjectInlineConfiguration {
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
    projects: [
      project('legacy', 'legacy', true, 'core'),
      project('legacy-closures', 'legacy', false, 'core'),
      project('standard', 'standard', true, 'core'),
      project('standard-closures', 'standard', false, 'core'),
      project('package', 'legacy', true, 'package'),
      ...onBothNests('nest'),
      ...onBothNests('brokers'),
      project('browser', 'legacy', true, 'browser'),
      project('interop', 'legacy', true, 'interop'),
    ],
  },
});
