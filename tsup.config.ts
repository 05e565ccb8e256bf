import { rm } from 'node:fs/promises';
import { defineConfig } from 'tsup';
import { entries } from './entries.js';

export default defineConfig({
  entry: { ...entries, cli: 'src/cli/main.ts' },
  format: ['esm', 'cjs'],
  target: 'es2022',
  clean: true,
  // Without splitting, each CommonJS entry gets its own caches; without treeshake, its `?.` becomes calls.
  splitting: true,
  treeshake: true,
  // Bundling turns constants into variables, which the engine must load each time. This writes their values in.
  minifySyntax: true,
  // The command runs as a module only.
  onSuccess: () => rm('dist/cli.cjs'),
  dts: { entry: entries, compilerOptions: { ignoreDeprecations: '6.0' } },
});
