import { expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

const project = new UserProject();
project.addBuiltPackage('nson');
project.copy('test/package/fixtures/memory.mjs', 'main.mjs');

/** What the collector leaves to chance. */
const NOISE = 2 ** 20;

test('four times the items, or four times the depth, take about four times the memory', async () => {
  // Work on other threads would keep earlier results alive for a while.
  const flags = ['--expose-gc', '--single-threaded'];
  const lines = (await run(project.folder, process.execPath, ...flags, 'main.mjs')).trim().split('\n');
  const cases = lines.map((line) => JSON.parse(line));
  expect(new Set(cases.map(({ format }) => format)).size).toBe(6);
  expect(cases.filter(({ small, large }) => large.memory > 5 * Math.max(small.memory, 0) + 2 * NOISE)).toEqual([]);
});
