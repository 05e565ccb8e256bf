import { createRequire } from 'node:module';
import type * as Esbuild from 'esbuild';
import { type Exports, evaluate, IMPORT_META } from './evaluate.js';

/** Bundles a module with the project's own files, by their tsconfig.json, and runs it. */
export function loadWithEsbuild(esbuild: typeof Esbuild, path: string): Exports {
  const { outputFiles } = esbuild.buildSync({
    entryPoints: [path],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'cjs',
    target: 'es2022',
    keepNames: true,
    define: { 'import.meta': IMPORT_META },
    logLevel: 'silent',
    write: false,
  });
  return evaluate(outputFiles[0].text, path, { exports: {} }, createRequire(path));
}
