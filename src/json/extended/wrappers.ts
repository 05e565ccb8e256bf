import { Id, isIdHex } from '../../types/id.js';
import { TimeStamp } from '../../types/time-stamp-class.js';
import type { ScalarKind } from '../../value/kind.js';
import { sized } from '../../value/sized-float.js';
import { Sized } from '../../value/sized-number.js';
import { describeInteger, type FloatKind } from '../../wire/numbers.js';
import { fromBase64, toBase64 } from '../base64.js';
import { NOT_FINITE } from '../not-finite.js';
import { integerReader, readFloat, type SizedIntegerKind, writeFloat, writeInteger } from './numbers.js';
import { isScalar, type JsonObject, type JsonScalar } from './tree.js';

/** How a type that JSON lacks travels as an object of one key, such as `{"$u8":3}`. */
export interface Wrapper {
  readonly key: string;
  /** The content that it takes, for an error message. */
  readonly expected: string;
  /** Takes a value of the wrapper's type, and a number without its `Sized`. */
  write(value: unknown): JsonScalar;
  /** Gives `undefined` for content that it cannot use. */
  read(content: JsonScalar): Sized | Uint8Array | TimeStamp | Id | undefined;
}

function digitsOf(content: JsonScalar): string | undefined {
  return typeof content === 'object' ? content?.text : undefined;
}

function integer(kind: SizedIntegerKind) {
  const read = integerReader(kind);
  return {
    key: `$${kind}`,
    expected: describeInteger(kind),
    write: writeInteger,
    read: (content: JsonScalar): Sized | undefined => read(digitsOf(content) ?? ''),
  };
}

function float(kind: FloatKind): Wrapper {
  return {
    key: `$${kind}`,
    expected: `a number that fits ${kind}, "NaN", "Infinity" or "-Infinity"`,
    write: (value: number) => (Number.isFinite(value) ? writeFloat(value) : String(value)),
    read(content) {
      if (NOT_FINITE.includes(content)) return sized(kind, Number(content));
      const digits = digitsOf(content);
      return digits === undefined ? undefined : readFloat(kind, digits);
    },
  };
}

const u64 = integer('u64');

/** The wrapper of each type that has one. An I32 has none, and an F32 needs it only when it is not finite. */
export const WRAPPERS: Partial<Record<ScalarKind, Wrapper>> = {
  i8: integer('i8'),
  u8: integer('u8'),
  i16: integer('i16'),
  u16: integer('u16'),
  u32: integer('u32'),
  i64: integer('i64'),
  u64,
  f32: float('f32'),
  f64: float('f64'),
  binary: {
    key: '$bin',
    expected: 'standard base64',
    write: toBase64,
    read: (content) => (typeof content === 'string' ? fromBase64(content) : undefined),
  },
  timestamp: {
    key: '$tim',
    expected: u64.expected,
    write: (stamp: TimeStamp) => writeInteger(stamp.value),
    read(content) {
      const sized = u64.read(content);
      return sized && new TimeStamp(sized.value as bigint);
    },
  },
  id: {
    key: '$mid',
    expected: '24 hexadecimal digits',
    write: (id: Id) => id.toHex(),
    read: (content) => (isIdHex(content) ? Id.fromHex(content as string) : undefined),
  },
};

const BY_KEY = new Map(Object.values(WRAPPERS).map((wrapper) => [wrapper.key, wrapper]));

/** An object is a wrapper when its only key is a wrapper's and holds a scalar. Any other object is a map. */
export function asWrapper({ members }: JsonObject): { wrapper: Wrapper; content: JsonScalar } | undefined {
  if (members.size !== 1) return undefined;
  const [[key, content]] = members;
  const wrapper = BY_KEY.get(key);
  return wrapper && isScalar(content) ? { wrapper, content } : undefined;
}
