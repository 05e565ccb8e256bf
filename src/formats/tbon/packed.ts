import { malformed, mismatch } from '../../errors/fault.js';
import type { Leaf } from '../../format/contract.js';
import { sized } from '../../value/sized-float.js';
import { BLOCK_CLASSES, type Block, type BlockClass, blockFrom, writeBlock } from '../../wire/blocks.js';
import { COLLECTION, OBJECT, POINTER } from '../../wire/memory-costs.js';
import type { ViewKind } from '../../wire/numbers.js';
import type { Reader } from '../../wire/reader.js';
import { closeEscaped, plainLength, takeEscaped } from './escapes.js';
import { elementTag, NAMES, peek, TAGS } from './tags.js';

function open(reader: Reader, kind: ViewKind | 'bool'): void {
  const isPacked = reader.peekByte() === TAGS.packed;
  if (!isPacked || elementTag(reader) !== TAGS[kind]) {
    const found = isPacked ? `a typed array of ${NAMES[elementTag(reader)]}` : peek(reader);
    throw mismatch(`a typed array of ${kind}`, found, reader.pos);
  }
  reader.pos += 2;
}

function packedLeaf(Class: BlockClass, kind: ViewKind): Leaf<Block> {
  return {
    write(writer, block) {
      writer.byte(TAGS.packed);
      writer.byte(TAGS[kind]);
      const from = writer.pos;
      writeBlock(writer, block, false);
      closeEscaped(writer, from, TAGS.packed);
    },
    read(reader) {
      const start = reader.pos;
      open(reader, kind);
      const bytes = takeEscaped(reader, TAGS.packed);
      if (bytes.length % Class.BYTES_PER_ELEMENT !== 0) throw malformed(`the typed array ends inside a ${kind}`, start);
      return blockFrom(bytes, Class, false);
    },
    maxSize: (length) => 3 + 2 * length,
  };
}

const typedArrays = Object.fromEntries(BLOCK_CLASSES.map(([Class, kind]) => [Class.name, packedLeaf(Class, kind)]));

/** Bytes with an escape among them have to be copied, even under `zeroCopy`. */
function readBinary(reader: Reader): Uint8Array {
  open(reader, 'u8');
  const length = plainLength(reader, TAGS.packed);
  if (length < 0) return takeEscaped(reader, TAGS.packed);
  const bytes = reader.binary(length);
  reader.pos++;
  return bytes;
}

/** The typed arrays. Bytes travel as one of u8. */
export const packedLeaves: Record<string, Leaf> = {
  ...typedArrays,
  binary: { ...typedArrays.Uint8Array, read: readBinary },
};

/** The elements of any typed array, as dynamic values. */
export function unpack(reader: Reader): unknown[] {
  const start = reader.pos;
  const name = NAMES[elementTag(reader)];
  const [Class, kind] = BLOCK_CLASSES.find(([, kind]) => kind === name) ?? [];
  if (Class && kind) {
    const block = typedArrays[Class.name].read(reader);
    reader.spend(COLLECTION + block.length * (POINTER + OBJECT + Class.BYTES_PER_ELEMENT));
    return Array.from(block, (value) => sized(kind, value));
  }
  open(reader, 'bool');
  const bytes = takeEscaped(reader, TAGS.packed);
  if (bytes.some((byte) => byte > 1)) throw malformed('a typed array of bools holds more than 0 and 1', start);
  reader.spend(COLLECTION + bytes.length * POINTER);
  return Array.from(bytes, Boolean);
}
