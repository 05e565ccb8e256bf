import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { createVitest, parseCLI } from 'vitest/node';
import { checkout, run } from '../support/user-project.js';

const read = (file: string) => readFileSync(join(checkout, file), 'utf8');

/** What a command line of Vitest would run, each as `file in project`. */
async function runsOf(command: string) {
  const { filter, options } = parseCLI(command.replaceAll('"', ''));
  const vitest = await createVitest('test', { ...options, root: checkout, watch: false });
  const found = await vitest.globTestSpecifications(filter);
  await vitest.close();
  return found.map(({ moduleId, project }) => `${relative(checkout, moduleId)} in ${project.name}`);
}

test('CI runs every test file, and once in each of its projects', async () => {
  const { scripts } = JSON.parse(read('package.json'));
  const runs: string[] = [];
  for (const [, name] of read('.ci/run').matchAll(/^npm (?:run )?(test\S*)/gm))
    runs.push(...(await runsOf(scripts[name].slice(scripts[name].indexOf('vitest run')))));

  const files = (await run(checkout, 'git', 'ls-files', '*.test.ts')).trim().split('\n');
  expect(files.filter((file) => !runs.some((each) => each.startsWith(`${file} in `)))).toEqual([]);
  expect(runs.filter((each) => !each.endsWith(' in ')).sort()).toEqual((await runsOf('vitest run')).sort());
});
