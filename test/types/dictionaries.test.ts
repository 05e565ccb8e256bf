import fc from 'fast-check';
import { convert, f64, map, record, string, struct, u8 } from 'nson';
import { bincode } from 'nson/bincode';
import { describe, expect, it, vi } from 'vitest';
import { watchGenerated } from '../support/engines.js';
import { formats } from '../support/formats.js';
import { snapshot } from '../support/snapshot.js';

const generated = watchGenerated();
const settings = { seed: Number(process.env.NSON_SEED ?? 1), numRuns: Number(process.env.NSON_RUNS ?? 150) };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

describe.each(formats)('dictionaries in $name', (format) => {
  /** A type of its own has learned no keys yet. */
  const fresh = () => record(struct({ n: f64 }));
  const enginesOf = (type) => [false, true].map((jit) => format.codecOf(type, { jit }));
  const entriesOf = (keys) => keys.map((key, index) => [key, { n: index / 2 }]);

  it('give the same for odd keys before and after their sequence is made in one step', () => {
    const keys = ['b', '__proto__', 'constructor', '"]; throw 1; //', 'é', 'x'.repeat(60)];
    const value = Object.fromEntries(entriesOf(keys));
    const [closures, code] = enginesOf(fresh());
    const bytes = format.encode(map(string, struct({ n: f64 })), new Map(Object.entries(value)), { jit: false });
    const callsOf = (action) => {
      const before = generated.calls;
      action();
      return generated.calls - before;
    };
    const first = callsOf(() => code.decode(bytes));
    for (let round = 0; round < 300; round++) {
      for (const engine of [closures, code]) {
        expect(snapshot(engine.decode(bytes))).toEqual(snapshot(value));
        if (round < 3) expect(engine.encode(value)).toEqual(bytes);
      }
    }
    expect(first).toBeGreaterThan(0);
    expect(callsOf(() => code.decode(bytes))).toBe(first + 1);
    expect(code.decode(bytes).b).not.toBe(code.decode(bytes).b);
  });

  it('keep the first place and the last value of a key that comes twice', () => {
    const distinct = format.encode(map(string, u8), new Map(Object.entries({ a: 1, b: 2, A: 3 })));
    const bytes = distinct.with(distinct.lastIndexOf(0x41), 0x61);
    for (const engine of enginesOf(record(u8))) {
      const texts = new Set(times(300, () => JSON.stringify(engine.decode(bytes))));
      expect([...texts]).toEqual(['{"a":3,"b":2}']);
    }
  });

  it('are right whatever keys came before', () => {
    const engines = enginesOf(fresh());
    const asMap = format.codecOf(map(string, struct({ n: f64 })), { jit: false });
    const key = fc.oneof(
      fc.constantFrom('a', 'ab', 'abcd', 'abcde', 'a"\\', 'long.name.one', 'long.mane.one', '1', '__proto__'),
      fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 }),
    );
    const property = fc.property(fc.array(key, { maxLength: 8 }), (keys) => {
      const value = Object.fromEntries(entriesOf(keys));
      const bytes = asMap.encode(new Map(Object.entries(value)));
      for (const engine of [...engines, ...engines]) {
        expect(engine.encode(value)).toEqual(bytes);
        expect(snapshot(engine.decode(bytes))).toEqual(snapshot(value));
      }
    });
    fc.assert(property, settings);
  });

  it('fail alike at every cut, once the keys are known', () => {
    const engines = enginesOf(fresh());
    const bytes = engines[0].encode(Object.fromEntries(entriesOf(['first', 'second'])));
    engines[1].decode(bytes);
    for (let length = 0; length < bytes.length; length++) {
      const [closures, code] = engines.map((engine) => {
        try {
          return engine.decode(bytes.subarray(0, length));
        } catch ({ code, path, offset }) {
          return { code, path, offset };
        }
      });
      expect(closures.code).toBe('TRUNCATED');
      expect(code).toEqual(closures);
    }
  });

  it('write only own keys, and read a lone surrogate as U+FFFD', () => {
    const value = Object.assign(Object.create({ inherited: { n: 1 } }), { '\ud800': { n: 2 } });
    for (const engine of enginesOf(fresh()))
      for (const _ of [1, 2]) expect(engine.decode(engine.encode(value))).toEqual({ '\ufffd': { n: 2 } });
  });
});

