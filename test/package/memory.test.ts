import { expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

const project = new UserProject();
project.addBuiltPackage('nson');
project.copy('test/package/fixtures/memory.mjs', 'main.mjs');
project.copy('test/package/fixtures/small-heap.mjs', 'small-heap.mjs');

test.each(['nson', 'bincode', 'oct', 'mbon', 'tbon', 'postcard', 'json'])(
  'costly %s does not end a small process',
  async (format) => {
    const output = await run(project.folder, process.execPath, '--max-old-space-size=256', 'main.mjs', format);
    const lines = output.trim().split('\n');
    expect(lines.length).toBeGreaterThan(3);
    for (const line of lines) expect(line).toMatch(/: (read|LIMIT_EXCEEDED (maxMemory|no bytes))$/);
    expect(output).toContain('maxMemory');
  },
  120_000,
);

test('the default of maxMemory follows the heap, and leaves room for what fits', async () => {
  const output = await run(project.folder, process.execPath, '--max-old-space-size=64', 'small-heap.mjs');
  const lines = output.trim().split('\n');
  expect(lines).toHaveLength(21);
  for (const line of lines) expect(line).toMatch(/: as expected$/);
}, 120_000);
