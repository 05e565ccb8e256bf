import { array, codec, deserialize, serialize, struct, u8, u16, view } from 'nson';
import { oct } from 'nson/oct';
import { decodeItems, decodeStream, encodeItems } from 'nson/stream';
import { describe, expect, it } from 'vitest';

/** A format made of nothing but the contract: Oct's bytes as hex digits, on a line of their own. */
function passLine(reader) {
  while (reader.byte() !== 10);
}
const format = {
  ...oct,
  name: 'lines',
  scanner: () => ({ scan: passLine }),
  envelope: {
    seal(writer) {
      const line = `${Buffer.from(writer.bytes.subarray(writer.start, writer.pos)).toString('hex')}\n`;
      writer.pos = writer.start;
      writer.raw(Buffer.from(line));
    },
    unwrap(reader) {
      const start = reader.pos;
      passLine(reader);
      return Buffer.from(Buffer.from(reader.bytes.subarray(start, reader.pos - 1)).toString(), 'hex');
    },
    maxSize: (size) => 2 * size + 1,
  },
};

const Point = struct({ x: u8, y: u16 });
const point = { x: 10, y: 258 };
const line = Buffer.from('0a0201\n');
const code = (code) => expect.objectContaining({ code });

async function all(values) {
  const list = [];
  for await (const value of values) list.push(value);
  return list;
}

describe('a format with an envelope around each message', () => {
  it('is written, read and sized through it', () => {
    expect(Buffer.from(serialize(point, { type: Point, format }))).toEqual(line);
    expect(deserialize(Point, line, { format })).toEqual(point);
    expect(view(Point, line, { format }).y).toBe(258);
    const points = codec(Point, { format });
    expect(points.maxSize).toBe(7);
    expect(points.decodePrefix(Buffer.concat([line, line]))).toEqual({ value: point, end: 7 });
  });

  it.each(['0a020100\n', '0a0201\n00'])('refuses the surplus in %j', (text) => {
    expect(() => deserialize(Point, Buffer.from(text), { format })).toThrow(code('TRAILING_BYTES'));
  });

  it.each([1, 3, 14])('streams in chunks of %i', async (size) => {
    const bytes = Buffer.concat([line, line]);
    const chunks = Array.from({ length: Math.ceil(14 / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
    expect(await all(decodeStream(Point, chunks, { format }))).toEqual([point, point]);
  });

  it('reports a whole message whose value is cut, without waiting for more', async () => {
    const chunks = [Buffer.from('0a02\n'), line];
    await expect(all(decodeStream(Point, chunks, { format }))).rejects.toEqual(code('TRUNCATED'));
  });

  it('cannot carry an array item by item', async () => {
    const bytes = serialize([1], { type: array(u8), format });
    await expect(async () => all(encodeItems(u8, [1], { format }))).rejects.toEqual(code('INVALID_VALUE'));
    await expect(async () => all(decodeItems(u8, [bytes], { format }))).rejects.toEqual(code('INVALID_VALUE'));
  });
});
