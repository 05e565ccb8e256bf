import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { a, bool, char, i8, m, serialize, struct, u8, u16, u32, u64 } from 'nson';
import { mbon } from 'nson/mbon';
import { tbon } from 'nson/tbon';
import { describe, expect, test } from 'vitest';
import { commandLine, nson, onTerminal, runProgram } from '../support/command.js';
import { checkout } from '../support/user-project.js';

const joined = (values, options?) => Buffer.concat(values.map((value) => serialize(value, options)));
const values = [m({ level: u8(3), name: 'é😀' }), a([1.5, null])];
const lines = '{"level":{"$u8":3},"name":"é😀"}\n[{"$f64":1.5},null]\n';
const shell = (line: string) => runProgram('bash', ['-o', 'pipefail', '-c', line]);

describe('the frame', () => {
  test('has a version, and help with examples', () => {
    const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
    expect(nson(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(nson(['--help']).stdout).toMatch(/Commands:.*to-json.*Examples:/s);
    expect(nson(['convert', '-h']).stdout).toMatch(/--from NAME.*Examples:\n {2}nson convert/s);
  });

  test.each([
    [[], 2, 'no command'],
    [['to-json', '--prety'], 2, "Unknown option '--prety'"],
    [['to-json', '--format', 'xml'], 2, "unknown format 'xml'"],
    [['from-json', '--format', 'oct'], 2, 'needs a schema'],
    [['convert', '--to', 'bincode'], 2, 'needs a schema'],
    [['to-json', 'gone\x1b.nson'], 1, 'cannot read gone\\u001b.nson: no such file'],
  ])('fails for %j with code %i and no stack trace', (args, status, message) => {
    const run = nson(args);
    expect(run).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
    expect(run.stderr).not.toMatch(/^\s+at /m);
  });

  test('streams an endless input, and ends quietly when the pipe closes', () => {
    const line = `yes '[1]' | ${commandLine(['from-json'])} | ${commandLine(['to-json'])} | head -1`;
    expect(shell(`${line}; echo "\${PIPESTATUS[@]:1}"`)).toMatchObject({ stdout: '[1]\n0 0 0\n', stderr: '' });
  });

  test.runIf(existsSync('/dev/full'))('reports an output that cannot be written', () => {
    const run = shell(`echo 1 | ${commandLine(['from-json'])} > /dev/full`);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/^nson: .*no space left[^\n]*\n$/) });
  });
});

describe.runIf(process.platform === 'linux')('on a terminal', () => {
  test('writes no bytes', () => {
    const run = onTerminal(`echo 1 | ${commandLine(['from-json'])}`);
    expect(run).toMatchObject({ status: 2, stdout: expect.stringContaining('add > FILE') });
  });

  test('escapes the control characters that JSON allows', () => {
    const run = onTerminal(`echo '"\u009b\u202e"' | ${commandLine(['from-json'])} | ${commandLine(['to-json'])}`);
    expect(run.stdout.trim()).toBe('"\\u009b\\u202e"');
  });

  test('shows the progress of long work, and clears it', () => {
    // The first part is more than a pipe holds, so the pause begins only after the command has.
    const line = `(yes 1 | head -100000; sleep 1.5; echo 2) | ${commandLine(['from-json'])} > /dev/null`;
    const { stdout } = onTerminal(line);
    expect(stdout).toContain('read 0.2 MB');
    expect(stdout.endsWith('\r\x1b[K')).toBe(true);
  });
});

describe('to-json', () => {
  test('prints a sequence as JSON Lines', () => {
    expect(nson(['to-json'], { input: joined(values) })).toMatchObject({ status: 0, stdout: lines, stderr: '' });
  });

  test('finds documents, even where the size looks like a tag', () => {
    const tags = [m({}), a([]), 1, 'text', null].map((value) => serialize(value)[0]);
    const overhead = serialize(m({ k: '' }), { document: true }).length;
    for (const tag of tags) {
      const k = 'x'.repeat(256 + tag - overhead);
      const input = joined([m({ k }), m({})], { document: true });
      expect(input[0]).toBe(tag);
      expect(nson(['to-json'], { input }).stdout).toBe(`{"k":"${k}"}\n{}\n`);
    }
  });

  test('takes no sequence of scalars for a document', () => {
    expect(nson(['to-json'], { input: joined([0, 1, 2, 3, 'abc', true]) }).stdout).toBe('0\n1\n2\n3\n"abc"\ntrue\n');
  });

  test.each([false, true])('prints the whole values before a cut (document: %s)', (document) => {
    const run = nson(['to-json'], { input: joined([values[0], values[0]], { document }).subarray(0, -3) });
    expect(run).toMatchObject({ status: 1, stdout: `${lines.split('\n')[0]}\n` });
    expect(run.stderr).toMatch(/value 2: .*at byte \d+/);
  });

  test('prints plain JSON with every digit', () => {
    const input = serialize(m({ big: 2n ** 64n - 1n, bytes: Uint8Array.of(1) }));
    const { stdout } = nson(['to-json', '--plain', '--pretty'], { input });
    expect(stdout).toBe('{\n  "big": 18446744073709551615,\n  "bytes": "AQ=="\n}\n');
  });
});

