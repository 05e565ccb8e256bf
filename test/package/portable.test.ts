import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout, run } from '../support/user-project.js';

const local = [
  /(?<![\w.)}\]-])\/(home|Users|root|work|opt|mnt)\/[\w.]/,
  /\b[A-Z]:\\+Users\b/,
  /"resolved": "\w+:\/\//,
  /\b(registry|index-url)\s*=\s*"?\w+:\/\//,
  /\b(registry|sparse)\+https?:/,
  /\/\/registry\.\w/,
];

test('no tracked file names a path of one machine or the host of a registry', async () => {
  const registry = new URL((await run(checkout, 'npm', 'config', 'get', 'registry')).trim()).host;
  const files = (await run(checkout, 'git', 'ls-files', '-z')).split('\0').filter(Boolean);
  const found = [];
  for (const file of files) {
    // A tracked file may have been deleted since the last commit.
    const lines = (await readFile(join(checkout, file), 'utf8').catch(() => '')).split('\n');
    const index = lines.findIndex((line) => line.includes(registry) || local.some((pattern) => pattern.test(line)));
    if (index >= 0) found.push(`${file}:${index + 1}`);
  }
  expect(files).toContain('package-lock.json');
  expect(found).toEqual([]);
});
