import { configure } from 'nson';
import { vi } from 'vitest';
import { jit, switching } from './mode.js';

if (!switching) configure({ jit });

// Where the default engine is under test, each container moves to generated code after its first call.
vi.mock('../../src/codegen/warm-up.js', async (original) => {
  const { afterWarmUp } = await original<typeof import('../../src/codegen/warm-up.js')>();
  const hot = process.env.NSON_JIT === 'switching' ? 0 : undefined;
  return { afterWarmUp: (closures, generate) => afterWarmUp(closures, generate, hot) };
});
