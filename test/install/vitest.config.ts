import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because these tests are slow and need the registry.
export default defineConfig({ test: { include: ['test/install/*.test.ts'], testTimeout: 120_000 } });
