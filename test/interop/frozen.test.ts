import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { frozen } from '../frozen/entries.js';

test('the frozen bytes are what the crates write', () => {
  const options = { cwd: import.meta.dirname, encoding: 'utf8' } as const;
  expect(JSON.parse(execFileSync('cargo', ['run', '--quiet', '--bin', 'frozen'], options))).toEqual(frozen);
});
