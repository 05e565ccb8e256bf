import { array, binary, map, NsonField, option, record, set, string, struct, tuple, u8, unit, variant } from 'nson';
import { describe, expect, it } from 'vitest';
import { make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

class Chain {
  @NsonField(option(() => Chain)) next: unknown = null;
}

function chainOf(depth: number) {
  let chain = new Chain();
  for (let level = 1; level < depth; level++) chain = make(Chain, { next: chain });
  return chain;
}

const exceeded = { code: 'LIMIT_EXCEEDED' };

describe.each(formats)('limits in $name', ({ encode, decode, roundTrip, codecOf, keyed, maxLength }) => {
  it.each([
    [string, 'text'.repeat(9)],
    [string, '€'.repeat(40)],
    [binary, new Uint8Array(20_000)],
    [array(struct({ a: u8, b: string })), [{ a: 1, b: 'b' }]],
  ])('holds maxBytes to the byte (%#)', (type, value) => {
    const bytes = encode(type, value);
    expect(roundTrip(type, value, { maxBytes: bytes.length })).toEqual(value);
    const tight = codecOf(type, { maxBytes: bytes.length - 1 });
    for (const action of [
      () => tight.encode(value),
      () => tight.encodeInto(value, new Uint8Array(bytes.length)),
      () => encode(type, value, { maxBytes: bytes.length - 1, pooled: true }),
      () => tight.decode(bytes),
      () => tight.decodePrefix(bytes),
    ]) {
      expect(failure(action)).toMatchObject({ ...exceeded, message: expect.stringContaining('maxBytes') });
    }
  });

  it('applies maxBytes to a prefix, and not to what surrounds it', () => {
    const bytes = encode(string, 'abc');
    const row = Uint8Array.of(...bytes, ...bytes, ...bytes);
    expect(codecOf(string, { maxBytes: bytes.length }).decodePrefix(row, bytes.length).value).toBe('abc');
  });

  it.runIf(maxLength > 2 ** 25)('allows 64 MiB by default', () => {
    const half = new Uint8Array(2 ** 25);
    expect(failure(() => encode(array(binary), [half, half]))).toMatchObject(exceeded);
    expect(failure(() => decode(binary, new Uint8Array(2 ** 26 + 1)))).toMatchObject(exceeded);
  });

  it.each([
    ['array', (type) => array(type), (value) => [value]],
    ['tuple', (type) => tuple(type), (value) => [value]],
    ['set', (type) => set(type), (value) => new Set([value])],
    ['map', (type) => map(string, type), (value) => new Map([['a', value]])],
    ['record', (type) => record(type), (a) => ({ a })],
    ['struct', (a) => struct({ a }), (a) => ({ a })],
    ['variant', (A) => variant({ A }), (value) => ({ tag: 'A', value })],
  ])('counts each %s towards maxDepth', (_, wrapType, wrap) => {
    const [type, value] = [wrapType(wrapType(wrapType(u8))), wrap(wrap(wrap(1)))];
    expect(roundTrip(type, value, { maxDepth: 3 })).toEqual(value);
    expect(failure(() => encode(type, value, { maxDepth: 2 }))).toMatchObject(exceeded);
    expect(failure(() => decode(type, encode(type, value), { maxDepth: 2 }))).toMatchObject(exceeded);
  });

  it('counts depth, and not neighbours', () => {
    const value = Array.from({ length: 2000 }, () => ({ a: [1] }));
    expect(roundTrip(array(struct({ a: array(u8) })), value, { maxDepth: 3 })).toEqual(value);
  });

  it('allows 1024 levels by default', () => {
    const deepest = encode(Chain, chainOf(1024));
    expect(Buffer.compare(encode(Chain, decode(Chain, deepest)), deepest)).toBe(0);
    expect(failure(() => encode(Chain, chainOf(1025)))).toMatchObject(exceeded);
    const deeper = encode(Chain, chainOf(1025), { maxDepth: 1025 });
    expect(failure(() => decode(Chain, deeper))).toMatchObject({ ...exceeded, offset: expect.any(Number) });
  });

  it('reports a full stack under a generous maxDepth as a limit', () => {
    expect(failure(() => encode(Chain, chainOf(200_000), { maxDepth: 1e6 }))).toMatchObject(exceeded);
  });

  it.runIf(keyed)('holds maxDepth inside an unknown field', () => {
    const bytes = encode(Chain, chainOf(5));
    expect(decode(struct({}), bytes, { maxDepth: 5 })).toEqual({});
    expect(failure(() => decode(struct({}), bytes, { maxDepth: 4 }))).toMatchObject(exceeded);
  });

  it('reports a cycle with a path and a short message', () => {
    const ring = new Chain();
    ring.next = make(Chain, { next: ring });
    const error = failure(() => encode(Chain, ring));
    expect(error).toMatchObject({ ...exceeded, path: expect.stringMatching(/^next\.next\.next/) });
    expect(error.message.length).toBeLessThan(500);
    expect(roundTrip(Chain, chainOf(2))).toStrictEqual(chainOf(2));
  });

  it('takes one object twice', () => {
    const shared = chainOf(2);
    expect(roundTrip(array(Chain), [shared, shared])).toStrictEqual([shared, shared]);
  });

  it.runIf(!keyed && maxLength > 65_536)('allows 65,536 items that take no bytes', () => {
    const units = (length: number) => Array.from({ length }, () => null);
    expect(roundTrip(array(unit), units(65_536))).toHaveLength(65_536);
    expect(failure(() => roundTrip(array(array(unit)), [units(65_536), units(1)]))).toMatchObject(exceeded);
  });

  it.each([-1, Number.NaN, '9'])('refuses %j as a limit', (limit) => {
    expect(failure(() => encode(array(u8), [1], { maxBytes: limit })).message).toContain('maxBytes');
    expect(failure(() => encode(array(u8), [1], { maxDepth: limit })).message).toContain('maxDepth');
  });
});
