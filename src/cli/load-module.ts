import { pathToFileURL } from 'node:url';

export type Exports = Record<string, unknown>;

/** Runs a module of the user's project. */
export function loadModule(path: string): Promise<Exports> {
  return import(pathToFileURL(path).href);
}
