import { binary, convert, struct, u8 } from 'nson';
import { DecoderStream, decodeStream, EncoderStream } from 'nson/stream';
import { describe, expect, test, vi } from 'vitest';
import { formats } from '../support/formats.js';
import { collect, join, outcome, settle } from '../support/streams.js';

describe.each(formats)('$name', ({ options, encode }) => {
  const chunkOf = (byte, count) => join(Array(count).fill(encode(binary, new Uint8Array(1000).fill(byte))));
  const lastBytes = (values) => values.map((value) => value.at(-1)).join('');

  test.each([1, 600])('a chunk of %i values may be reused once it is written', async (count) => {
    const { readable, writable } = new DecoderStream(binary, options);
    const [values, writer, chunk] = [collect(readable), writable.getWriter(), chunkOf(1, count)];
    for (const next of [2, 3]) {
      await writer.write(chunk);
      chunk.set(chunkOf(next, count));
    }
    await writer.close();
    expect(lastBytes(await values)).toBe('1'.repeat(count) + '2'.repeat(count));
  });

  test('a source may refill a large chunk while its values are read', async () => {
    const chunk = chunkOf(1, 600);
    const values = decodeStream(binary, ReadableStream.from([chunk]), options);
    await values.next();
    chunk.set(chunkOf(2, 600));
    expect(lastBytes(await collect(values))).toBe('1'.repeat(599));
  });

  test.each([undefined, 1, 100])('a value may change once it is written, with chunkSize %s', async (chunkSize) => {
    const type = struct({ level: u8 });
    const { readable, writable } = new EncoderStream(type, { ...options, chunkSize });
    const [chunks, writer] = [collect(readable), writable.getWriter()];
    for (const value = { level: 0 }; value.level < 3; value.level++) await writer.write(value);
    await writer.close();
    expect(join(await chunks)).toEqual(join([0, 1, 2].map((level) => encode(type, { level }))));
  });

  test('a value that fails is read once', async () => {
    const from = vi.fn(() => {
      throw new Error('no');
    });
    const { error } = await outcome(decodeStream(convert(u8, { to: Number, from }), [encode(u8, 1)], options));
    expect(error.cause.message).toBe('no');
    expect(from).toHaveBeenCalledOnce();
  });
});

describe.each([
  ['EncoderStream', () => new EncoderStream(u8, { chunkSize: 1 }), 7],
  ['DecoderStream', () => new DecoderStream(u8), Uint8Array.of(0x18, 7, 0x18, 7)],
])('%s with no read pending', (_, open, twoOutputs) => {
  describe.each([
    ['abort', { status: 'rejected', reason: 'stop' }],
    ['close', { status: 'fulfilled' }],
  ])('after %s()', (end, settled) => {
    test.each([false, true])(
      'ends once its output is read (any output: %s)',
      async (hasOutput) => {
        const { readable, writable } = open();
        const [reader, writer] = [readable.getReader(), writable.getWriter()];
        const closed = Promise.allSettled([reader.closed]);
        if (hasOutput) await Promise.all([writer.write(twoOutputs), reader.read()]);
        await writer[end]('stop');
        await settle();
        if (hasOutput) expect((await reader.read()).done).toBe(false);
        expect(await closed).toMatchObject([settled]);
      },
      5000,
    );
  });
});
