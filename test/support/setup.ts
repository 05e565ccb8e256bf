import { configure } from 'nson';
import { afterAll, vi } from 'vitest';
import { jit } from './mode.js';

configure({ jit });

// The next file may run in the same process.
afterAll(() => void vi.resetModules());
