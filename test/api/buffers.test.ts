import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { array, binary, convert, Id, map, NsonField, set, string, struct, tuple, typedArray, u8 } from 'nson';
import { describe, expect, it } from 'vitest';
import { hex } from '../support/bytes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { scalarLayouts } from '../support/random-scalars.js';
import { snapshot } from '../support/snapshot.js';

const Packet = struct({ name: string, body: binary, id: Id, samples: typedArray(Uint8Array) });
const packet = { name: 'probe', body: Uint8Array.of(1, 2, 3), id: Id.generate(), samples: Uint8Array.of(4, 5) };

describe.each(formats)('results in $name', ({ encode, decode, maxLength }) => {
  const sizes = [0, 1, 60, 1000, 9000, 60_000, 5_000_000].filter((size) => size <= maxLength);

  it('own their whole buffer', () => {
    for (const size of sizes) {
      const bytes = encode(binary, new Uint8Array(size));
      expect([bytes.constructor, bytes.byteOffset, bytes.buffer.byteLength]).toEqual([Uint8Array, 0, bytes.length]);
    }
  });

  it('share a buffer when pooled', () => {
    const buffers = Array.from({ length: 20 }, () => encode(Packet, packet, { pooled: true }).buffer);
    expect(new Set(buffers).size).toBeLessThan(buffers.length);
  });

  describe.each([false, true])('with pooled: %s', (pooled) => {
    it('are never changed by later calls', () => {
      const texts = Array.from({ length: 600 }, (_, index) => `${index}`.repeat(index % 50 === 0 ? 4000 : 40));
      const results = texts.map((text) => {
        failure(() => encode(tuple(string, u8), ['overwrite', -1], { pooled }));
        encode(string, 'other', { pooled: !pooled });
        return encode(string, text, { pooled });
      });
      expect(results.map((bytes) => decode(string, bytes))).toEqual(texts);
    });

    it('can be transferred without breaking a later call', () => {
      const expected = encode(Packet, packet);
      for (const size of sizes) {
        const { buffer } = encode(binary, new Uint8Array(size), { pooled });
        structuredClone(buffer, { transfer: [buffer] });
        expect(encode(Packet, packet, { pooled })).toEqual(expected);
      }
    });
  });
});

describe.each(formats)('input in $name', ({ encode, decode }) => {
  const bytes = encode(Packet, packet);

  it.each([Uint8Array, Buffer])('is not aliased by a result (%#)', (Class) => {
    const input = Class.from(bytes);
    const copy = decode(Packet, input);
    input.fill(0);
    expect(snapshot(copy)).toEqual(snapshot(packet));
  });

  it('is borrowed by binary alone under zeroCopy', () => {
    const input = Uint8Array.of(9, ...bytes).subarray(1);
    const copy = decode(Packet, input, { zeroCopy: true });
    expect(copy.body).toEqual(packet.body);
    input.fill(0);
    expect(snapshot(copy)).toEqual(snapshot({ ...packet, body: new Uint8Array(3) }));
    expect(decode(Packet, bytes).body.buffer).not.toBe(bytes.buffer);
  });

  it('may be any buffer or view, at any offset, from any realm', () => {
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    const foreign = runInNewContext('Uint8Array.from(bytes)', { bytes });
    const inputs = [bytes.buffer, shared, shared.buffer, foreign, foreign.buffer];
    for (let offset = 0; offset < 9; offset++) {
      const memory = new Uint8Array(offset + bytes.length + 9).fill(0xff);
      memory.set(bytes, offset);
      inputs.push(...[Uint8Array, Int8Array, DataView].map((View) => new View(memory.buffer, offset, bytes.length)));
    }
    for (const input of inputs) expect(snapshot(decode(Packet, input))).toEqual(snapshot(packet));
  });

  it('is read afresh when the same buffer holds a new message', () => {
    const input = encode(string, 'first');
    expect(decode(string, input)).toBe('first');
    input.set(encode(string, 'again'));
    expect(decode(string, input)).toBe('again');
  });

  it('is never changed, and may be frozen', () => {
    const { freeze } = Object;
    const type = struct({ rows: array(struct({ a: u8 })), tags: set(u8), index: map(string, u8) });
    const value = freeze({ rows: freeze([freeze({ a: 1 })]), tags: freeze(new Set([1])), index: freeze(new Map()) });
    const before = snapshot(value);
    const input = encode(type, value);
    const digits = hex(input);
    expect(snapshot(decode(type, input))).toEqual(before);
    expect([snapshot(value), hex(input)]).toEqual([before, digits]);
  });
});

