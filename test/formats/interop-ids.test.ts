import { Id, TimeStamp } from 'nson';
import { expect, test } from 'vitest';
import { type IdFacts, loadFixture } from '../interop/fixtures.js';
import { failure } from '../support/failure.js';

const { ids, parsed, timeStamps } = loadFixture<{
  ids: IdFacts[];
  parsed: { text: string; hex: string | null }[];
  timeStamps: { value: string; debug: string }[];
}>('ids');

test.each(ids)('Id $hex has the bytes, time and text that the crate gives it', (facts) => {
  for (const id of [Id.fromHex(facts.hex), Id.fromBytes(Uint8Array.from(facts.bytes))]) {
    expect({ hex: id.toHex(), bytes: [...id.toBytes()], timestamp: id.timestamp, debug: String(id) }).toEqual(facts);
  }
});

test.each(parsed.filter(({ hex }) => hex !== null))('Id.fromHex takes $text, as the crate does', ({ text, hex }) => {
  expect(Id.fromHex(text).toHex()).toBe(hex);
});

test.each(parsed.filter(({ hex }) => hex === null))('Id.fromHex refuses $text, as the crate does', ({ text }) => {
  expect(failure(() => Id.fromHex(text)).code).toBe('INVALID_VALUE');
});

test.each(timeStamps)('TimeStamp $value has the text that the crate gives it', ({ value, debug }) => {
  expect(String(new TimeStamp(BigInt(value)))).toBe(debug);
});
