import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';

/** What a module exports, by name. */
export type Exports = Record<string, unknown>;

/** Matches the paths and extensions that need compiling. */
export const TYPESCRIPT_FILE = /\.([cm]?ts|tsx)$/;

/** What `import.meta` is called in compiled code. */
export const IMPORT_META = '__importMeta';

/** Runs CommonJS code as if it were the file at `path`, so that nothing is written into the user's project. */
export function evaluate(
  code: string,
  path: string,
  module: { exports: Exports },
  require: (name: string) => unknown,
): Exports {
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  const scope = {
    module,
    exports: module.exports,
    require,
    __filename: path,
    __dirname: meta.dirname,
    [IMPORT_META]: meta,
  };
  // The block lets the code declare these names itself, as an ES module may.
  const body = `'use strict';{${code.replace(/^#!.*/, '')}\n}`;
  compileFunction(body, Object.keys(scope), { filename: path })(...Object.values(scope));
  return module.exports;
}
