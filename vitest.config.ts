import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { type Plugin, transformWithOxc } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { entries } from './entries.js';
import lowest from './test/nest/nest11/package.json' with { type: 'json' };
import { filesOf, hasDecorator, type Project } from './test/support/plan.js';

/** The option `jit`, or the default engine with a warm-up of one call. */
type Engine = boolean | 'switching';
type Decorators = 'legacy' | 'standard';

/** What TypeScript has compiled, for all projects. */
const compiled = new Map<string, { code: string; map?: string }>();

const SOURCE = fileURLToPath(new URL('src/', import.meta.url));

/** For files without a decorator. It is many times faster than TypeScript. */
const QUICK = { target: 'es2022', decorator: { legacy: true } };

/** Compiles decorators with TypeScript itself, because Vite's own transform does not lower standard decorators. */
const typescript = (decorators: Decorators): Plugin => ({
  name: 'typescript',
  enforce: 'pre',
  async transform(code, fileName) {
    if (!fileName.endsWith('.ts') || fileName.includes('node_modules')) return;
    const isSource = fileName.startsWith(SOURCE);
    if (isSource || !hasDecorator(code)) {
      const quick = await transformWithOxc(code, fileName, QUICK);
      // For a decorator, it imports helpers that are not installed.
      if (!quick.code.includes('@oxc-project/runtime')) return quick;
    }
    const key = `${decorators} ${fileName} ${code}`;
    if (compiled.has(key)) return compiled.get(key);
    const { outputText, sourceMapText } = ts.transpileModule(code, {
      fileName,
      compilerOptions: {
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.ESNext,
        sourceMap: true,
        experimentalDecorators: isSource || decorators === 'legacy',
        emitDecoratorMetadata: !isSource && decorators === 'legacy',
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

/** Takes Nest and the other peers from test/nest/nest11 instead of the root, for the tests and the source alike. */
const nest11: Plugin = {
  name: 'nest11',
  enforce: 'pre',
  resolveId(id) {
    const importer = fileURLToPath(new URL('test/nest/nest11/package.json', import.meta.url));
    const isPinned = Object.keys(lowest.devDependencies).some((name) => `${id}/`.startsWith(`${name}/`));
    return isPinned ? this.resolve(id, importer) : undefined;
  },
};

export default defineConfig(({ mode }) => {
  function project(
    name: Project,
    decorators: Decorators = 'legacy',
    jit: Engine = true,
  ): TestProjectInlineConfiguration {
    const nest = /\d+$/.exec(name)?.[0];
    return {
      oxc: false,
      plugins: [typescript(decorators), nest === '11' && nest11],
      resolve: { alias },
      test: {
        name,
        include: filesOf(name, mode),
        // The core's files share a process, and the source that it has loaded.
        isolate: !name.startsWith(decorators),
        env: { NSON_DECORATORS: decorators, NSON_JIT: String(jit), ...(nest && { NEST_MAJOR: nest }) },
        // The set-up loads the source, which the tests of the build seldom need.
        setupFiles: name === 'package' ? [] : ['test/support/setup.ts'],
        testTimeout: 120_000,
        hookTimeout: 120_000,
      },
    };
  }

  return {
    test: {
      // The default leaves a core idle, which on a machine with two is half of it.
      maxWorkers: '100%',
      projects: [
        project('legacy'),
        project('legacy-closures', 'legacy', false),
        project('standard', 'standard'),
        project('standard-closures', 'standard', false),
        project('standard-switching', 'standard', 'switching'),
        project('package'),
        project('nest11'),
        project('nest12'),
        project('brokers11'),
        project('brokers12'),
        project('browser'),
        project('interop'),
      ],
    },
  };
});
