import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { vi } from 'vitest';

/** Loads a private copy of what `source` exports, with some globals replaced while it loads. Paths start at src/. */
export function loadBundled(source: string, globals: Record<string, unknown>) {
  const stdin = { contents: source, resolveDir: join(import.meta.dirname, '../../src') };
  const [{ text }] = buildSync({ stdin, bundle: true, globalName: 'copy', write: false }).outputFiles;
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  try {
    return new Function(`${text}; return { ...copy };`)();
  } finally {
    vi.unstubAllGlobals();
  }
}
