import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

const gzipped = (text) => gzipSync(text).length;

describe('a browser bundle', () => {
  const project = UserProject.withBuiltPackage();

  async function bundle(name: string, source: string) {
    project.write(`${name}.ts`, source);
    const { outputFiles } = await build({
      entryPoints: [join(project.folder, `${name}.ts`)],
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'browser',
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      write: false,
    });
    const [{ text }] = outputFiles;
    project.write(`${name}.js`, text);
    return { text, printed: (await run(project.folder, 'node', `${name}.js`)).trim() };
  }

  test.each([
    ['nson', 26_700],
    ['nson/lite', 20_700],
  ])('of one class with serialize and deserialize from %s is at most %i bytes', async (entry, limit) => {
    const { text, printed } = await bundle(
      'reading',
      `import { deserialize, fixed, i16, NsonField, serialize, string, u8 } from '${entry}';
      class Reading {
        @NsonField(string) room = 'hall';
        @NsonField(fixed(i16, 100)) celsius = 23.45;
        @NsonField(u8) humidity = 61;
      }
      console.log(deserialize(Reading, serialize(new Reading())).celsius);`,
    );
    expect(printed).toBe('23.45');
    expect(text).not.toContain('UNKNOWN_VARIANT');
    expect(gzipped(text)).toBeLessThanOrEqual(limit);
  });

  test('of one class and the client of nson/fetch is at most 53500 bytes', async () => {
    const { text, printed } = await bundle(
      'client',
      `import { fixed, i16, NsonField } from 'nson';
      import { createClient } from 'nson/fetch';
      class Reading { @NsonField(fixed(i16, 100)) celsius = 23.45; }
      const client = createClient({ baseUrl: 'http://127.0.0.1:0', fetch: async (_, init) => new Response(init.body, init) });
      console.log((await client.post('', new Reading(), Reading)).celsius);`,
    );
    expect(printed).toBe('23.45');
    expect(gzipped(text)).toBeLessThanOrEqual(53_500);
  });

  test('of NsonError alone is at most 1000 bytes', async () => {
    const source = "import { NsonError } from 'nson'; console.log(new NsonError('TRUNCATED', 'short').code);";
    const { text, printed } = await bundle('error', source);
    expect(printed).toBe('TRUNCATED');
    expect(gzipped(text)).toBeLessThanOrEqual(1000);
  });

  test.each(['NsonField', 'NsonClass', 'NsonVariant'])('of %s alone defines Symbol.metadata', async (name) => {
    const source = `import { ${name} } from 'nson'; console.log(typeof ${name}, typeof Symbol.metadata);`;
    expect((await bundle(`only-${name}`, source)).printed).toBe('function symbol');
  });

  test.each([
    ['enumeration', "const type = enumeration(['On']), value = 'On';"],
    ['variant', "const type = variant({ On: null }), value = { tag: 'On' };"],
    ['union', '@NsonClass() class On {} const type = union({ On }), value = new On();'],
    ['NsonVariant', "@NsonClass() class type {} @NsonVariant('On') class On extends type {} const value = new On();"],
  ])('that uses %s has the code for enums', async (name, declaration) => {
    const source = `import { ${name}, deserialize, NsonClass, serialize, string } from 'nson';
      ${declaration}
      console.log(deserialize(string, serialize(value, { type })));`;
    expect((await bundle(name, source)).printed).toBe('On');
  });

  test('without that code refuses a tagged class, and does not drop its tag', async () => {
    const source = `import { NsonClass, serialize } from 'nson';
      @NsonClass({ tag: 'type' }) class Command {}
      try { serialize(new Command()); } catch (error) { console.log(error.code); }`;
    expect((await bundle('tagged', source)).printed).toBe('INVALID_SCHEMA');
  });

  test.each([
    ['json', "const { toJson } = await import('nson/json'); console.log(toJson('On', { type }));"],
    [
      'stream',
      "const { decodeStream } = await import('nson/stream'); for await (const v of decodeStream(type, bytes)) console.log(v);",
    ],
    ['validate', "console.log((await import('nson/validate')).deserializeAndValidateSync(type, bytes));"],
  ])('nson/%s reads the enum of another copy, whose main entry it never loads', async (name, use) => {
    project.write(
      `${name}.cjs`,
      `const { enumeration, serialize } = require('nson');
      const type = enumeration(['On']), bytes = serialize('On', { type });
      (async () => { ${use} })();`,
    );
    expect((await run(project.folder, 'node', `${name}.cjs`)).trim()).toBe('On');
  });
});
