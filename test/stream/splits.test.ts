import fc from 'fast-check';
import { array, binary, convert, dynamic, option, string, struct, tuple, u8, u32, unit, variant } from 'nson';
import { DecoderStream, decodeItems, decodeStream, encodeItems, encodeStream } from 'nson/stream';
import { describe, expect, test, vi } from 'vitest';
import { Reader } from '../../src/wire/reader.js';
import { formats } from '../support/formats.js';
import { byteDamage } from '../support/random-damage.js';
import { layoutsWithValues } from '../support/random-layouts.js';
import { snapshot } from '../support/snapshot.js';
import { chunkSizes, collect, join, outcome, split, watched } from '../support/streams.js';

const Order = struct({ id: u32, note: option(string), lines: array(tuple(string, u8)) });
const orders = [
  { id: 1, note: 'a "quoted" \\ ] }', lines: [] },
  { id: 70_000, note: 'é', lines: [['tea', 2]] },
  {
    id: 3,
    note: '',
    lines: [
      ['a', 1],
      ['bcd', 255],
    ],
  },
];

describe.each(formats)('$name', (format) => {
  const { options, encode, decode } = format;
  const messages = orders.map((order) => encode(Order, order));
  const bytes = join(messages);
  const ends = messages.map((_, index) => join(messages.slice(0, index + 1)).length);
  const drawn = layoutsWithValues(format);
  const readers = [decodeStream, decodeItems];

  test('any split of any layout gives the values of a whole decode', async () => {
    const property = fc.asyncProperty(drawn, chunkSizes, async ({ layout: { type }, value }, sizes) => {
      const one = encode(type, value);
      const values = [value, value, value];
      const expected = snapshot(values.map(() => decode(type, one)));
      const whole = encode(array(type), values);
      expect(join(await collect(encodeItems(type, values.values(), options)))).toEqual(whole);
      expect(snapshot(await collect(decodeItems(type, split(whole, ...sizes), options)))).toEqual(expected);
      if (one.length === 0) return;
      const sequence = join([one, one, one]);
      expect(join(await collect(encodeStream(type, values, options)))).toEqual(sequence);
      expect(snapshot(await collect(decodeStream(type, split(sequence, ...sizes), options)))).toEqual(expected);
    });
    await fc.assert(property, { numRuns: 100 });
  });

  test('any split of damaged input gives the same values, code and offset', async () => {
    const read = async (source) => {
      const { values, error } = await outcome(source);
      if (error) expect(error.name).toBe('NsonError');
      return { values: snapshot(values), code: error?.code, offset: error?.offset };
    };
    const property = fc.asyncProperty(drawn, byteDamage, chunkSizes, async ({ layout, value }, damage, sizes) => {
      const { type } = layout;
      const inputs = [join([encode(type, value), encode(type, value)]), encode(array(type), [value, value])];
      for (const [index, reader] of readers.entries()) {
        const input = damage(inputs[index]);
        const expected = await read(reader(type, [input], options));
        expect(await read(reader(type, split(input, ...sizes), options))).toEqual(expected);
      }
    });
    await fc.assert(property, { numRuns: 100 });
  });

  test.each([1, 7, 1000])('every cut is TRUNCATED after the whole values, in chunks of %i', async (size) => {
    for (let cut = 0; cut <= bytes.length; cut++) {
      const chunks = [...split(bytes.subarray(0, cut), size)];
      const web = ReadableStream.from(chunks).pipeThrough(new DecoderStream(Order, options));
      for (const source of [decodeStream(Order, chunks, options), web]) {
        const { values, error } = await outcome(source);
        expect(values).toEqual(orders.filter((_, index) => ends[index] <= cut));
        if (cut === 0 || ends.includes(cut)) expect(error).toBeUndefined();
        else expect(error).toMatchObject({ code: 'TRUNCATED', offset: cut });
      }
    }
  });

  test('every cut of an array is TRUNCATED after the whole items', async () => {
    const whole = encode(array(Order), orders);
    const itemEnds = messages.map((item) => Buffer.from(whole).indexOf(item) + item.length);
    for (let cut = 0; cut < whole.length; cut++) {
      const { values, error } = await outcome(decodeItems(Order, split(whole.subarray(0, cut), 3), options));
      expect(values).toEqual(orders.filter((_, index) => itemEnds[index] <= cut));
      expect(error).toMatchObject({ code: 'TRUNCATED', offset: cut });
    }
  });

  test('a value is delivered as soon as its last byte arrives', async () => {
    const source = watched(split(bytes, 1));
    const taken = [];
    for await (const _ of decodeStream(Order, source, options)) taken.push(source.taken);
    expect(taken).toEqual(ends);
  });

  test('a value of any layout is delivered without a byte of the next', async () => {
    const property = fc.asyncProperty(drawn, async ({ layout: { type }, value }) => {
      const one = encode(type, value);
      fc.pre(one.length > 0);
      const source = watched(split(join([one, one]), 1));
      await decodeStream(type, source, options).next();
      expect(source.taken).toBe(one.length);
    });
    await fc.assert(property, { numRuns: 50 });
  });

  test('an error far into a stream has its offset in the stream', async () => {
    const good = encode(string, 'x'.repeat(99));
    const bad = good.map((byte, index) => (index === 50 ? 0xff : byte));
    const alone = (await outcome(decodeStream(string, [bad], options))).error;
    const input = join([...Array(1000).fill(good), bad]);
    const { values, error } = await outcome(decodeStream(string, split(input, 777), options));
    expect(values).toHaveLength(1000);
    expect(error).toMatchObject({ code: alone.code, offset: 1000 * good.length + alone.offset });
  });

  test('work at one byte a chunk grows with the size, not with its square', async () => {
    const to = vi.fn((text) => text);
    const Rows = array(tuple(convert(string, { to: (text) => text, from: to }), array(u8)));
    const work = async (count: number) => {
      const rows = Array.from({ length: count }, (_, index) => ['x'.repeat(index % 5), [1, 2]]);
      const input = encode(Rows, rows);
      to.mockClear();
      const spies = [vi.spyOn(Reader.prototype, 'take'), vi.spyOn(Reader.prototype, 'peekByte')];
      try {
        expect(await collect(decodeStream(Rows, split(input, 1), options))).toEqual([rows]);
        expect(to.mock.calls.length).toBeLessThanOrEqual(2 * count);
        return spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
      } finally {
        for (const spy of spies) spy.mockRestore();
      }
    };
    expect(await work(400)).toBeLessThan(5 * (await work(100)));
  });

  test.each([false, true])('a source may reuse its buffer, with zeroCopy %s', async (zeroCopy) => {
    const blobs = Array.from({ length: 200 }, (_, index) => new Uint8Array(index * 3).fill(index));
    function* reusing(input: Uint8Array) {
      const buffer = Buffer.alloc(1000);
      for (const chunk of split(input, buffer.length)) {
        buffer.set(chunk);
        yield buffer.subarray(0, chunk.length);
        buffer.fill(0xee);
      }
    }
    const inputs = [join(blobs.map((blob) => encode(binary, blob))), encode(array(binary), blobs)];
    for (const [index, reader] of readers.entries()) {
      const read = await collect(reader(binary, reusing(inputs[index]), { ...options, zeroCopy }));
      expect(read.map(String)).toEqual(blobs.map(String));
      if (!zeroCopy) expect(read.every((blob) => blob.buffer.byteLength === blob.length)).toBe(true);
    }
  });

  test.runIf(format.keyed)('untagged enums and dynamic values survive a long stream', async () => {
    const Either = variant({ Pair: tuple(string, u8), Text: string, List: array(string) }, { untagged: true });
    const shapes = [tuple(string, u8), string, array(string)];
    const samples = [['a', 1], 'text', ['b', 'cc', 'ddd']];
    const parts = Array.from({ length: 3000 }, (_, index) => encode(shapes[index % 3], samples[index % 3]));
    for (const type of [Either, dynamic]) {
      const expected = parts.map((part) => decode(type, part));
      expect(await collect(decodeStream(type, split(join(parts), 101), options))).toEqual(expected);
    }
  });

  test('items that take no bytes are counted, and cannot form a stream', async () => {
    const nothing = decode(unit, encode(unit, null));
    const units = [nothing, nothing, nothing];
    expect(await collect(decodeItems(unit, encodeItems(unit, units, options), options))).toEqual(units);
    const written = await outcome(encodeStream(unit, units, options));
    if (encode(unit, nothing).length > 0) return expect(written.values).toHaveLength(3);
    expect(written.error).toMatchObject({ code: 'INVALID_SCHEMA' });
    const read = await outcome(decodeStream(unit, [Uint8Array.of(0)], options));
    expect(read).toMatchObject({ values: [], error: { code: 'INVALID_SCHEMA' } });
  });
});
