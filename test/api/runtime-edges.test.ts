import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { entries } from '../../entries.js';

const root = join(import.meta.dirname, '../..');
const names = ['index', 'bincode', 'mbon', 'oct', 'tbon', 'json', 'stream'];
const contents = names.map((name) => `export * from './${entries[name]}';`).join('');
const stdin = { contents, resolveDir: root };
const [library] = buildSync({ stdin, bundle: true, globalName: 'n', write: false }).outputFiles;

/** What a program prints in a process of its own, where the library is `n`. */
function printed(program: string, before = '') {
  const input = `${before}; ${library.text}; const formats = [undefined, n.bincode, n.mbon, n.oct, n.tbon]; ${program}`;
  const { stdout, stderr, status } = spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout.trim();
}

test('works without Buffer, text coders and web streams', () => {
  const program = `const text = 'größe " 温度 👍 '.repeat(400), same = [];
    for (const format of formats) {
      const chunks = n.encodeStream(n.string, [text], { format, chunkSize: 999 });
      for await (const read of n.decodeStream(n.string, chunks, { format })) same.push(read === text);
    }
    const type = n.tuple(n.string, n.binary);
    same.push(n.toJson([text, Uint8Array.of(1, 2, 3)], { type }).includes('AQID'));
    same.push(n.fromJson(n.string, n.toJson(text, { type: n.string })) === text);
    try { new n.DecoderStream(n.u8); } catch (error) { console.log(String(same), error.message); }`;
  const missing = ['Buffer', 'TextDecoder', 'TextEncoder', 'TransformStream', 'ReadableStream'];
  const output = printed(program, missing.map((name) => `delete globalThis.${name}`).join(';'));
  expect(output).toContain(`${Array(7).fill(true)} this runtime has no TransformStream`);
});

test.each([true, false, undefined])('code at the deepest level has stack to spare, with jit: %s', (jit) => {
  // Every level notes whether 16 KiB are left, which is ample for compiling a regular expression.
  const program = `const room = Array(2048).fill(0), codes = new Set();
    let cramped = 0, deepest = 0;
    const check = (level) => {
      deepest = Math.max(deepest, level);
      try { Reflect.apply(Boolean, undefined, room); } catch { cramped++; }
      return level;
    };
    const Link = n.struct({ level: n.convert(n.u32, { to: check, from: check }), next: n.option(() => Link) });
    let value = null;
    for (let level = 50000; level > 0; level--) value = { level, next: value };
    const options = { maxDepth: Infinity, jit: ${jit} };
    const bytes = new Uint8Array(100000).fill(1);
    const calls = formats.map((format) => () => n.serialize(value, { ...options, format, type: Link }));
    calls.push(() => n.deserialize(Link, bytes, { ...options, format: n.bincode }));
    calls.push(() => n.toJson(value, { ...options, type: Link }));
    for (const call of calls) try { call(); } catch (error) { codes.add(error.code); }
    console.log([...codes].join(), cramped, deepest > 1024);`;
  expect(printed(program)).toBe('LIMIT_EXCEEDED 0 true');
});
