import { Console } from 'node:console';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { type Exports, TYPESCRIPT_FILE } from './evaluate.js';
import { loadWithEsbuild } from './with-esbuild.js';
import { loadWithTypeScript } from './with-typescript.js';

/** Where a package lies, as seen from a file. */
function locate(name: string, from: string | undefined): string | undefined {
  try {
    return from && createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}

function loadTypeScript(path: string): Exports {
  const load = createRequire(path);
  // TypeScript comes first, because esbuild cannot emit decorator metadata. Its native releases have no such API.
  const typescript = locate('typescript', path);
  if (typescript && load(typescript).transpileModule) return loadWithTypeScript(load(typescript), path);
  const esbuild = locate('esbuild', path) ?? locate('esbuild', locate('tsx', path));
  if (esbuild) return loadWithEsbuild(load(esbuild), path);
  throw new Error(
    'its project has no compiler; run npm install -D typescript@6 (or tsx, or esbuild), or name the compiled .js file',
  );
}

/** Runs a module of the user's project. */
export async function loadModule(path: string): Promise<Exports> {
  // Standard output is the command's result, and what the module logs must not become a part of it.
  globalThis.console = new Console(process.stderr);
  // An app loads this in its main file, so a module of classes may rely on it unsaid.
  const metadata = locate('reflect-metadata', path);
  if (metadata) createRequire(path)(metadata);
  if (TYPESCRIPT_FILE.test(path)) return loadTypeScript(path);
  const { 'module.exports': _, ...exports } = await import(pathToFileURL(path).href);
  // Node finds only some of the names that a CommonJS module exports.
  return { ...(exports.default?.constructor === Object && exports.default), ...exports };
}
