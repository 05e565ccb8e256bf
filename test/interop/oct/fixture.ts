import { loadFixture, saveFixture } from '../fixtures.js';

/** What `oct write` prints. Bytes are in hex. */
export interface OctFacts {
  cases: Record<string, { bytes?: string; refused?: string; maxSize?: number }>;
  messages: Record<string, { bytes: string; outcome: string }>;
}

function withBytes(facts: OctFacts, change: (bytes: string) => string): OctFacts {
  return JSON.parse(JSON.stringify(facts), (key, value) => (key === 'bytes' ? change(value) : value));
}

// A long run of one byte is kept as `(61*65535)`.
const fold = (bytes: string) => bytes.replace(/(..)\1{99,}/g, (run, byte) => `(${byte}*${run.length / 2})`);
const unfold = (bytes: string) => bytes.replace(/\((..)\*(\d+)\)/g, (_, byte, count) => byte.repeat(Number(count)));

export const saveOctFacts = (facts: OctFacts) => saveFixture('oct', withBytes(facts, fold));

export const loadOctFacts = () => withBytes(loadFixture<OctFacts>('oct'), unfold);
