import { array, binary, convert, option, string, struct, u8 } from 'nson';
import { decodeItems, decodeStream } from 'nson/stream';
import { describe, expect, test, vi } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { collect, join, outcome, split } from '../support/streams.js';

const sizesFirst = formats.filter(({ name }) => name === 'NSON' || name === 'mbon');

describe.each(formats)('skip in $name', (format) => {
  const { options, encode } = format;
  const texts = ['a', 'bb', 'c'.repeat(300), '', 'e'];
  const messages = texts.map((text) => encode(string, text));
  const bytes = join(messages);

  test.each([1, 1000])(
    'is asked once for each value, and decodes none that it chose, in chunks of %i',
    async (size) => {
      for (const [read, input] of [
        [decodeStream, bytes],
        [decodeItems, encode(array(string), texts)],
      ]) {
        const from = vi.fn((text) => text);
        const skip = vi.fn(({ index }) => index % 2 === 0);
        const Text = convert(string, { to: (text) => text, from });
        expect(await collect(read(Text, split(input, size), { ...options, skip }))).toEqual(['bb', '']);
        expect(from).toHaveBeenCalledTimes(2);
        const asked = skip.mock.calls.map(([{ index, offset, size }]) => [index, input.slice(offset, offset + size)]);
        expect(asked).toEqual([...messages.entries()]);
      }
    },
  );

  test('a cut inside a skipped value is TRUNCATED', async () => {
    const read = decodeStream(string, split(bytes.subarray(0, 100), 7), { ...options, skip: ({ size }) => size > 99 });
    expect(await outcome(read)).toMatchObject({ values: ['a', 'bb'], error: { code: 'TRUNCATED', offset: 100 } });
  });

  test('only a size that comes first lets a skipped value exceed maxBytes', async () => {
    const limited = { ...options, maxBytes: 50, skip: ({ size }) => size > 50 };
    const { values, error } = await outcome(decodeStream(string, split(bytes, 7), limited));
    if (sizesFirst.includes(format)) expect([values, error]).toEqual([['a', 'bb', '', 'e'], undefined]);
    else expect([values, error.code]).toEqual([['a', 'bb'], 'LIMIT_EXCEEDED']);
  });
});

describe.each(sizesFirst)('large unknown fields in $name', ({ options, encode, decode }) => {
  const blob = new Uint8Array(1_100_000);
  const Inner = struct({ before: u8, blob: binary, text: string });
  const Full = struct({ first: string, blob: binary, inner: Inner, more: binary, last: string });
  const Known = struct({ first: string, inner: option(struct({ before: u8, text: string })), last: string });
  const full = { first: 'one', blob, inner: { before: 7, blob, text: 'two' }, more: blob, last: 'three' };
  const known = { first: 'one', inner: { before: 7, text: 'two' }, last: 'three' };
  const message = encode(Full, full);

  test.each([[[65_536]], [[1, 2, 3, 9973]], [[1e8]]])('are dropped, nested too, in chunks of %j', async (sizes) => {
    expect(await collect(decodeStream(Known, split(join([message, message]), ...sizes), options))).toEqual([
      known,
      known,
    ]);
    for (const last of ['three', 'longer']) {
      const items = encode(array(Full), [full, { ...full, last }]);
      expect(await collect(decodeItems(Known, split(items, ...sizes), options))).toEqual([known, { ...known, last }]);
    }
  });

  test('are kept when they are known', async () => {
    const [read] = await collect(decodeStream(Full, split(message, 9973), options));
    expect(Buffer.compare(encode(Full, read), message)).toBe(0);
  });

  test.each(['one', 'two', 'three'])('leave the path and offset of an error in %j right', async (text) => {
    const bad = Buffer.from(message);
    bad[bad.indexOf(text)] = 0xff;
    const { code, path, offset } = failure(() => decode(Known, bad));
    const { values, error } = await outcome(decodeStream(Known, split(join([message, bad]), 9973), options));
    expect(values).toEqual([known]);
    expect(error).toMatchObject({ code, path, offset: message.length + offset });
  });

  test.each([500_000, 1_500_000, message.length - 1])('a cut at %i is TRUNCATED', async (cut) => {
    const { error } = await outcome(decodeStream(Known, split(message.subarray(0, cut), 9973), options));
    expect(error).toMatchObject({ code: 'TRUNCATED', offset: cut });
  });

  test('count towards maxBytes', async () => {
    const { error } = await outcome(decodeStream(Known, [message], { ...options, maxBytes: message.length - 1 }));
    expect(error.code).toBe('LIMIT_EXCEEDED');
  });
});
