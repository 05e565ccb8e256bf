import { fixedLeaf } from '../../compile/fixed-width.js';
import type { FixedWidth, Leaf, Leaves } from '../../compile/format.js';
import { ID_SIZE } from '../../value/id.js';
import { invalid, malformed } from '../../wire/fault.js';
import { numberFitter, type ViewKind } from '../../wire/numbers.js';
import { readText } from '../../wire/read-text.js';
import type { Reader } from '../../wire/reader.js';
import { writeText } from '../../wire/write-text.js';
import { peek, TAGS, type TagName, takeSize, takeTag, wrongTag } from './tags.js';

function exactly(name: TagName, kind: FixedWidth['kind']): Leaf {
  return fixedLeaf({ tag: TAGS[name], kind, littleEndian: true }, (reader) => {
    throw wrongTag(reader, name);
  });
}

/** An integer of any width reads into any number, and a float into a float. */
function number(kind: ViewKind): Leaf {
  const fit = numberFitter(kind);
  const accepted = kind[0] === 'f' ? /^[uif]\d/ : /^[ui]\d/;
  return fixedLeaf({ tag: TAGS[kind], kind, littleEndian: true }, (reader: Reader) => {
    const start = reader.pos;
    const found = peek(reader);
    if (!accepted.test(found)) throw wrongTag(reader, kind);
    return fit((leaves[found] as Leaf<number | bigint>).read(reader), start);
  });
}

const string: Leaf<string> = {
  write(writer, text) {
    writer.reserve(5);
    const at = writer.pos;
    writer.pos = at + 5;
    const length = writeText(writer, text);
    writer.view.setUint8(at, TAGS.string);
    writer.view.setUint32(at + 1, length + 4, true);
  },
  read(reader) {
    takeTag(reader, TAGS.string);
    const end = takeSize(reader, 4);
    return readText(reader, end - reader.pos);
  },
  maxSize: (length) => 5 + length,
};

const binary: Leaf<Uint8Array> = {
  write(writer, bytes) {
    writer.reserve(5);
    writer.view.setUint8(writer.pos, TAGS.binary);
    writer.view.setUint32(writer.pos + 1, bytes.length + 4, true);
    writer.pos += 5;
    writer.raw(bytes);
  },
  read(reader) {
    takeTag(reader, TAGS.binary);
    const end = takeSize(reader, 4);
    return reader.binary(end - reader.pos);
  },
  maxSize: string.maxSize,
};

const id: Leaf<Uint8Array> = {
  write(writer, bytes) {
    writer.byte(TAGS.id);
    writer.raw(bytes);
  },
  read(reader) {
    takeTag(reader, TAGS.id);
    return reader.binary(ID_SIZE);
  },
  maxSize: () => 1 + ID_SIZE,
};

const unit: Leaf<null> = {
  write: (writer) => writer.byte(TAGS.unit),
  read(reader) {
    takeTag(reader, TAGS.unit);
    return null;
  },
  maxSize: () => 1,
};

const NUMBERS = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'f32', 'f64'] as const;

export const leaves: Leaves = {
  ...Object.fromEntries(NUMBERS.map((kind) => [kind, number(kind)])),
  bool: exactly('bool', 'bool'),
  timestamp: exactly('timestamp', 'u64'),
  string,
  binary,
  id,
  unit,
};

/** A map's key: one byte that holds its length plus 1, then the text. */
export const key: Leaf<string> = {
  write(writer, text) {
    const at = writer.pos;
    writer.byte(0);
    const length = writeText(writer, text);
    if (length < 1 || length > 254) throw invalid('a key of 1 to 254 bytes, which is all that NSON allows', text);
    writer.bytes[at] = length + 1;
  },
  read(reader) {
    const size = reader.byte();
    if (size === 0) throw malformed('the map ends before its size says', reader.pos - 1);
    return readText(reader, size - 1);
  },
  maxSize: (length) => 1 + Math.min(length, 254),
};