describe.each([false, true])('with jit: %s', (jit) => {
  const { codecOf } = formats.find(({ options }) => options.format === bincode);

  it('a collection that changes while it is written is refused, since its count would lie', () => {
    const object = { a: 1, b: 2 };
    const entries = new Map([[1, 1]]);
    const meddling = (change) => convert(u8, { to: () => (change() ? 1 : 0), from: (value) => value });
    const shrinking = codecOf(record(meddling(() => delete object.b)), { jit });
    const growing = codecOf(
      map(
        u8,
        meddling(() => entries.set(entries.size + 1, 1)),
      ),
      { jit },
    );
    expect(() => shrinking.encode(object)).toThrow(/changed the collection/);
    expect(() => growing.encode(entries)).toThrow(/changed the collection/);
  });

  it('a subclass of Map is written as it iterates, whatever its size says', () => {
    class WithoutFirst extends Map {
      [Symbol.iterator]() {
        return [...this.entries()].slice(1).values();
      }
    }
    const { encode, decode } = codecOf(map(u8, u8), { jit });
    expect([...decode(encode(new WithoutFirst().set(1, 2).set(3, 4)))]).toEqual([[3, 4]]);
  });

  it('keys are what TextDecoder gives, among more of them than the cache holds', () => {
    const { decode } = codecOf(map(string, u8), { jit });
    const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    const valid = fc.string({ unit: 'binary', maxLength: 16 }).map((text) => new TextEncoder().encode(text));
    const property = fc.property(fc.oneof(valid, fc.uint8Array({ max: 127, maxLength: 52, size: 'max' })), (key) => {
      // Its neighbours differ in one byte each, and some are not UTF-8.
      const neighbours = [...key.keys()].map((at) => key.with(at, key[at] ^ (at % 7 ? 1 : 0x80)));
      for (const bytes of [key, ...neighbours, key]) {
        const outcomeOf = (read) => {
          try {
            return read();
          } catch {
            return null;
          }
        };
        const expected = outcomeOf(() => decoder.decode(bytes));
        const read = () => [...decode(Uint8Array.of(1, bytes.length, ...bytes, 0)).keys()][0];
        expect(times(3, () => outcomeOf(read))).toEqual([expected, expected, expected]);
      }
    });
    fc.assert(property, { ...settings, numRuns: 2 * settings.numRuns });
  });
});

it('makes a bounded number of functions for any keys, and learns again after a flood', () => {
  const { codecOf } = formats.find(({ options }) => options.format === bincode);
  const { encode, decode } = codecOf(record(convert(u8, { to: (n) => n, from: (n) => n })), { jit: true });
  const repeat = (keys, count) => {
    const bytes = encode(Object.fromEntries(keys.map((key) => [key, 1])));
    for (let round = 1; round < count; round++) decode(bytes);
    expect(Object.keys(decode(bytes))).toEqual(keys);
  };
  const sources = [];
  const watched = Function;
  const construct = (target, source) => {
    sources.push(source.join());
    return new target(...source);
  };
  vi.stubGlobal('Function', new Proxy(watched, { construct }));
  for (let length = 1; length <= 40; length++)
    repeat(
      times(length, (index) => `secret${index}`),
      260,
    );
  expect(sources.length).toBe(16);
  for (let message = 0; message < 1500; message++)
    repeat(
      times(100, (index) => `m${message}k${index}`),
      1,
    );
  expect(sources.length).toBe(16);
  for (let round = 0; round < 6; round++)
    repeat(
      times(100, (index) => `secret${index}`),
      300,
    );
  vi.stubGlobal('Function', watched);
  expect(sources.length).toBe(17);
  expect(sources.join()).not.toContain('secret');
});
