import * as n from 'nson';
import { fromExtendedJson, fromJson, toJson } from 'nson/json';
import { postcard } from 'nson/postcard';
import { tbon } from 'nson/tbon';
import { describe, expect, it } from 'vitest';

const refusal = expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('same hash') });
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Undoes a step of V8's hash of the form `hash ^= hash >> shift`. */
function unshift(hash: bigint, shift: bigint): bigint {
  return hash === 0n ? 0n : hash ^ unshift(hash >> shift, shift);
}

/** Undoes a multiplication by an odd number. */
function divide(hash: bigint, factor: bigint, bits: number): bigint {
  let inverse = factor;
  for (let step = 0; step < 6; step++) inverse = BigInt.asUintN(bits, inverse * (2n - factor * inverse));
  return BigInt.asUintN(bits, hash * inverse);
}

/** The keys that have a given hash in V8. */
function keyOf32(hash: bigint): number {
  const mixed = unshift(divide(unshift(divide(unshift(hash, 16n), 2057n, 32), 4n), 5n, 32), 12n);
  return Number(divide(mixed + 1n, 2n ** 15n - 1n, 32)) | 0;
}
function keyOf64(hash: bigint): bigint {
  const mixed = unshift(divide(unshift(divide(unshift(hash, 22n), 65n, 64), 11n), 21n, 64), 31n);
  return divide(mixed + 1n, 2n ** 18n - 1n, 64);
}

const colliding = {
  u128: [n.u128, (index) => BigInt(index) << 64n],
  i128: [n.i128, (index) => -(BigInt(index) << 64n) - 5n],
  u64: [n.u64, (index) => keyOf64(BigInt(index) << 32n)],
  i32: [n.i32, (index) => keyOf32(BigInt(index) << 16n)],
  f64: [n.f64, (index) => new Float64Array(BigUint64Array.of(keyOf64(BigInt(index) << 32n)).buffer)[0] || 0.5],
};

/** The ways to read the keys into a `Set` or a `Map`. */
function readers(key, keys) {
  const format = postcard;
  const pairs = n.array(n.tuple(key, n.unit));
  const items = n.serialize(keys, { type: n.array(key), format });
  return [
    () => n.deserialize(n.set(key), items, { format }),
    () => n.deserialize(n.map(key, n.unit), items, { format }),
    () => fromJson(n.set(key), toJson(keys, { type: n.array(key) })),
    ...(key === n.f64
      ? [
          () =>
            fromJson(
              n.map(key, n.unit),
              toJson(
                keys.map((one) => [one, null]),
                { type: pairs },
              ),
            ),
        ]
      : []),
  ];
}

describe.each(Object.entries(colliding))('keys of type %s that V8 hashes alike', (_, [key, make]) => {
  it('are refused in thousands', () => {
    for (const read of readers(key, times(10_000, make))) expect(read).toThrow(refusal);
  });

  it('are read in thousands through a conversion to strings', () => {
    const keys = times(10_000, make);
    const asText = n.convert(key, { to: typeof keys[0] === 'bigint' ? BigInt : Number, from: String });
    const bytes = n.serialize(keys, { type: n.array(key), format: postcard });
    expect([...n.deserialize(n.set(asText), bytes, { format: postcard })]).toEqual([...new Set(keys.map(String))]);
  });

  it('are refused when they are looked up again and again', () => {
    const keys = times(1700, make);
    for (const read of readers(
      key,
      times(50_000, (index) => keys[index % 1700]),
    ))
      expect(read).toThrow(refusal);
  });

  it('are read in hundreds', () => {
    const keys = times(1000, make);
    for (const read of readers(key, keys)) expect(read().size).toBe(new Set(keys).size);
  });
});

it('reads many ordinary keys, also when they repeat', () => {
  for (const read of readers(
    n.i32,
    times(200_000, (index) => (index % 50_000) * 1024),
  ))
    expect(read().size).toBe(50_000);
  for (const read of readers(
    n.u128,
    times(50_000, (index) => (1n << 100n) + BigInt(index)),
  ))
    expect(read().size).toBe(50_000);
});

describe('keys of more than 16,383 characters', () => {
  const format = tbon;
  class Open {}
  n.NsonField(n.record(n.u8), { flatten: true })(Open.prototype, 'rest');
  const long = (index) => `${index}`.padEnd(16_384, 'x');
  const asMap = n.map(n.string, n.u8);

  function longReaders(keys) {
    const map = new Map(keys.map((key) => [key, 1]));
    const bytes = n.serialize(map, { type: asMap, format });
    const rows = n.serialize(
      keys.map((key) => new Map([[key, 1]])),
      { type: n.array(asMap), format },
    );
    return [
      ...[asMap, n.record(n.u8), n.dynamic, Open].map((type) => () => n.deserialize(type, bytes, { format })),
      ...[n.record(n.u8), n.dynamic, Open].map((type) => () => n.deserialize(n.array(type), rows, { format })),
      () => n.view(Open, bytes, { format }),
      () => fromJson(n.set(n.string), keys),
      () => fromJson(asMap, Object.fromEntries(map)),
      () => fromExtendedJson(JSON.stringify(Object.fromEntries(map))),
    ];
  }

  it('are refused when many have one length', () => {
    for (const read of longReaders(times(129, long))) expect(read).toThrow(refusal);
  });

  it('are read when they are few, repeat, or differ in length', () => {
    const lists = [times(128, long), times(200, () => long(0)), times(200, (index) => long(0) + 'x'.repeat(index))];
    for (const read of lists.flatMap(longReaders)) expect(read).not.toThrow();
  });
});

it('refuses an object with so many keys that V8 would take seconds to add each one', () => {
  const bytes = new Uint8Array(4 + 8_000_001);
  bytes.set(n.serialize(8_000_001, { type: n.u32, format: postcard }));
  const tooMany = expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining('8000000 keys') });
  expect(() => n.deserialize(n.record(n.unit), bytes, { format: postcard, maxMemory: 1e9 })).toThrow(tooMany);
});
