import { expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

const project = new UserProject();
project.addBuiltPackage('nson');
project.copy('test/package/fixtures/memory.mjs', 'main.mjs');

test.each(['nson', 'bincode', 'oct', 'mbon', 'tbon', 'postcard', 'json'])(
  'costly %s does not end a small process',
  async (format) => {
    const output = await run(project.folder, process.execPath, '--max-old-space-size=256', 'main.mjs', format);
    const lines = output.trim().split('\n');
    expect(lines.length).toBeGreaterThan(3);
    for (const line of lines) expect(line).toMatch(/: (read|LIMIT_EXCEEDED (maxMemory|no bytes))$/);
    // NSON spends so many bytes on each container that it stays within the default.
    expect(output.includes('maxMemory')).toBe(format !== 'nson');
  },
  120_000,
);
