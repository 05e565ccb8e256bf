import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandLine, nson, onTerminal, runProgram } from '../support/command.js';

const root = join(import.meta.dirname, '../..');
const plain = { FORCE_COLOR: undefined, NO_COLOR: undefined };
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const inspect = (input, args = [], env = {}) =>
  nson(['inspect', ...args], { input, cwd: root, env: { ...plain, ...env } });
const schema = (name) => ['--schema', `test/support/inspect-schema.mjs#${name}`];
/** The rows' field, type and value, with single spaces. */
const meanings = ({ stdout }) => {
  const [heading, ...lines] = stdout.split('\n');
  const rows = lines.filter((line) => /^ *\d+ {2}/.test(line));
  return rows.map((line) => line.slice(heading.indexOf('field')).trim().replace(/ +/g, ' '));
};

// { "a": u8 251, "b": [true] }
const MAP = hex('32 12000000 0261 18fb 0262 31 07000000 0101 00 00');
MAP[1] = MAP.length - 1;
const MAP_ROWS = ['#1 map', 'a u8 251', 'b array', '[0] bool true', 'end', 'end'];

describe.each(['README.md', 'docs/command.md'])('%s', (page) => {
  test('shows real output', () => {
    const blocks = [
      ...readFileSync(join(root, page), 'utf8').matchAll(
        /```console\n\$ echo (\S+|'.*') \| nson inspect(.*)\n([^`]*)```/g,
      ),
    ];
    expect(blocks).not.toEqual([]);
    for (const [, input, args, output] of blocks) {
      const run = inspect(`${input.replaceAll("'", '')}\n`, args.split(' ').filter(Boolean));
      expect(run.stdout + run.stderr).toBe(output);
    }
  });
});

describe('without a schema', () => {
  test.each([
    ['an NSON value', MAP, 'nson', MAP_ROWS],
    ['an NSON document', MAP.subarray(1), 'nson', MAP_ROWS],
    ['an array as a document', hex('07000000 1805 00'), 'nson', ['#1 array', '[0] u8 5', 'end']],
    ['several documents', hex('05000000 00 05000000 00'), 'nson', ['#1 map', 'end', '#2 map', 'end']],
    ['several values', hex('1801 02 11cdcccc3d'), 'nson', ['#1 u8 1', '#2 unit null', '#3 f32 0.1']],
    [
      'an mbon enum and object',
      hex('6563 00000002 07 6f00000002 0102'),
      'mbon',
      ['#1 enum variant 2', 'data u8/i8 7', '#2 object 2 bytes'],
    ],
    [
      'an mbon dict with numbers for keys',
      hex('6d6363 00000002 0102 ffc8'),
      'mbon',
      ['#1 map', '[1] u8/i8 2', '[255 or -1] u8/i8 200 or -56'],
    ],
    ['a TBON typed array', hex('3d0a 0001 0002 3d'), 'tbon', ['#1 u16[] [1, 2]']],
    [
      'a list as a TBON key',
      hex('7b 5b5d 01 7d'),
      'tbon',
      ['#1 map', '(key) array', 'end', '(value) unit null', 'end'],
    ],
  ])('lists %s', (_, input, format, rows) => {
    const run = inspect(input, ['--format', format]);
    expect([run.status, meanings(run)]).toEqual([0, rows]);
  });

  test('escapes what a terminal would obey, and shortens long values', () => {
    const run = inspect(Buffer.from(`{"\x1b[2J\u202e""\x9b\u200f${'x'.repeat(5000)}"}`), ['-f', 'tbon']);
    expect(run.stdout).toMatch(/"\\u001b\[2J\\u202e" +string +"\\u009b\\u200fx+…x+"/);
    expect(run.stdout).toMatch(/… \d+ more bytes/);
    expect(run.stdout).not.toMatch(/[^\P{Cc}\n]|\p{Bidi_Control}/u);
  });
});

describe('with a schema', () => {
  test('follows varints, counts and lengths', () => {
    const rows = meanings(inspect(hex('ac02 07 09 02 0506'), ['-f', 'oct', ...schema('Packet')]));
    expect(rows).toEqual(expect.arrayContaining(['id u16 300', 'kind u8 7', 'hash u8[1] [9]', '[1] u8 6']));
  });

  test.each([
    ['postcard', '00 c0000207 0109'],
    ['oct', '04 070200c0 0109'],
  ])('shows an address and a sized typed array of %s in one row each', (format, bytes) => {
    const rows = meanings(inspect(hex(bytes), ['--format', format, ...schema('Peer')]));
    expect(rows.slice(-2)).toEqual(['V4 u8[4] "192.0.2.7"', 'key u8[2] [1, 9]']);
  });

  test.each(['nson', 'bincode', 'oct', 'mbon', 'tbon', 'postcard'])('accounts for every byte of %s', async (name) => {
    const { serialize } = await import('../../dist/index.js');
    const { Report, report } = await import('../support/inspect-schema.mjs');
    const format = name === 'nson' ? undefined : (await import(`../../dist/${name}.js`))[name];
    const bytes = Buffer.from(serialize(report, { type: Report, format }));
    const run = inspect(bytes, ['-f', name, ...schema('Report')]);
    expect(run.stderr).toBe('');
    expect(meanings(run)).toEqual(
      expect.arrayContaining(['celsius i16 2345 → 23.45', 'note option null', 'k u16 300', 'Move u8 9']),
    );
    const [heading, ...lines] = run.stdout.trimEnd().split('\n');
    const shown = lines.slice(0, -1).map((line) => line.slice(heading.indexOf('bytes'), heading.indexOf('field')));
    expect(hex(shown.join(''))).toEqual(bytes);
  });

  test('marks unknown keys, and reports what the type refuses', () => {
    const run = inspect(MAP, schema('Report'));
    expect(meanings(run)).toContain('a (unknown) u8 251');
    expect([run.status, run.stderr]).toEqual([1, expect.stringContaining('"celsius" is missing')]);
  });

  test('is needed where the format has no types', () => {
    expect(inspect('01', ['-f', 'oct'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--schema') });
  });
});

describe('broken input', () => {
  test('points at the bad byte', () => {
    const run = inspect(Buffer.from(MAP).fill(0x99, 16, 17));
    const [bytes, pointer] = run.stdout.trimEnd().split('\n').slice(-2);
    expect(meanings(run).slice(0, 3)).toEqual(MAP_ROWS.slice(0, 3));
    expect(bytes.substr(pointer.indexOf('^^'), 2)).toBe('99');
    expect([run.status, run.stderr]).toEqual([1, expect.stringContaining('at byte 16')]);
  });

  test.each([0, 1])('shows what precedes a cut, in either form (%i)', (from) => {
    const run = inspect(MAP.subarray(from, -3));
    expect([run.status, meanings(run).slice(0, 3)]).toEqual([1, MAP_ROWS.slice(0, 3)]);
    expect(run.stdout).toContain('^^ the input ends');
  });

  test.each([
    ['tbon', Buffer.alloc(200_000, '[')],
    ['mbon', Buffer.alloc(200_000, 'e')],
    ['mbon', hex('616e ffffffff')],
  ])('ends endless %s at a limit', (format, input) => {
    const run = inspect(input, ['--raw', '-f', format]);
    expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(/^nson: .*(maxDepth|at most).*\n$/)]);
  });

  test('streams a huge input out, and ends quietly on a closed pipe', () => {
    const line = `head -c 70000000 /dev/zero | tr '\\0' '\\2' | ${commandLine(['inspect'])} | head -n 2`;
    const run = runProgram('sh', ['-c', line], { env: plain });
    expect([meanings(run), run.stderr]).toEqual([['#1 unit null'], '']);
  });
});

describe('pasted input', () => {
  const pairs = MAP.toString('hex').match(/../g);
  const first = pairs.slice(0, 16).join('').replace(/..../g, '$& ');
  test.each([
    ['upper case with colons', pairs.join(':').toUpperCase()],
    ['0x and commas', pairs.map((pair) => `0x${pair}`).join(', ')],
    ['\\x in quotes', `b"${pairs.map((pair) => `\\x${pair}`).join('')}"`],
    ["Rust's {:?}", `[${[...MAP].join(', ')}]`],
    ["Rust's {:x?}", `[${[...MAP].map((byte) => byte.toString(16)).join(', ')}]`],
    ['a Buffer', `<Buffer ${pairs.join(' ')}>`],
    ['xxd', `00000000: ${first} 2.....a...b1....\n00000010: 0101 0000                                ....\n`],
    ['wrapped lines after a BOM', `\ufeff${pairs.join('').replace(/.{15}/g, '$&\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${pairs.join(' ')}\r\n`, 'utf16le')],
    ['base64 on two lines', MAP.toString('base64').replace(/.{16}/, '$&\n')],
    ['URL-safe base64 without padding', MAP.toString('base64url')],
  ])('takes %s', (_, input) => {
    expect(meanings(inspect(input))).toEqual(MAP_ROWS);
  });

  test.each([
    ['18 0', ['--hex'], 'odd number of digits'],
    ['18 0g', [], '"0g" is not hexadecimal'],
    ['<Buffer 18 01 ... 9 more bytes>', [], 'left some bytes out'],
    ['GA*E', ['--base64'], 'not base64'],
    ['"01"', ['-f', 'tbon'], 'add --hex or --raw'],
    ['[9, 20]', ['-f', 'tbon'], 'add --decimal or --hex'],
  ])('explains %s', (input, args, message) => {
    const run = inspect(input, args);
    expect(run.status).not.toBe(0);
    expect(run.stderr).toContain(message);
  });

  test('lets an option decide', () => {
    expect(meanings(inspect('"01"', ['-f', 'tbon', '--raw']))).toEqual(['#1 string "01"']);
    expect(meanings(inspect('"01"', ['-f', 'tbon', '--hex']))).toEqual(['#1 unit null']);
    expect(meanings(inspect('[9, 20]', ['-f', 'tbon', '--decimal']))).toEqual(['#1 u8 20']);
    expect(meanings(inspect('[9, 20]', ['-f', 'tbon', '--hex']))).toEqual(['#1 u8 32']);
  });
});

test('colours only on a terminal or on request', () => {
  const line = `echo 1801 | ${commandLine(['inspect'])}`;
  expect(inspect(MAP).stdout).not.toContain('\x1b');
  expect(inspect(MAP, [], { FORCE_COLOR: '1' }).stdout).toContain('\x1b[');
  expect(onTerminal(line, { env: plain }).stdout).toContain('\x1b[');
  for (const env of [{ NO_COLOR: '1' }, { FORCE_COLOR: '0' }])
    expect(onTerminal(line, { env: { ...plain, ...env } }).stdout).toMatch(/^offset +bytes/);
});
