import { Console } from 'node:console';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** Runs a module of the user's project. */
export async function loadModule(path: string): Promise<object> {
  // Standard output is the command's result, and what the module logs must not become a part of it.
  globalThis.console = new Console(process.stderr);
  // An app loads this in its main file, so a module of classes may rely on it unsaid.
  try {
    createRequire(path)('reflect-metadata');
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw thrown;
  }
  // The compiler is large, so it is loaded only when a file needs it.
  if (/\.([cm]?ts|tsx)$/.test(path)) return (await import('./typescript.js')).loadWithTypeScript(path);
  const { 'module.exports': _, ...exports } = await import(pathToFileURL(path).href);
  // Node finds only some of the names that a CommonJS module exports.
  return { ...(exports.default?.constructor === Object && exports.default), ...exports };
}
