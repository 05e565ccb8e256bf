import { expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

const project = new UserProject();
project.addBuiltPackage('nson');
project.copy('test/package/fixtures/stream-memory.mjs', 'main.mjs');

const all = ['nson', 'bincode', 'oct', 'mbon', 'tbon', 'postcard'];
const sizesFirst = ['nson', 'mbon'];
const cases = [
  { what: 'a sequence of 1 GB', name: 'sequence', formats: all, values: 62_500 },
  { what: 'one array of 1 GB, item by item', name: 'items', formats: all, values: 62_500 },
  { what: 'a skipped value of 1 GB', name: 'skip', formats: sizesFirst, values: 2 },
  { what: 'an unknown field of 1 GB', name: 'unknown', formats: sizesFirst, values: 1 },
];

for (const { what, name, formats, values } of cases) {
  test.each(formats)(`${what} passes in a heap of 128 MB, in %s`, async (format) => {
    const flags = ['--max-old-space-size=128'];
    const result = JSON.parse(await run(project.folder, process.execPath, ...flags, 'main.mjs', name, format));
    expect(result.values).toBe(values);
    expect(result.bytes).toBeGreaterThan(1e9);
    // The cap does not count buffers, so this bounds the whole process.
    expect(result.peakBytes).toBeLessThan(256e6);
  });
}
