import { Duplex, PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { array, string, struct, u8 } from 'nson';
import { DecoderStream, decodeItems, decodeStream, EncoderStream, encodeItems, encodeStream } from 'nson/stream';
import { describe, expect, test, vi } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { collect, join, outcome, repeat, settle, split, watched } from '../support/streams.js';

const Note = struct({ level: u8, text: string });
const notes = Array.from({ length: 20 }, (_, level) => ({ level, text: 'x'.repeat(level) }));

describe.each(formats)('$name', ({ options, encode }) => {
  const messages = notes.map((note) => encode(Note, note));
  const bytes = join(messages);

  const sources = {
    'an array': (items) => items,
    'a sync iterator': (items) => items.values(),
    'an async iterable': watched,
    'a Node stream': (items) => Readable.from(items),
    'a web stream': (items) => ReadableStream.from(items),
    'a web stream that cannot be iterated': (items) => ({ getReader: () => ReadableStream.from(items).getReader() }),
  };

  test.each(Object.entries(sources))('takes %s', async (_, from) => {
    const whole = encode(array(Note), notes);
    expect(await collect(encodeStream(Note, from(notes), options))).toEqual(messages);
    expect(await collect(decodeStream(Note, from([...split(bytes, 5)]), options))).toEqual(notes);
    expect(join(await collect(encodeItems(Note, from(notes), options)))).toEqual(whole);
    expect(await collect(decodeItems(Note, from([...split(whole, 5)]), options))).toEqual(notes);
  });

  test('takes one buffer, and chunks of any binary kind', async () => {
    const mixed = [bytes.slice(0, 3).buffer, new DataView(bytes.buffer, 3, 4), Buffer.from(bytes.subarray(7))];
    for (const input of [bytes, bytes.buffer, mixed]) {
      expect(await collect(decodeStream(Note, input, options))).toEqual(notes);
    }
  });

  test('works in a pipeline, as functions and as web streams', async () => {
    const asFunctions = [(from) => encodeStream(Note, from, options), (from) => decodeStream(Note, from, options)];
    const asStreams = [new EncoderStream(Note, options), new DecoderStream(Note, options)];
    for (const [encoder, decoder] of [asFunctions, asStreams]) {
      expect(await pipeline(Readable.from(notes), encoder, new PassThrough(), decoder, collect)).toEqual(notes);
    }
    const decoder = Duplex.fromWeb(new DecoderStream(Note, options), { objectMode: true });
    expect(await pipeline(Readable.from(split(bytes, 9)), decoder, collect)).toEqual(notes);
  });

  test('a pipeline fails with the error, and closes its source', async () => {
    const source = Readable.from(repeat(messages[19]));
    const decoder = (from) => decodeStream(Note, from, { ...options, maxBytes: 8 });
    await expect(pipeline(source, decoder, collect)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    expect(source.destroyed).toBe(true);
  });

  test.each([1, 7, 100_000])('every chunk but the last has the chunkSize %i', async (chunkSize) => {
    const chunked = { ...options, chunkSize };
    const web = ReadableStream.from(notes).pipeThrough(new EncoderStream(Note, chunked));
    expect(await collect(web)).toEqual([...split(bytes, chunkSize)]);
    expect(await collect(encodeStream(Note, notes, chunked))).toEqual([...split(bytes, chunkSize)]);
    expect(await collect(encodeItems(Note, notes, chunked))).toEqual([...split(encode(array(Note), notes), chunkSize)]);
  });

  test.each([undefined, 1000])('the values before a bad one go out, with chunkSize %s', async (chunkSize) => {
    const source = watched([...notes, { level: 256, text: '' }, ...notes]);
    const { values, error } = await outcome(encodeStream(Note, source, { ...options, chunkSize }));
    expect(join(values)).toEqual(bytes);
    expect(error).toMatchObject({ name: 'NsonError', path: 'level' });
    expect(source.closed).toBe(true);
  });

  const directions = [
    { name: 'encoding', iterate: encodeStream, Stream: EncoderStream, input: notes[3], output: messages[3] },
    { name: 'decoding', iterate: decodeStream, Stream: DecoderStream, input: messages[3], output: notes[3] },
  ];

  describe.each(directions)('$name', ({ iterate, Stream, input, output }) => {
    test('takes only what is asked for, and closes the source on leaving', async () => {
      const source = watched(repeat(input));
      const iterator = iterate(Note, source, options);
      for (let taken = 0; taken < 3; taken++) {
        await settle();
        expect(source.taken).toBe(taken);
        await iterator.next();
      }
      await iterator.return();
      expect(source.closed).toBe(true);
      expect(await iterator.next()).toEqual({ done: true, value: undefined });
    });

    test('a web stream passes back-pressure and cancellation on', async () => {
      const [pull, cancel] = [vi.fn((controller) => controller.enqueue(input)), vi.fn()];
      const reader = new ReadableStream({ pull, cancel }).pipeThrough(new Stream(Note, options)).getReader();
      expect((await reader.read()).value).toEqual(output);
      await settle();
      expect(pull.mock.calls.length).toBeLessThan(6);
      await reader.cancel('enough');
      await vi.waitFor(() => expect(cancel).toHaveBeenCalledWith('enough'));
    });

    test('cancellation reaches a web source that is silent', async () => {
      const cancel = vi.fn();
      const reader = new ReadableStream({ cancel }).pipeThrough(new Stream(Note, options)).getReader();
      const read = reader.read();
      await settle();
      await reader.cancel('enough');
      expect((await read).done).toBe(true);
      await vi.waitFor(() => expect(cancel).toHaveBeenCalledWith('enough'));
    });

    test("the source's own error arrives as it is, after the values before it", async () => {
      const broken = new Error('the disk is gone');
      async function* source() {
        yield* [input, input];
        throw broken;
      }
      const { values, error } = await outcome(iterate(Note, source(), options));
      expect(values).toEqual([output, output]);
      expect(error).toBe(broken);
      const web = await outcome(ReadableStream.from(source()).pipeThrough(new Stream(Note, options)));
      expect(web.values).toEqual([output, output]);
      expect(web.error).toBe(broken);
    });
  });

  test.each([1, 50, 10_000])('calls of next() that overlap are answered in order, in chunks of %i', async (size) => {
    const iterator = decodeStream(Note, watched(split(bytes.subarray(0, -1), size)), options);
    const first = await iterator.next();
    const rest = await Promise.allSettled(notes.map(() => iterator.next()));
    expect([first.value, ...rest.slice(0, 18).map(({ value }) => value.value)]).toEqual(notes.slice(0, 19));
    expect(rest.slice(18)).toMatchObject([{ reason: { code: 'TRUNCATED' } }, { value: { done: true } }]);
  });

  test('nothing follows return(), though the chunk holds more', async () => {
    const iterator = decodeStream(Note, [bytes], options);
    await iterator.next();
    expect((await Promise.all([iterator.return(), iterator.next()])).map(({ done }) => done)).toEqual([true, true]);
  });
});

test.each([0, -1, 1.5, Number.NaN, '8'])('refuses the chunkSize %j at the call', (chunkSize) => {
  expect(failure(() => encodeStream(Note, notes, { chunkSize })).message).toContain('chunkSize');
});

test.each([undefined, null, 5, 'text', {}])('refuses the source %j at the call', (source) => {
  for (const call of [encodeStream, encodeItems, decodeStream, decodeItems]) {
    expect(failure(() => call(Note, source)).message).toContain('an iterable or a stream');
  }
});

test('refuses a skip that is no function at the call', () => {
  expect(failure(() => decodeStream(Note, [], { skip: 3 })).message).toContain('skip');
});

test('refuses a chunk of text', async () => {
  expect((await outcome(decodeStream(Note, ['text']))).error).toMatchObject({ name: 'NsonError' });
});

describe.each([
  ['decodeStream', (source) => decodeStream(u8, source)],
  ['decodeItems', (source) => decodeItems(u8, source)],
  ['encodeStream', (source) => encodeStream(u8, source)],
  ['encodeItems in chunks', (source) => encodeItems(u8, source, { chunkSize: 4 })],
])('%s, ended before its first value', (_, open) => {
  test('destroys a Node stream', async () => {
    const source = new PassThrough();
    expect(await open(source).return()).toEqual({ value: undefined, done: true });
    expect(source.destroyed).toBe(true);
  });

  test('cancels a web stream', async () => {
    const cancel = vi.fn();
    await expect(open(new ReadableStream({ cancel })).throw(new Error('stop'))).rejects.toThrow('stop');
    expect(cancel).toHaveBeenCalledOnce();
  });

  test.each([Symbol.iterator, Symbol.asyncIterator])('closes an iterator once, and takes nothing', async (key) => {
    const iterator = { next: vi.fn(), return: vi.fn(() => ({ done: true })) };
    const output = open({ [key]: () => iterator });
    await output.return();
    await output.return();
    expect((await output.next()).done).toBe(true);
    expect(iterator.return).toHaveBeenCalledOnce();
    expect(iterator.next).not.toHaveBeenCalled();
  });
});
