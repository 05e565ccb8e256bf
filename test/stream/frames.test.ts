import { array, codec, convert, type NsonError, serialize, string, struct, u8, u16, unit } from 'nson';
import { postcard, postcardCobs } from 'nson/postcard';
import { DecoderStream, decodeItems, decodeStream, encodeItems, encodeStream } from 'nson/stream';
import { describe, expect, test } from 'vitest';
import { inProjectEngine } from '../support/engines.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { outcome, split } from '../support/streams.js';

const format = postcardCobs;
const Sample = struct({ id: u16, label: string });
const sample = (id: number) => ({ id, label: 'battery' });
/** 11 bytes for an id below 128. */
const frame = (id: number) => [...serialize(sample(id), { type: Sample, format })];
const noise = (count: number) => new Array(count).fill(0x55);

/** The ids and the errors, in the order in which they came. */
async function listen(chunks, options = {}) {
  const events = [];
  const onBadFrame = ({ code, offset }: NsonError) => events.push(`${code} at ${offset}`);
  for await (const { id } of decodeStream(Sample, chunks, { format, onBadFrame, ...options })) events.push(id);
  return events;
}

inProjectEngine(() => {
  describe('a stream of frames', () => {
    test.each([
      ['sound frames', [frame(0), frame(1), frame(300)], [0, 1, 300]],
      ['a start in the middle of a frame', [frame(1).slice(4), frame(2)], ['MALFORMED at 0', 2]],
      ['lost bytes', [frame(1), frame(2).slice(0, 4), frame(2).slice(6), frame(3)], [1, 'MALFORMED at 11', 3]],
      ['a lost zero', [frame(1).slice(0, -1), frame(2), frame(3)], ['TRAILING_BYTES at 10', 3]],
      ['runs of zeros', [[0, 0], frame(1), [0, 0, 0], frame(2), [0]], [1, 2]],
      ['a frame of another type', [frame(1), [2, 5, 0], frame(2)], [1, 'MALFORMED at 13', 2]],
      ['a frame that is too large', [frame(1), noise(100), [0], frame(2)], [1, 'LIMIT_EXCEEDED at 11', 2]],
      ['a frame that is one byte too large', [noise(32), [0], frame(2)], ['LIMIT_EXCEEDED at 0', 2]],
      ['noise until the end', [frame(1), noise(100)], [1, 'LIMIT_EXCEEDED at 11']],
      ['an end inside a frame', [frame(1), frame(2).slice(0, 5)], [1, 'TRUNCATED at 16']],
    ])('goes through %s, however it is split', async (_, parts, expected) => {
      const bytes = Uint8Array.from(parts.flat());
      const halves = Array.from(bytes, (_, at) => [bytes.subarray(0, at), bytes.subarray(at)]);
      for (const chunks of [...halves, split(bytes, 1)])
        expect(await listen(chunks, { maxBytes: 32 })).toEqual(expected);
    });

    test('takes a frame of exactly maxBytes', async () => {
      expect(await listen(split(Uint8Array.from(frame(1)), 1), { maxBytes: 11 })).toEqual([1]);
    });

    test('counts offsets from its beginning, long after that has left the window', async () => {
      const bytes = Uint8Array.from([...new Array(9000).fill(frame(1)).flat(), 2, 5, 0]);
      expect((await listen(split(bytes, 700))).slice(8999)).toEqual([1, 'MALFORMED at 99002']);
    });

    test('holds no more than maxBytes while a zero is missing', async () => {
      const chunk = new Uint8Array(65_536).fill(0x55);
      const before = process.memoryUsage().arrayBuffers;
      let held = 0;
      function* line() {
        for (let count = 0; count < 1024; count++) yield chunk;
        held = process.memoryUsage().arrayBuffers - before;
        yield Uint8Array.of(0, ...frame(1));
      }
      expect(await listen(line(), { maxBytes: 1000 })).toEqual(['LIMIT_EXCEEDED at 0', 1]);
      expect(held).toBeLessThan(8e6);
    });

    test('asks skip about each frame', async () => {
      const asked = [];
      const skip = (frame) => asked.push(frame) === 1;
      expect(await listen([Uint8Array.of(0, ...frame(1), 0, ...frame(2))], { skip })).toEqual([2]);
      expect(asked).toEqual([
        { index: 0, offset: 1, size: 11 },
        { index: 1, offset: 13, size: 11 },
      ]);
    });

    const damaged = Uint8Array.of(...frame(1), 9, 9, 0, ...frame(2));

    test('ends at a bad frame without onBadFrame', async () => {
      const { values, error } = await outcome(decodeStream(Sample, damaged, { format }));
      expect([values, error]).toMatchObject([[sample(1)], { code: 'MALFORMED', offset: 11 }]);
    });

    test('ends with what onBadFrame throws', async () => {
      const thrown = new Error('enough');
      const onBadFrame = () => {
        throw thrown;
      };
      const { values, error } = await outcome(decodeStream(Sample, damaged, { format, onBadFrame }));
      expect(values).toEqual([sample(1)]);
      expect(error).toBe(thrown);
    });

    test('reports a frame that a converter refuses', async () => {
      const even = convert(u8, {
        to: (value: number) => value,
        from(value) {
          if (value % 2) throw new Error('odd');
          return value;
        },
      });
      const errors = [];
      const chunks = encodeStream(even, [2, 3, 4], { format });
      const { values } = await outcome(
        decodeStream(even, chunks, { format, onBadFrame: (error) => errors.push(error) }),
      );
      expect([values, errors]).toMatchObject([[2, 4], [{ code: 'INVALID_VALUE', offset: 4 }]]);
    });

    test('goes on in a DecoderStream too', async () => {
      const errors = [];
      const decoder = new DecoderStream(Sample, { format, onBadFrame: ({ code }) => errors.push(code) });
      const { values } = await outcome(new Blob([damaged]).stream().pipeThrough(decoder));
      expect([values, errors]).toEqual([[sample(1), sample(2)], ['MALFORMED']]);
    });

    test('carries a type that takes no bytes', async () => {
      const { values } = await outcome(decodeStream(unit, encodeStream(unit, [null, null], { format }), { format }));
      expect(values).toEqual([null, null]);
    });

    test('cannot carry an array item by item', async () => {
      const bytes = codec(array(u8), { format }).encode([1]);
      expect((await outcome(encodeItems(u8, [1], { format }))).error).toMatchObject({ code: 'INVALID_VALUE' });
      expect(failure(() => decodeItems(u8, bytes, { format })).message).toMatch(/use encodeStream and decodeStream/);
    });
  });

  describe('onBadFrame', () => {
    test.each(formats)('is refused in $name, which has no frames', ({ options }) => {
      for (const decode of [decodeStream, decodeItems]) {
        const { message } = failure(() => decode(u8, [], { ...options, onBadFrame() {} }));
        expect(message).toMatch(/drop onBadFrame, or use a format with frames/);
      }
    });

    test.each([postcard, postcardCobs])('must be a function in $name', (format) => {
      expect(failure(() => decodeStream(u8, [], { format, onBadFrame: true })).message).toMatch(
        /a function as onBadFrame/,
      );
    });
  });
});
