import { branded } from '../../errors/brand.js';
import { invalid, reporting, toError } from '../../errors/fault.js';
import type { NsonType } from '../../layout/type.js';
import type { Id } from '../../types/id.js';
import type { TimeStamp } from '../../types/time-stamp-class.js';
import type { SizedNumber } from '../../value/sized-number.js';
import type { BinaryInput } from '../../wire/input.js';
import { deserialize, serialize } from '../lite.js';
import { adopter, entriesOf, itemsOf } from './adopt.js';
import { Container } from './container.js';
import { debugText } from './debug-text.js';
import { dynamicTypes } from './dynamic-types.js';
import { valuesEqual } from './equality.js';
import { toStringifiable } from './plain.js';

/** A value with no class. Every number in it has its width. */
export type NsonValue = null | boolean | string | Uint8Array | SizedNumber | Id | TimeStamp | NsonMap | NsonArray;

/** What can become an `NsonValue`: also bare numbers, plain objects, arrays, `Map`s and decorated instances. */
export type NsonValueLike = NsonValue | number | bigint | object;

abstract class Collection<Key extends string | number> extends Container<Key, NsonMap, NsonArray> {
  /** The document form, as Rust's `to_bytes` on a `Map` or an `Array` writes it. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return serialize(this, { document: true });
  }

  /** Types and widths count, and the order of a map's keys does not. */
  equals(other: unknown): boolean {
    return reporting(() => valuesEqual(this, other));
  }

  /** Ordinary data for `JSON.stringify`, without the widths. */
  toJSON(): unknown {
    return toStringifiable(this);
  }

  /** The text of Rust's `Debug`. */
  override toString(): string {
    return reporting(() => debugText(this));
  }
}

/** NSON's map: string keys in insertion order. `m({ ... })` makes one. It also stands for its own type. */
export class NsonMap extends Collection<string> {
  private readonly byKey = new Map<string, NsonValue>();

  constructor(entries: Iterable<readonly [string, NsonValueLike | undefined]> = []) {
    super();
    for (const entry of iterable(entries, 'a list of [key, value] pairs', 'for an object, use m({ ... })')) {
      if (!Array.isArray(entry)) throw toError(invalid('a [key, value] pair', entry));
      this.set(entry[0], entry[1]);
    }
  }

  /** Reads a map in either top-level form. */
  static fromBytes(bytes: BinaryInput): NsonMap {
    return deserialize(NsonMap, bytes, { document: true });
  }

  /** @internal */
  get kind(): 'map' {
    return 'map';
  }

  /** The number of keys. */
  get size(): number {
    return this.byKey.size;
  }

  /** A number comes with its width. For the bare value, use a typed getter such as `getU8`. */
  get(key: string): NsonValue | undefined {
    return this.byKey.get(key);
  }

  /** Whether the key is there, even with null. */
  has(key: string): boolean {
    return this.byKey.has(key);
  }

  /** Takes whatever `m` takes. As in JSON, `undefined` leaves the key out. */
  set(key: string, value: NsonValueLike | undefined): this {
    if (value === undefined) this.byKey.delete(key);
    else
      this.byKey.set(
        key,
        reporting(() => adopt(value, textKey(key))),
      );
    return this;
  }

  /** Removes a key, and tells whether it was there. */
  delete(key: string): boolean {
    return this.byKey.delete(key);
  }

  /** Removes every key. */
  clear(): void {
    this.byKey.clear();
  }

  /** The keys, in insertion order. */
  keys(): IterableIterator<string> {
    return this.byKey.keys();
  }

  /** The values in order, each number with its width. */
  values(): IterableIterator<NsonValue> {
    return this.byKey.values();
  }

  /** Pairs of key and value, in insertion order. */
  entries(): IterableIterator<[string, NsonValue]> {
    return this.byKey.entries();
  }

  /** Calls `visit` for each value, in order. */
  forEach(visit: (value: NsonValue, key: string, map: this) => void): void {
    checkVisitor(visit);
    for (const [key, value] of this.byKey) visit(value, key, this);
  }

