import { invalid, malformed } from '../../errors/fault.js';
import type { Leaf, Leaves, TextLeaf } from '../../format/contract.js';
import { exactLeaf, taggedScalars } from '../../format/tagged-scalars.js';
import { ID_SIZE } from '../../value/kind.js';
import { readText } from '../../wire/read-text.js';
import { writeText } from '../../wire/write-text.js';
import { peek, sizePrefix, TAGS, takeSize, takeTag } from './tags.js';

const string: Leaf<string> = {
  text: sizePrefix(TAGS.string, 4),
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

/** Every scalar of NSON. */
export const leaves: Leaves = {
  ...taggedScalars(TAGS, true, peek),
  timestamp: exactLeaf('timestamp', { tag: TAGS.timestamp, kind: 'u64', littleEndian: true }, peek),
  string,
  binary,
  id,
  unit,
};

/** A map's key: one byte that holds its length plus 1, then the text. */
export const key: TextLeaf = {
  write(writer, text) {
    const at = writer.pos;
    writer.byte(0);
    const length = writeText(writer, text);
    if (length < 1 || length > 254) throw invalid('a key of 1 to 254 bytes, which is all that NSON allows', text);
    writer.bytes[at] = length + 1;
  },
  read(reader, toText = readText) {
    const size = reader.byte();
    if (size === 0) throw malformed('the map ends before its size says', reader.pos - 1);
    return toText(reader, size - 1);
  },
  maxSize: (length) => 1 + Math.min(length, 254),
};