describe.each(formats)('the working buffer in $name', (format) => {
  const { encode, decode, roundTrip, codecOf, maxLength } = format;

  it('gives the same bytes wherever a type straddles its end', () => {
    const layouts = scalarLayouts(format);
    const members = layouts.map(({ type }, index) => [`field${index}`, type]);
    const Everything = struct(Object.fromEntries(members));
    const value = Object.fromEntries(
      layouts.map(({ values }, index) => [`field${index}`, fc.sample(values, { seed: 1, numRuns: 1 })[0]]),
    );
    const type = tuple(binary, Everything);
    const size = encode(Everything, value).length;

    const run = (action: () => void) => {
      action();
      return 0;
    };
    const acting = convert(u8, { to: run, from: () => () => {} });
    // A call made during another starts with a buffer of its own, so the growth happens each time.
    const inFreshBuffer = (action: () => void) => encode(acting, action);
    for (const edge of [8192, 16_384]) {
      for (let padding = edge - size - 16; padding < edge; padding++) {
        const message = [new Uint8Array(padding), value];
        const roomy = new Uint8Array(edge + size + 64);
        const expected = roomy.subarray(0, codecOf(type).encodeInto(message, roomy));
        inFreshBuffer(() => expect(Buffer.compare(encode(type, message), expected)).toBe(0));
      }
    }
  });

  it('grows several times in one call', () => {
    const rows = Array.from({ length: 3000 }, (_, row) => ({ cells: [`${row}`.repeat(600), 'é'] }));
    expect(roundTrip(array(struct({ cells: array(string) })), rows)).toEqual(rows);
  });

  it.each([false, true])('lets user code call the library and catch its failures, with pooled: %s', (pooled) => {
    const disturb = <T>(result: T) => {
      expect(roundTrip(Packet, packet, { pooled, zeroCopy: true }).name).toBe('probe');
      failure(() => encode(array(array(u8)), [[1, -1]], { pooled, maxDepth: 2, maxBytes: 30 }));
      failure(() => decode(Packet, encode(Packet, packet).subarray(0, 9)));
      return result;
    };
    const sealed = convert(binary, {
      to: (text: string) => disturb(encode(string, text, { pooled })),
      from: (bytes) => disturb(decode(string, bytes)),
    });
    class Busy {
      stored = disturb(1);
      @NsonField(string) before = 'before';
      @NsonField(u8) get level() {
        return disturb(this.stored);
      }
      set level(level) {
        this.stored = disturb(level);
      }
      @NsonField(sealed) secret = 'inner';
      @NsonField(array(binary)) after = [Uint8Array.of(1, 2)];
    }
    const bytes = encode(array(Busy), [new Busy(), new Busy()], { pooled });
    const copy = decode(array(Busy), bytes);
    bytes.fill(0);
    expect(copy).toStrictEqual([new Busy(), new Busy()]);
  });

  describe.runIf(maxLength > 2 ** 24)('between calls', () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    async function heldBytes() {
      for (let round = 0; round < 2; round++) {
        await new Promise(setImmediate);
        collect();
      }
      return process.memoryUsage().arrayBuffers;
    }

    it.each([
      ['call', () => encode(binary, new Uint8Array(2 ** 24))],
      ['pooled call', () => encode(binary, new Uint8Array(2 ** 24), { pooled: true })],
      ['failed call', () => failure(() => encode(tuple(binary, u8), [new Uint8Array(2 ** 24), -1]))],
      ['target', () => codecOf(u8).encodeInto(1, new Uint8Array(2 ** 24))],
    ])('holds at most 4 MiB after a huge %s', async (_, action) => {
      const before = await heldBytes();
      action();
      expect((await heldBytes()) - before).toBeLessThanOrEqual(2 ** 22);
      expect(roundTrip(Packet, packet)).toEqual(packet);
    });

    it.each([
      ['read', (input) => decode(binary, input)],
      ['failed to read', (input) => failure(() => decode(binary, input.subarray(0, -1)))],
      ['read a small part of', (input) => failure(() => decode(binary, input.subarray(0, 20)))],
    ])('holds no input over 4 KiB that it has %s', async (_, action) => {
      const held = (() => {
        const input = encode(binary, new Uint8Array(4097));
        action(input);
        return new WeakRef(input.buffer);
      })();
      await heldBytes();
      expect(held.deref()).toBeUndefined();
    });
  });
});
