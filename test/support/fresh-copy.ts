import { afterAll, vi } from 'vitest';

/** Gives a function that loads a copy of the source that no test has used. Later files share a new one. */
export function useFreshCopies() {
  afterAll(() => void vi.resetModules());
  return () => {
    vi.resetModules();
    return import('nson');
  };
}
