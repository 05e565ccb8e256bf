import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { testOctAgreement, writable, write } from './agreement.js';
import { type OctFacts, saveOctFacts } from './fixture.js';

function rust<T>(command: string, input?: unknown): T {
  const options = { cwd: new URL('..', import.meta.url), input: JSON.stringify(input), encoding: 'utf8' } as const;
  return JSON.parse(execFileSync('cargo', ['run', '--quiet', '--bin', 'oct', '--', command], options));
}

const facts = rust<OctFacts>('write');
saveOctFacts(facts);
testOctAgreement(facts);

test('Rust reads our bytes as its own values', () => {
  const names = writable(facts);
  const verdicts = rust('read', Object.fromEntries(names.map((name) => [name, write(name)])));
  expect(verdicts).toEqual(Object.fromEntries(names.map((name) => [name, 'equal'])));
});

test('Rust notices a wrong value', () => {
  expect(rust('read', { u8: write('i8') })).toEqual({ u8: 'expected [0, 1, 255], found [128, 1, 127]' });
});
