import { describe } from '../errors/describe.js';
import { Fault, invalid, within } from '../errors/fault.js';
import type { Leaf, Leaves } from '../format/contract.js';
import { fixedLeaf } from '../format/fixed-width.js';
import { shortestF32 } from '../value/sized-float.js';
import { describeInteger, type FloatKind, type IntegerKind, isBig, numberFitter } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';
import { fromBase64, toBase64 } from './base64.js';
import { NOT_FINITE } from './not-finite.js';
import { AN_ARRAY, AN_OBJECT, enterContainer, TAGS, takeValue, writeNumber, writeString } from './tape.js';

const INTEGER_KINDS = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'u128', 'i128'] as const;
/** The bound on the digits keeps `BigInt` quick. */
const DECIMAL = /^(0|-?[1-9]\d{0,39})$/;

/** A value from `takeValue`, in the words of whoever sent the JSON. */
export function describeFound(found: unknown): string {
  return found === AN_ARRAY ? 'an array' : found === AN_OBJECT ? 'an object' : describe(found);
}

/** The fault for a value from `takeValue` that is not what was `expected`. */
export function wrongType(expected: string, found: unknown): Fault {
  return new Fault('TYPE_MISMATCH', `expected ${expected}, found ${describeFound(found)}`);
}

/** Gets a value, whatever its type, and its place on the tape. */
type Parse = (found: unknown, at: number) => unknown;

function parseNext(reader: Reader, parse: Parse): unknown {
  const at = reader.pos;
  return parse(takeValue(reader), at);
}

function leaf<T>(write: (writer: Writer, value: T) => void, parse: Parse): Leaf {
  return { write, read: (reader) => parseNext(reader, parse), maxSize: () => 9 };
}

function writeAsText(writer: Writer, value: unknown): void {
  writeString(writer, String(value));
}

function integerAsNumber(kind: IntegerKind): Leaf {
  const fit = numberFitter(kind);
  // Adding zero drops the sign of -0, which an integer does not have.
  return leaf(
    (writer, value: number | bigint) => writeNumber(writer, Number(value) + 0),
    (found, at) => {
      if (!Number.isInteger(found)) throw wrongType('a whole number', found);
      return fit((found as number) + 0, at);
    },
  );
}

function integerAsText(kind: IntegerKind): Leaf {
  const fit = numberFitter(kind);
  const expected = `${describeInteger(kind)} as a string of digits`;
  return leaf(writeAsText, (found, at) => {
    if (typeof found === 'string') {
      if (!DECIMAL.test(found)) throw invalid(expected, found);
      return fit(BigInt(found), at);
    }
    if (!Number.isInteger(found)) throw wrongType(expected, found);
    if (!Number.isSafeInteger(found))
      throw invalid(expected, found, 'so large a number loses digits, so put it in quotes');
    return fit(found as number, at);
  });
}

function floatParser(kind: FloatKind): Parse {
  const fit = numberFitter(kind);
  return (found, at) => {
    if (typeof found === 'string' && NOT_FINITE.includes(found)) return Number(found);
    if (typeof found !== 'number') throw wrongType('a number', found);
    // JSON.parse turns a number that overflows into an infinity.
    if (!Number.isFinite(found)) throw invalid('a finite number', found, `if that is meant, send "${found}" in quotes`);
    return fit(found, at);
  };
}

const parseF64 = floatParser('f64');
const f64 = fixedLeaf({ tag: TAGS.number, kind: 'f64', littleEndian: true }, (reader) => parseNext(reader, parseF64));
const f32 = leaf((writer, value: number) => writeNumber(writer, shortestF32(Math.fround(value))), floatParser('f32'));

const bool = fixedLeaf({ tag: TAGS.bool, kind: 'bool', littleEndian: true }, (reader: Reader) => {
  throw wrongType('true or false', takeValue(reader));
});

const boolAsText = leaf(writeAsText, (found) => {
  if (found !== 'true' && found !== 'false') throw invalid('"true" or "false"', found);
  return found === 'true';
});

const string = leaf(
  (writer, text: string) =>
    writeString(writer, /[\ud800-\udfff]/.test(text) ? text.replace(/\p{Cs}/gu, '\ufffd') : text),
  (found) => {
    if (typeof found !== 'string') throw wrongType('a string', found);
    return found;
  },
);

const base64 = leaf(
  (writer, bytes: Uint8Array) => writeString(writer, toBase64(bytes)),
  (found) => {
    if (typeof found !== 'string') throw wrongType('a base64 string or an array of bytes', found);
    const bytes = fromBase64(found);
    if (!bytes) throw invalid('base64 (letters, digits, + and /)', found);
    return bytes;
  },
);

const byte = integerAsNumber('u8');

/** serde_json writes bytes as an array of numbers. */
const binary: Leaf = {
  ...base64,
  read(reader) {
    if (reader.bytes[reader.pos] !== TAGS.array) return base64.read(reader);
    const bytes: number[] = [];
    try {
      for (const end = enterContainer(reader); reader.pos < end; ) bytes.push(byte.read(reader) as number);
    } catch (thrown) {
      throw within(thrown, bytes.length);
    }
    return Uint8Array.from(bytes);
  },
};

const unit = leaf(
  (writer) => writer.byte(TAGS.null),
  (found) => {
    if (found !== null) throw wrongType('null', found);
    return null;
  },
);

/** The name of the scalar for a 64- or 128-bit integer that travels as a number. */
export function asNumberName(kind: string): string {
  return `asNumber(${kind})`;
}

const values: Record<string, Leaf> = { f32, f64, bool, string, binary, unit };
const keys: Record<string, Leaf> = { string, bool: boolAsText };
for (const kind of INTEGER_KINDS) {
  keys[kind] = integerAsText(kind);
  values[kind] = isBig(kind) ? keys[kind] : integerAsNumber(kind);
  if (!isBig(kind)) continue;
  keys[asNumberName(kind)] = keys[kind];
  values[asNumberName(kind)] = integerAsNumber(kind);
}

/** The scalars as values. An integer of 64 bits or more is text. */
export const valueLeaves: Leaves = values;
/** The keys of an object are text. */
export const keyLeaves: Leaves = keys;
