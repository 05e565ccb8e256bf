// V8 hashes numbers without a seed, bigints by their low 64 bits, and long strings by their length alone. A sender can
// therefore choose keys that share one bucket of a Map or Set, where each key is then compared with all the others.
import { Fault } from '../errors/fault.js';
import type { Reader } from './reader.js';

type Keys = ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** V8 hashes the contents of a string up to this length. */
const MAX_HASHED_LENGTH = 16_383;
/** The most longer keys of one length. */
const MAX_LONG_KEYS = 128;
/** On average, one numeric key in so many is sampled. The choice is random, so a sender cannot avoid it. */
const SAMPLE_EVERY = 32;
/** Collisions in a collection smaller than this cost little. */
const SMALL_SIZE = 1024;
/** The comparisons that a collection may cost: so many, and so many more for each key. */
const FREE_COMPARISONS = 2 ** 18;
const COMPARISONS_PER_KEY = 256;
const MAX_PROPERTIES = 8_000_000;

const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The low bits of V8's `ComputeLongHash`. */
function hashOf64(bits: bigint): number {
  let hash = BigInt.asUintN(64, ~bits + (bits << 18n));
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asUintN(30, hash ^ (hash >> 22n)));
}

/** V8's `ComputeUnseededHash`. */
function hashOf32(bits: number): number {
  let hash = ~bits + (bits << 15);
  hash = Math.imul(hash ^ (hash >>> 12), 5);
  hash = Math.imul(hash ^ (hash >>> 4), 2057);
  return hash ^ (hash >>> 16);
}

function hashOf(key: number | bigint): number {
  if (typeof key === 'bigint') return hashOf64(key < 0n ? -key : key);
  if ((key | 0) === key) return hashOf32(key);
  float.setFloat64(0, key);
  return hashOf64(float.getBigUint64(0));
}

function tooManyCollisions(keys: string, remedy: string): Fault {
  const reason = `too many ${keys} have the same hash in the JavaScript engine, so reading them would be very slow`;
  return new Fault('LIMIT_EXCEEDED', `${reason}; ${remedy}`);
}

/** What is known about the collisions in one collection. */
class Collisions {
  private readonly hashes: number[] = [];
  /** The number of sampled keys in each bucket. */
  private buckets = new Uint16Array();
  private comparisonsLeft = FREE_COMPARISONS;
  private readonly countByLength = new Map<number, number>();

  sample(keys: Keys, key: number | bigint): void {
    // V8 has a power of two of buckets, and at most two keys for each.
    if (keys.size > 2 * this.buckets.length) {
      this.buckets = new Uint16Array(2 ** Math.ceil(Math.log2(keys.size / 2)));
      for (const hash of this.hashes) this.buckets[hash & (this.buckets.length - 1)]++;
    }
    const hash = hashOf(key);
    const bucket = hash & (this.buckets.length - 1);
    this.comparisonsLeft += SAMPLE_EVERY * (COMPARISONS_PER_KEY - SAMPLE_EVERY * this.buckets[bucket]);
    if (this.comparisonsLeft < 0) throw tooManyCollisions('keys', 'read them as strings, with convert');
    if (keys.has(key)) return;
    this.buckets[bucket]++;
    this.hashes.push(hash);
  }

  countLongKey({ length }: string): void {
    const count = (this.countByLength.get(length) ?? 0) + 1;
    if (count > MAX_LONG_KEYS) throw tooManyCollisions(`keys of ${length} characters`, 'use shorter keys');
    this.countByLength.set(length, count);
  }
}

const known = /* @__PURE__ */ new WeakMap<Keys, Collisions>();
let untilSample = 0;

function collisionsOf(keys: Keys): Collisions {
  return known.get(keys) ?? (known.set(keys, new Collisions()).get(keys) as Collisions);
}

/** Call this before a key from the input is added to a `Map` or `Set`. It throws if too many of the keys collide. */
export function checkCollisions(keys: Keys, key: unknown): void {
  if (typeof key === 'string') {
    if (key.length > MAX_HASHED_LENGTH && !keys.has(key)) collisionsOf(keys).countLongKey(key);
  } else if (keys.size > SMALL_SIZE && --untilSample < 0) {
    untilSample = Math.floor(Math.random() * (2 * SAMPLE_EVERY - 1));
    if (typeof key === 'number' || typeof key === 'bigint') collisionsOf(keys).sample(keys, key);
  }
}

const newSet = (): Set<string> => new Set();

/** Refuses more keys than an object can hold. From 2^23 properties on, V8 takes seconds to add each one. */
export function checkPropertyCount(count: number): void {
  if (count > MAX_PROPERTIES)
    throw new Fault('LIMIT_EXCEEDED', `an object can have at most ${MAX_PROPERTIES} keys; use a map or an array`);
}

/**
 * Checks a key that may become a property, after `index` others of its object. V8 keeps all names in one hash table, so
 * collisions count across the whole message.
 */
export function checkName(reader: Reader, name: string, index: number): void {
  checkPropertyCount(index + 1);
  if (name.length <= MAX_HASHED_LENGTH) return;
  const names = reader.note(newSet, newSet);
  checkCollisions(names, name);
  names.add(name);
}
