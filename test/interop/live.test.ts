import { execFileSync } from 'node:child_process';
import { Id } from 'nson';
import { describe, expect, test, vi } from 'vitest';
import { testAgreement, write } from './agreement.js';
import { type DebugTexts, testDebugText } from './debug-text.js';
import { type IdFacts, saveFixture, type Written } from './fixtures.js';
import { testPostcardReading } from './postcard-reading.js';
import { testTbonReading } from './tbon-reading.js';

function rust<T>(command: string[], input?: unknown): T {
  const options = {
    cwd: new URL('.', import.meta.url),
    input: JSON.stringify(input),
    encoding: 'utf8',
    maxBuffer: 2 ** 27,
  } as const;
  return JSON.parse(execFileSync('cargo', ['run', '--quiet', '--', ...command], options));
}

const rustReads = (format: string, messages: Record<string, string>) =>
  rust<Record<string, Record<string, string>>>(['read'], { [format]: messages })[format];

const written = rust<Record<string, Written>>(['write']);
for (const [format, fixture] of Object.entries(written)) saveFixture(format, fixture);
saveFixture('ids', rust(['ids']));

const debugTexts = rust<DebugTexts>(['debug-text']);
saveFixture('debug-text', debugTexts);

testAgreement(written);
testDebugText(debugTexts);
testTbonReading(rustReads);
testPostcardReading(rust);

describe('Rust reads our bytes', () => {
  test.each(Object.keys(written))('as its own values: %s', (format) => {
    const names = Object.keys(written[format]).filter((name) => typeof written[format][name] === 'string');
    const messages = Object.fromEntries(names.map((name) => [name, write(format, name)]));
    expect(rustReads(format, messages)).toEqual(Object.fromEntries(names.map((name) => [name, 'equal'])));
  });

  test('and notices a wrong value', () => {
    expect(rustReads('nson', { class: write('nson', 'class made by create') })).toEqual({
      class: 'expected Position { x: 3, y: -4 }, found Position { x: 5, y: 6 }',
    });
  });

  test('and notices a value that it should have refused', () => {
    const name = 'denyUnknownFields refuses another key';
    expect(rustReads('nson', { [name]: write('nson', 'denyUnknownFields') })[name]).toMatch(/^expected a refusal/);
  });
});

describe('a generated Id', () => {
  test.each([
    ['here', () => Id.generate().toHex()],
    ['by Rust', () => rust<IdFacts>(['new-id']).hex],
  ])('made %s gives both sides the time of its making', (_, generate) => {
    const before = Date.now();
    const text = generate();
    const after = Date.now();
    const { timestamp } = rust<IdFacts>(['describe-id', text]);
    expect(timestamp).toBeGreaterThanOrEqual(before);
    expect(timestamp).toBeLessThanOrEqual(after);
    expect(Id.fromHex(text).timestamp).toBe(timestamp);
  });
});

test('the example gets its answer from the Rust thermostat', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('../../examples/rust-exchange.js');
  expect(log.mock.calls).toEqual([
    ['Answers our request:', true],
    ['Mean temperature:', 19.4],
    ['Action:', { tag: 'Heat', value: 40 }],
  ]);
  log.mockRestore();
});

test('the example goes on after the bad frames of the Rust device', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('../../examples/serial-line.js');
  expect(log.mock.calls.flat()).toEqual([
    'Bad frame: MALFORMED at byte 0',
    '#1 battery: 3290 mV',
    '#2 battery: 3280 mV',
    'Bad frame: MALFORMED at byte 33',
    '#4 battery: 3260 mV',
  ]);
  log.mockRestore();
});
