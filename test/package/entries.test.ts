import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { entries as sources } from '../../entries.js';
import manifest from '../../package.json';
import { UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();

/** The name that each entry's format gives itself, by which its code is found in any chunk. */
const names = { bincode: 'bincode', oct: 'Oct', mbon: 'mbon', tbon: 'TBON', postcard: 'postcard' };

function formatsIn(files) {
  const code = files.map((file) => readFileSync(resolve(project.folder, file), 'utf8')).join('\n');
  return ['NSON', ...Object.values(names)].filter((name) => code.includes(`name: "${name}"`));
}

const importing = (entries) => entries.map((entry) => `console.log(await import('${entry}'));`).join('\n');
const requiring = (entries) => entries.map((entry) => `console.log(require('${entry}'));`).join('\n');

/** Every file that esbuild reads, whether or not tree shaking would drop its code. */
function bundled(contents) {
  const { metafile } = buildSync({
    stdin: { contents, resolveDir: project.folder },
    absWorkingDir: project.folder,
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  return Object.keys(metafile.inputs).filter((file) => file !== '<stdin>');
}

/** Every file that Node compiles. The debugger sees ES modules and CommonJS alike. */
async function loaded(program) {
  project.write(
    'load.js',
    `import { Session } from 'node:inspector';
    import { createRequire } from 'node:module';
    import { fileURLToPath } from 'node:url';
    const require = createRequire(import.meta.url);
    const urls = [];
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    ${program}
    console.log(JSON.stringify(urls.filter((url) => url.startsWith('file:')).map((url) => fileURLToPath(url))));`,
  );
  return JSON.parse((await project.node('load.js')).at(-1));
}

test.each(Object.entries(sources))('the entry %s gives Node its chunks, and a browser its modules', (name, source) => {
  const conditions = manifest.exports[name === 'index' ? '.' : `./${name}`].import;
  expect(Object.entries(conditions)).toEqual([
    ['types', `./dist/${name}.d.ts`],
    ['node', `./dist/${name}.js`],
    ['default', `./dist/modules/${source.replace(/\.ts$/, '.js')}`],
  ]);
  expect(existsSync(resolve(project.folder, 'node_modules/nson', conditions.default))).toBe(true);
});

describe.each([
  ['bundling an import', (entries) => bundled(importing(entries))],
  ['bundling a require', (entries) => bundled(requiring(entries))],
  ['an import in Node', (entries) => loaded(importing(entries))],
  ['a require in Node', (entries) => loaded(requiring(entries))],
])('%s', (_, filesOf) => {
  test('of nson alone pulls in no other format', async () => {
    expect(formatsIn(await filesOf(['nson']))).toEqual(['NSON']);
  });

  test.each(Object.entries(names))('of nson/%s adds that format and no other', async (entry, name) => {
    expect(formatsIn(await filesOf(['nson', `nson/${entry}`]))).toEqual(['NSON', name]);
  });
});
