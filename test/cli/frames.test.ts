import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unhex } from '../support/bytes.js';
import { nson } from '../support/command.js';

const schema = ['--schema', 'test/support/inspect-schema.mjs#Report'];
const run = (args, input) =>
  nson([...args, ...schema], { input, cwd: join(import.meta.dirname, '../..'), env: { FORCE_COLOR: '0' } });
const inspect = (text) => run(['inspect', '--format', 'postcard-cobs', '--hex'], text);
const lines = ({ stdout }) =>
  stdout
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.replace(/ +/g, ' '));

const json = '{"celsius":23.45,"note":null,"counts":{},"path":[],"commands":[{"Move":9}]}\n';
const plain = 'd224000000010109';
const frame = '03d22401010401010900';

test('converts between JSON, postcard and its frames', () => {
  const { bytes } = run(['from-json', '--format', 'postcard-cobs'], json + json);
  expect([...bytes]).toEqual([...unhex(frame + frame)]);
  expect(run(['to-json', '--format', 'postcardCobs'], bytes).stdout).toBe(json + json);
  const converted = run(['convert', '--from', 'postcard-cobs', '--to', 'postcard'], bytes).bytes;
  expect([...converted]).toEqual([...unhex(plain + plain)]);
});

test('inspect shows a frame unpacked, at the offsets of the input', () => {
  expect(lines(inspect(`0000${frame}`)).slice(1)).toEqual([
    '0 00 00 padding',
    '2 03 frame 10 bytes, shown unpacked',
    '3 #1 struct',
    '3 d2 24 celsius i16 2345 → 23.45',
    '5 00 note option null',
    '6 00 counts map 0 items',
    '7 00 path array 0 items',
    '8 01 commands array 1 item',
    '9 01 [0] variant Move',
    '10 09 Move u8 9',
    '11 00 end',
    '12 bytes of postcard-cobs, 1 value, read from hex',
  ]);
});

test.each([
  ['a bad value', '03d22401010401070900', /found 7.*at byte 17/],
  ['a bad block', '03d22401010901010900', /runs past the end.*at byte 15/],
  ['a surplus', '03d2240101050101090900', /follow the value in its frame.*at byte 19/],
  ['no end', '03d224', /ends inside a frame.*at byte 13/],
])('inspect points at %s in the second frame', (_, bad, message) => {
  expect(inspect(frame + bad)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

// It begins inside a frame, loses a byte of the third, and ends inside the last.
const capture = `${frame.slice(6)}${frame}03d224010104010100${frame}03d2`;

test('inspect lists the frames after a bad one, and fails with the first fault', () => {
  const result = inspect(capture);
  const shown = lines(result);
  expect(shown.filter((line) => line.includes('bad frame'))).toHaveLength(3);
  expect(shown.filter((line) => line.endsWith('Move u8 9'))).toEqual(['15 09 Move u8 9', '34 09 Move u8 9']);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/at byte [0-6]\)/) });
});

test.each([
  ['to-json', [], Buffer.from(json + json)],
  ['convert', ['--to', 'postcard'], unhex(plain + plain)],
])('%s goes on after bad frames when told to', (command, more, expected) => {
  const args = [command, '--format', 'postcard-cobs', ...more];
  expect(run(args, unhex(capture))).toMatchObject({ status: 1, stderr: expect.stringContaining('--skip-bad-frames') });
  const { status, bytes, stderr } = run([...args, '--skip-bad-frames'], unhex(capture));
  expect([status, ...bytes]).toEqual([0, ...expected]);
  expect(stderr.match(/(?<=skipped postcard-cobs value )\d/g)).toEqual(['1', '3', '5']);
});

test('--skip-bad-frames needs a format with frames', () => {
  expect(run(['to-json', '--format', 'postcard', '--skip-bad-frames'], unhex(plain)).status).toBe(2);
});
