import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();

const page = `
  import { binary, deserialize, Id, NsonField, serialize, string, u8 } from 'nson';
  import { bincode } from 'nson/bincode';
  import { mbon } from 'nson/mbon';
  import { oct } from 'nson/oct';
  import { tbon } from 'nson/tbon';

  class Note {
    @NsonField(Id) id = Id.generate();
    @NsonField(string) text = 'grüße '.repeat(1000);
    @NsonField(binary) data = Uint8Array.of(1, 2, 3);
  }

  const note = new Note();
  const copy = deserialize(Note, serialize(note));
  report(typeof Buffer, typeof process, copy.id.toHex() === note.id.toHex(), copy.text === note.text, copy.data.join());
  report([bincode, mbon, oct, tbon].map((format) => deserialize(Note, serialize(note, { format }), { format }).text === note.text).join());
  try {
    serialize(256, { type: u8 });
  } catch (error) {
    report(error.code);
  }
`;

test.each([true, false])('the core works with only web globals, code generation allowed: %s', (strings) => {
  // Bundling for a browser fails on any import of a Node module.
  const { outputFiles } = buildSync({
    stdin: { contents: page, loader: 'ts', resolveDir: project.folder },
    bundle: true,
    platform: 'browser',
    target: 'es2022',
    write: false,
  });
  const reported = [];
  const globals = { TextEncoder, TextDecoder, crypto, report: (...values) => reported.push(...values) };
  runInNewContext(outputFiles[0].text, globals, { contextCodeGeneration: { strings } });

  expect(reported).toEqual(['undefined', 'undefined', true, true, '1,2,3', 'true,true,true,true', 'INVALID_VALUE']);
});
