import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();

function bundleOf(name: string) {
  const stdin = { contents: `import { ${name} } from 'nson'; console.log(${name});`, resolveDir: project.folder };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text;
}

test('a bundle holds Slot only if the program uses it', () => {
  expect(bundleOf('Slot')).toContain('a Slot needs');
  expect(bundleOf('codec')).not.toContain('a Slot needs');
});
