import { brand } from '../../errors/brand.js';
import { Fault, toError, within } from '../../errors/fault.js';
import type { Id } from '../../types/id.js';
import type { TimeStamp } from '../../types/time-stamp-class.js';
import { inspectAsText } from '../../value/inspect.js';
import { scalarKindOf, type ValueKind } from '../../value/kind.js';
import { Sized } from '../../value/sized-number.js';

export function kindOf(value: unknown): ValueKind | undefined {
  return value instanceof Container ? value.kind : scalarKindOf(value);
}

/**
 * What a map and an array of dynamic values share. A typed getter gives the bare value of exactly its type. It throws
 * `MISSING_FIELD` where there is no value, and `TYPE_MISMATCH` for one of another type.
 */
export abstract class Container<Key extends string | number, MapValue, ArrayValue> {
  /** @internal See `DYNAMIC_MARK`. */
  readonly '~dynamic' = true;
  /** @internal */
  abstract readonly kind: 'map' | 'array';
  /** @internal */
  abstract get size(): number;
  /** @internal */
  abstract get(key: Key): unknown;
  /** @internal */
  abstract entries(): IterableIterator<[Key, unknown]>;

  /** Whether the value is there and is null. */
  isNull(key: Key): boolean {
    return this.get(key) === null;
  }

  /** The Null at `key`. Throws where there is none, or a value of another type. */
  getNull(key: Key): null {
    return this.typed(key, 'unit');
  }

  /** The Bool at `key`. Throws where there is none, or a value of another type. */
  getBool(key: Key): boolean {
    return this.typed(key, 'bool');
  }

  /** The U8 at `key`. Throws where there is none, or a value of another type. */
  getU8(key: Key): number {
    return this.typed(key, 'u8');
  }

  /** The I8 at `key`. Throws where there is none, or a value of another type. */
  getI8(key: Key): number {
    return this.typed(key, 'i8');
  }

  /** The U16 at `key`. Throws where there is none, or a value of another type. */
  getU16(key: Key): number {
    return this.typed(key, 'u16');
  }

  /** The I16 at `key`. Throws where there is none, or a value of another type. */
  getI16(key: Key): number {
    return this.typed(key, 'i16');
  }

  /** The U32 at `key`. Throws where there is none, or a value of another type. */
  getU32(key: Key): number {
    return this.typed(key, 'u32');
  }

  /** The I32 at `key`. Throws where there is none, or a value of another type. */
  getI32(key: Key): number {
    return this.typed(key, 'i32');
  }

  /** The U64 at `key`. Throws where there is none, or a value of another type. */
  getU64(key: Key): bigint {
    return this.typed(key, 'u64');
  }

  /** The I64 at `key`. Throws where there is none, or a value of another type. */
  getI64(key: Key): bigint {
    return this.typed(key, 'i64');
  }

  /** The F32 at `key`. Throws where there is none, or a value of another type. */
  getF32(key: Key): number {
    return this.typed(key, 'f32');
  }

  /** The F64 at `key`. Throws where there is none, or a value of another type. */
  getF64(key: Key): number {
    return this.typed(key, 'f64');
  }

  /** The String at `key`. Throws where there is none, or a value of another type. */
  getString(key: Key): string {
    return this.typed(key, 'string');
  }

  /** The Binary at `key`. Throws where there is none, or a value of another type. */
  getBinary(key: Key): Uint8Array {
    return this.typed(key, 'binary');
  }

  /** The TimeStamp at `key`. Throws where there is none, or a value of another type. */
  getTimeStamp(key: Key): TimeStamp {
    return this.typed(key, 'timestamp');
  }

  /** The Id at `key`. Throws where there is none, or a value of another type. */
  getId(key: Key): Id {
    return this.typed(key, 'id');
  }

  /** The Array at `key`. Throws where there is none, or a value of another type. */
  getArray(key: Key): ArrayValue {
    return this.typed(key, 'array');
  }

  /** The Map at `key`. Throws where there is none, or a value of another type. */
  getMap(key: Key): MapValue {
    return this.typed(key, 'map');
  }

  private typed<T>(key: Key, expected: ValueKind): T {
    const value = this.get(key);
    const found = kindOf(value);
    if (found === expected) return (value instanceof Sized ? value.value : value) as T;
    const named = (kind: string): string => (kind === 'unit' ? 'null' : kind);
    const fault = found
      ? new Fault('TYPE_MISMATCH', `expected ${named(expected)}, found ${named(found)}; use the getter of that type`)
      : new Fault('MISSING_FIELD', `expected ${named(expected)}, found nothing; get() allows a value to be missing`);
    throw toError(within(fault, typeof key === 'number' ? key : String(key)));
  }
}
brand(Container, 'Container');
inspectAsText(Container);

export type AnyContainer = Container<string | number, unknown, unknown>;
