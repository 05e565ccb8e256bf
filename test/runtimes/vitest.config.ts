import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because these tests need what package.json in this folder installs, and Chromium.
export default defineConfig({
  test: {
    include: ['test/runtimes/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' },
  },
});
