import * as n from 'nson';
import { postcard, postcardCobs } from 'nson/postcard';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { inProjectEngine } from '../support/engines.js';
import { failure } from '../support/failure.js';

// Whether the crate takes the same bytes is tested in test/interop. These tests are about our errors and calls.
const { array, asNumber, binary, codec, i16, i64, string, struct, u8, u16, u32, u64 } = n;

inProjectEngine(() => {
  describe('postcard', () => {
    const format = postcard;

    test.each([
      ['u16', n.u16, '80808000', 'MALFORMED', /u16 has at most 3 bytes/],
      ['u16', n.u16, 'ffff04', 'INVALID_VALUE', /u16.*use a wider type/],
      ['i32', n.i32, 'ffffffff10', 'INVALID_VALUE', /i32.*use a wider type/],
      ['u64', n.u64, `${'ff'.repeat(9)}02`, 'INVALID_VALUE', /u64.*use a wider type/],
      ['i128', n.i128, `${'80'.repeat(19)}00`, 'MALFORMED', /i128 has at most 19 bytes/],
      ['usize', n.usize, `${'80'.repeat(7)}10`, 'INVALID_VALUE', /9007199254740992/],
      ['char', n.char, '026162', 'MALFORMED', /exactly one character/],
      ['char', n.char, '04c3a9c3a9', 'MALFORMED', /exactly one character/],
      ['char', n.char, '00', 'MALFORMED', /exactly one character/],
      ['bool', n.bool, '02', 'MALFORMED', /0 or 1/],
    ])('refuses a bad %s at its field (%#)', (_, type, bytes, code, message) => {
      const error = failure(() => n.deserialize(struct({ a: u8, b: type }), unhex(`07${bytes}`), { format }));
      expect(error).toMatchObject({ code, path: 'b', offset: 1, message: expect.stringMatching(message) });
    });

    test('refuses a count of 2^64 - 1 at once', () => {
      for (const type of [string, binary, array(u16), n.typedArray(Uint32Array)]) {
        expect(failure(() => n.deserialize(type, unhex(`${'ff'.repeat(9)}01`), { format })).code).toBe(
          'LIMIT_EXCEEDED',
        );
      }
    });

    test.each([
      ['u64', u64, [1]],
      ['i64', i64, [1, -1]],
    ])('gives %s the same bytes as a number and as a bigint', (_, type, signs) => {
      const [big, small] = [codec(type, { format }), codec(asNumber(type), { format })];
      const edges = Array.from({ length: 53 }, (_, bits) => [2 ** bits, 2 ** bits + 1, 2 ** (bits + 1) - 1]).flat();
      for (const value of signs.flatMap((sign) => edges.map((edge) => sign * edge))) {
        const bytes = big.encode(BigInt(value));
        expect([hex(small.encode(value)), small.decode(bytes), big.decode(bytes)]).toEqual([
          hex(bytes),
          value,
          BigInt(value),
        ]);
      }
    });
  });

  describe('postcard in COBS frames', () => {
    const format = postcardCobs;
    const Point = struct({ x: u8, y: i16 });
    const points = codec(Point, { format });
    const point = { x: 0, y: 150 };
    const frame = '0103ac0200';

    test('serves views, decodePrefix and pooled results', () => {
      expect(hex(points.encode(point))).toBe(frame);
      const pooled = codec(Point, { format, pooled: true });
      expect([pooled.encode(point), pooled.encode(point)].map(hex)).toEqual([frame, frame]);
      expect(points.decodePrefix(unhex(frame.repeat(3)), 5)).toEqual({ value: point, end: 10 });
      const lazy = n.view(Point, unhex(frame), { format });
      points.decode(points.encode({ x: 1, y: 1 }));
      expect({ ...lazy }).toEqual(point);
    });

    test.each([0, 251, 252, 253, 505, 506, 507, 20_000])('fills a Slot for %i bytes exactly', (size) => {
      const slot = new n.Slot(array(u8, { length: size }), { format });
      const value = new Array(size).fill(9);
      const { length } = slot.write(value);
      expect(length).toBe(slot.buffer.length);
      expect(slot.read(length)).toEqual(value);
    });

    test.each([
      ['no zero at its end', '0103ac02', 'TRUNCATED', '', 4],
      ['nothing but a zero', '00', 'MALFORMED', '', 0],
      ['a block that is too long', '0104ac0200', 'MALFORMED', '', 1],
      // More input cannot cure this, so it is not TRUNCATED.
      ['a value that is cut', '0102ac00', 'MALFORMED', 'y', 3],
      ['a number that is too large', '0104ffff7f00', 'INVALID_VALUE', 'y', 2],
      ['more than its value', '0104ac020700', 'TRAILING_BYTES', '', 4],
    ])('refuses a frame with %s', (_, bytes, code, path, offset) => {
      expect(failure(() => points.decode(unhex(bytes)))).toMatchObject({ code, path, offset });
      expect(failure(() => points.decodePrefix(unhex(frame + bytes), 5))).toMatchObject({ code, offset: 5 + offset });
      expect(() => ({ ...n.view(Point, unhex(bytes), { format }) })).toThrow(n.NsonError);
      expect(points.decode(unhex(frame))).toEqual(point);
    });

    test('refuses bytes behind the frame', () => {
      const bytes = unhex(`${frame}01`);
      expect(failure(() => points.decode(bytes))).toMatchObject({ code: 'TRAILING_BYTES', offset: 5 });
      expect(failure(() => n.view(Point, bytes, { format }))).toMatchObject({ code: 'TRAILING_BYTES', offset: 5 });
    });

    test('leaves its input, and earlier values, as they are', () => {
      const { encode, decode } = codec(struct({ text: string, data: binary }), { format, zeroCopy: true });
      const values = [1, 2].map((byte) => ({ text: `${byte}`.repeat(200), data: Uint8Array.of(byte, 0) }));
      const frames = values.map((value) => encode(value));
      expect(frames.map((bytes) => decode(bytes))).toEqual(values);
      expect(frames).toEqual(values.map((value) => encode(value)));
      const texts = codec(string, { format });
      for (const { text } of values) expect(texts.decode(texts.encode(text))).toBe(text);
    });

    test('lets a converter read another frame meanwhile', () => {
      const nested = n.convert(binary, { to: points.encode, from: points.decode });
      const { encode, decode } = codec(struct({ inner: nested, after: u32 }), { format });
      expect(decode(encode({ inner: point, after: 70_000 }))).toEqual({ inner: point, after: 70_000 });
    });
  });
});
