import { array, binary, bool, f64, option, serialize, string, struct, u8, u32, unit } from 'nson';
import { mbon } from 'nson/mbon';
import { oct } from 'nson/oct';
import { decodeItems, decodeStream, encodeItems, encodeStream } from 'nson/stream';
import { describe, expect, test } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { collect, join, outcome, repeat, split, watched } from '../support/streams.js';

describe.each(formats)('$name', ({ name, options, encode, decode, keyed }) => {
  test('an empty array', async () => {
    const bytes = encode(array(u32), []);
    expect(join(await collect(encodeItems(u32, [].values(), options)))).toEqual(bytes);
    expect(await collect(decodeItems(u32, split(bytes, 1), options))).toEqual([]);
  });

  test.each([
    ['alike', (index) => ({ id: index, text: 'abc' })],
    ['unlike', (index) => ({ id: index, text: 'x'.repeat(index % 7) })],
  ])('a long array of %s items', async (_, itemAt) => {
    const Item = struct({ id: u32, text: string });
    const items = Array.from({ length: 8000 }, (_, index) => itemAt(index));
    const bytes = encode(array(Item), items);
    for (const source of [items, items.values()]) {
      expect(Buffer.compare(join(await collect(encodeItems(Item, source, options))), bytes)).toBe(0);
    }
    expect(await collect(decodeItems(Item, split(bytes, 1, 999), options))).toEqual(items);
  });

  test('bytes are held back only for a size or an unknown count', async () => {
    const iterated = watched(repeat(7, 50));
    await encodeItems(u32, iterated, options).next();
    expect(iterated.taken).toBe(name === 'TBON' ? 1 : 50);

    let read = 0;
    const item = {
      get id() {
        return ++read;
      },
    };
    await encodeItems(struct({ id: u32 }), Array(50).fill(item), options).next();
    expect(read).toBe(name === 'NSON' || name === 'mbon' ? 50 : 1);
  });

  test('bytes behind the array are refused after its items', async () => {
    const bytes = encode(array(u8), [1, 2]);
    for (const size of [1, 100]) {
      const read = await outcome(decodeItems(u8, split(join([bytes, bytes]), size), options));
      expect(read).toMatchObject({ values: [1, 2], error: { code: 'TRAILING_BYTES', offset: bytes.length } });
    }
  });

  test("an error's path begins with the item's index", async () => {
    const Item = struct({ text: string });
    const written = await outcome(encodeItems(Item, [{ text: 'a' }, { text: 5 }], options));
    expect(written.error.path).toBe('[1].text');
    const bytes = encode(array(Item), [{ text: 'a' }, { text: 'b~b' }]).map((byte) => (byte === 0x7e ? 0xff : byte));
    const { code, offset } = failure(() => decode(array(Item), bytes));
    const { error } = await outcome(decodeItems(Item, split(bytes, 2), options));
    expect(error).toMatchObject({ code, offset, path: '[1].text' });
  });

  describe.each([
    ['values', encodeStream, decodeStream],
    ['items', encodeItems, decodeItems],
  ])('limits hold for each of the %s', (_, write, read) => {
    const expectLimit = async (type, fitting, excessive, limit) => {
      const limited = { ...options, ...limit };
      const values = Array(50).fill(fitting);
      const tooMuch = [...values, excessive];
      expect((await outcome(write(type, tooMuch, limited))).error?.code).toBe('LIMIT_EXCEEDED');
      for (const chunkSize of [1, 10_000]) {
        expect(await collect(read(type, write(type, values, { ...limited, chunkSize }), limited))).toEqual(values);
        const refused = await outcome(read(type, write(type, tooMuch, { ...options, chunkSize }), limited));
        expect(refused).toMatchObject({ values, error: { code: 'LIMIT_EXCEEDED' } });
      }
    };

    test('maxBytes', async () => {
      const text = 'x'.repeat(30);
      await expectLimit(string, text, 'x'.repeat(40), { maxBytes: encode(string, text).length });
    });

    test('maxBytes below the size of the framing around them', async () => {
      const limited = { ...options, maxBytes: encode(u8, 1).length };
      const values = Array(300).fill(1);
      expect(await collect(read(u8, write(u8, values, { ...limited, chunkSize: 1 }), limited))).toEqual(values);
    });

    test('maxDepth', async () => {
      await expectLimit(array(array(array(u8))), [], [[[1]]], { maxDepth: 2 });
    });

    test('items that take no bytes', async () => {
      const values = Array(4).fill(decode(array(unit), encode(array(unit), Array(30_000).fill(null))));
      const lists = await collect(read(array(unit), write(array(unit), values, options), options));
      expect(lists.map(({ length }) => length)).toEqual([30_000, 30_000, 30_000, 30_000]);
    });
  });

  test('a value that announces too much is refused before it arrives', async () => {
    const source = watched(split(encode(binary, new Uint8Array(60_000)), 100));
    const { error } = await outcome(decodeStream(binary, source, { ...options, maxBytes: 1000 }));
    expect(error.code).toBe('LIMIT_EXCEEDED');
    expect(source.taken).toBeLessThan(12);
    expect(source.closed).toBe(true);
  });

  test('a count whose items cannot fit is refused in the same way at any split', async () => {
    const Rows = array(struct({ level: f64, on: bool }));
    const bytes = encode(Rows, Array(200).fill({ level: 0, on: true }));
    const damaged = bytes.map((byte, index) => (!keyed && index > 10 && byte === 1 ? 2 : byte));
    for (const input of [bytes, damaged]) {
      const offsets = new Set();
      for (const size of [1, 50, 10_000]) {
        const { error } = await outcome(decodeStream(Rows, split(input, size), { ...options, maxBytes: 1000 }));
        expect(error.code).toBe('LIMIT_EXCEEDED');
        offsets.add(error.offset);
      }
      expect(offsets.size).toBe(1);
    }
  });

  test.runIf(keyed)('refuses what is no array', async () => {
    const bytes = encode(option(string), 'text');
    const { code, offset } = failure(() => decode(array(u8), bytes));
    expect((await outcome(decodeItems(u8, split(bytes, 1), options))).error).toMatchObject({ code, offset });
  });
});

test.each([
  ['a', ['ab', 'cd']],
  ['A', ['a', 'bc']],
])("mbon's form %s is written and read", async (mark, items) => {
  const bytes = join(await collect(encodeItems(string, items.values(), { format: mbon })));
  expect(String.fromCharCode(bytes[0])).toBe(mark);
  expect(await collect(decodeItems(string, split(bytes, 1), { format: mbon }))).toEqual(items);
});

test('Oct refuses more items than it can count', async () => {
  for (const items of [Array(65_536).fill(1), repeat(1, 65_536)]) {
    const { values, error } = await outcome(encodeItems(u8, items, { format: oct }));
    expect(values).toEqual([]);
    expect(error.code).toBe(failure(() => serialize(Array(65_536).fill(1), { type: array(u8), format: oct })).code);
  }
});

test.each([1, 1000])('NSON documents, in chunks of %i', async (size) => {
  const Point = struct({ x: u8 });
  const points = [{ x: 1 }, { x: 2 }];
  const options = { document: true };
  const sequence = join(points.map((point) => serialize(point, { ...options, type: Point })));
  expect(join(await collect(encodeStream(Point, points, options)))).toEqual(sequence);
  expect(await collect(decodeStream(Point, split(sequence, size), options))).toEqual(points);
  const whole = serialize(points, { ...options, type: array(Point) });
  expect(join(await collect(encodeItems(Point, points, options)))).toEqual(whole);
  expect(await collect(decodeItems(Point, split(whole, size), options))).toEqual(points);
});