  /** The same as `entries`. */
  [Symbol.iterator](): IterableIterator<[string, NsonValue]> {
    return this.entries();
  }
}
branded(NsonMap, 'NsonMap');

function iterable<T>(value: Iterable<T>, expected: string, remedy?: string): Iterable<T> {
  if (typeof value?.[Symbol.iterator] !== 'function') throw toError(invalid(expected, value, remedy));
  return value;
}

function checkVisitor(visit: unknown): void {
  if (typeof visit !== 'function') throw toError(invalid('a function', visit));
}

function textKey(key: unknown): string {
  if (typeof key !== 'string') throw invalid('a string as the key', key);
  return key;
}

/** NSON's array, of values of any types. `a([ ... ])` makes one. It also stands for its own type. */
export class NsonArray extends Collection<number> {
  private readonly items: NsonValue[] = [];

  constructor(items: Iterable<NsonValueLike | undefined> = []) {
    super();
    for (const item of iterable(items, 'a list of items')) this.push(item);
  }

  /** Reads an array in either top-level form. */
  static fromBytes(bytes: BinaryInput): NsonArray {
    return deserialize(NsonArray, bytes, { document: true });
  }

  /** @internal */
  get kind(): 'array' {
    return 'array';
  }

  /** The number of items. */
  get length(): number {
    return this.items.length;
  }

  /** The same as `length`. */
  get size(): number {
    return this.items.length;
  }

  /** A number comes with its width. For the bare value, use a typed getter such as `getU8`. */
  get(index: number): NsonValue | undefined {
    return typeof index === 'number' ? this.items[index] : undefined;
  }

  /** Replaces an item, or adds one at `length`. As in JSON, `undefined` becomes null. */
  set(index: number, item: NsonValueLike | undefined): this {
    reporting(() => {
      if (index >>> 0 !== index || index > this.length) throw invalid(`an index from 0 to ${this.length}`, index);
      this.items[index] = adopt(item ?? null, index);
    });
    return this;
  }

  /** Adds items at the end, and gives the new length. Takes whatever `a` takes. */
  push(...items: (NsonValueLike | undefined)[]): number {
    for (const item of items) this.set(this.length, item);
    return this.length;
  }

  /** Removes the last item and gives it. */
  pop(): NsonValue | undefined {
    return this.items.pop();
  }

  /** The values in order, each number with its width. */
  values(): IterableIterator<NsonValue> {
    return this.items.values();
  }

  /** Pairs of index and item. */
  entries(): IterableIterator<[number, NsonValue]> {
    return this.items.entries();
  }

  /** Calls `visit` for each value, in order. */
  forEach(visit: (item: NsonValue, index: number, array: this) => void): void {
    checkVisitor(visit);
    for (const [index, item] of this.items.entries()) visit(item, index, this);
  }

  /** The same as `values`. */
  [Symbol.iterator](): IterableIterator<NsonValue> {
    return this.values();
  }
}
branded(NsonArray, 'NsonArray');

const makers = {
  map: (entries: Iterable<readonly [string, unknown]>) => new NsonMap(entries as [string, NsonValue][]),
  array: (items: Iterable<unknown>) => new NsonArray(items as NsonValue[]),
};
/** Items that were read are dynamic values already, and a copy of them would double their memory. */
const wrapItems = (items: unknown[]): unknown => Object.assign(new NsonArray(), { items });
const types = dynamicTypes(makers, wrapItems);
const adopt = adopter(makers, types.dynamic) as (value: unknown, step?: string | number) => NsonValue;
Object.assign(NsonMap, types.map);
Object.assign(NsonArray, types.array);

/** Any value, with every width kept: Rust's `nson::Value`. Only formats that describe their values can carry it. */
export const dynamic = types.dynamic as NsonType<NsonValue>;

/** Makes an `NsonMap`, as Rust's `m!` does. Nested objects and arrays become maps and arrays too. */
export function m(fields: object = {}): NsonMap {
  return makers.map(reporting(() => entriesOf(fields)));
}

/** Makes an `NsonArray`, as Rust's `a!` does. */
export function a(items: readonly (NsonValueLike | undefined)[] = []): NsonArray {
  return makers.array(reporting(() => itemsOf(items)));
}