describe('from-json', () => {
  test.each(
    Object.entries({
      'JSON Lines': lines,
      'indented values': '{\n "level": {"$u8": 3},\n "name": "é😀"\n}\n[\n{"$f64":1.5},\nnull]',
      'a mark, CRLF and blank lines': `\ufeff\r\n${lines.replaceAll('\n', '\r\n \r\n')}`,
      'UTF-16LE': Buffer.from(`\ufeff${lines}`, 'utf16le'),
      'UTF-16BE': Buffer.from(`\ufeff${lines}`, 'utf16le').swap16(),
    }),
  )('reads %s', (_, input) => {
    expect(nson(['from-json'], { input })).toMatchObject({ status: 0, bytes: joined(values) });
  });

  test.each([
    ['a repeated key', '1\r\n\r\n{"a":1,\r\n"a":2}', /line 4, column 1: the key is repeated/],
    ['a code page', Buffer.from('1\n"é"\n', 'latin1'), /line 2: the text is not valid UTF-8/],
    ['UTF-16 with no mark', Buffer.from('[1]', 'utf16le'), /line 1: .*save it as UTF-8/],
    ['a trailing comma', '[1,\n]', /line 2, .*remove the comma/],
    ['a comment', '1\n// two', /line 2, .*no comments/],
    ['NaN', '[NaN]', /line 1, .*only finite numbers/],
    ['a wrapper out of range', '1\n{"$u8":256}', /line 2, column 1: .*256/],
    ['a line that is cut short', `{"a":1\n${'{"a":1}\n'.repeat(200_000)}`, /line 2, column 1: expected ","/],
  ])('names the line of %s', (_, input, message) => {
    expect(nson(['from-json'], { input })).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test('warns of an empty input', () => {
    expect(nson(['from-json'], { input: '\n' })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no JSON'),
    });
  });

  test('takes a wrapper for a map with --plain, and writes documents', () => {
    const { bytes } = nson(['from-json', '--plain', '--document'], { input: '{"$u8":3}' });
    expect(bytes).toEqual(joined([m({ $u8: 3 })], { document: true }));
  });
});

describe('convert', () => {
  test('goes between formats that describe themselves', () => {
    const { bytes } = nson(['convert', '--to', 'tbon'], { input: joined(values) });
    expect(bytes).toEqual(joined(values, { format: tbon }));
    expect(nson(['convert', '--from', 'tbon'], { input: bytes }).bytes).toEqual(joined(values));
  });

  test.each([u8(200), true])('says that mbon changes %s', (level) => {
    const input = serialize(m({ level }));
    const refused = nson(['convert', '--to', 'mbon'], { input });
    expect(refused).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('would change level') });
    const { bytes } = nson(['convert', '--to', 'mbon', '--lossy'], { input });
    expect(bytes).toEqual(joined([m({ level })], { format: mbon }));
  });
});

describe.each([
  ['to-json', '--format'],
  ['convert', '--from'],
])('%s without a schema', (command, flag) => {
  const inMbon = (type, level) => serialize({ level }, { type: struct({ level: type }), format: mbon });

  test.each([
    ['-56 or 200', u8, 200],
    ['-1 or 65535', u16, 65535],
    ['-1 or 4294967295', u32, 2 ** 32 - 1],
    ['-1 or 18446744073709551615', u64, 2n ** 64n - 1n],
    ['1 or true', bool, true],
    ['65 or the char "A"', char, 'A'],
    ['233 or the char "é"', char, 'é'],
  ])('refuses an mbon integer that is %s', (meanings, type, level) => {
    const stderr = expect.stringContaining(`whether level is ${meanings}; add --schema`);
    expect(nson([command, flag, 'mbon'], { input: inMbon(type, level) })).toMatchObject({
      status: 1,
      stdout: '',
      stderr,
    });
  });

  test('reads mbon that has one meaning, and any mbon with --lossy', () => {
    const fromNson = (value) => nson([command, flag, 'nson'], { input: serialize(value) }).bytes;
    expect(nson([command, flag, 'mbon'], { input: inMbon(u32, 7) }).bytes).toEqual(fromNson(m({ level: 7 })));
    const { bytes } = nson([command, flag, 'mbon', '--lossy'], { input: inMbon(u8, 200) });
    expect(bytes).toEqual(fromNson(m({ level: i8(-56) })));
  });

  test.each([[Array(13).fill(u8(5))], [[null, null, null]]])(
    'refuses an array document that reads as a map',
    (items) => {
      const stderr = expect.stringContaining('a map or an array; add --schema');
      const args = command === 'to-json' ? ['--document'] : [flag, 'nson'];
      const input = a(items).toBytes();
      expect(nson([command, ...args], { input })).toMatchObject({ status: 1, stdout: '', stderr });
    },
  );
});
