import { type Block, type BlockClass, blockFrom, writeBlock } from '../../wire/blocks.js';
import { MAX_EMPTY_ITEMS, tooLarge } from '../../wire/limits.js';
import { readText } from '../../wire/read-text.js';
import type { Reader } from '../../wire/reader.js';
import { writeText } from '../../wire/write-text.js';
import type { Writer } from '../../wire/writer.js';
import type { Framing, Leaf, Prefix, TextLeaf } from '../contract.js';

/** How the length before a string, bytes or a collection travels. */
export interface Lengths {
  /** The greatest length that fits. */
  readonly max: number;
  /** The form of small lengths, for generated code. */
  readonly usual?: Prefix;
  sizeOf(length: number): number;
  /** Fills `sizeOf(length)` bytes that are reserved already. Throws a `Fault` for a length that does not fit. */
  store(view: DataView, at: number, length: number): void;
  read(reader: Reader): number;
}

function writeLength(writer: Writer, lengths: Lengths, length: number): void {
  const size = lengths.sizeOf(length);
  writer.reserve(size);
  lengths.store(writer.view, writer.pos, length);
  writer.pos += size;
}

/** What strings and bytes share. A type without a bound of its own counts as unbounded, whatever the format allows. */
function sizing(lengths: Lengths): Pick<Leaf, 'jump' | 'maxSize'> {
  return {
    jump: (reader) => void reader.take(lengths.read(reader)),
    maxSize: (bound) => lengths.sizeOf(bound) + (Number.isFinite(bound) ? Math.min(bound, lengths.max) : bound),
  };
}

/** A length in bytes, and then UTF-8. */
export function stringLeaf(lengths: Lengths): TextLeaf {
  const { sizeOf, store, read } = lengths;
  return {
    text: lengths.usual,
    // The length in bytes is known only afterwards. It nearly always takes as much room as that in characters.
    write(writer, text) {
      const at = writer.pos;
      const room = sizeOf(text.length);
      writer.reserve(room);
      writer.pos = at + room;
      const length = writeText(writer, text);
      const lacking = sizeOf(length) - room;
      if (lacking > 0) {
        writer.reserve(lacking);
        writer.bytes.copyWithin(at + room + lacking, at + room, writer.pos);
        writer.pos += lacking;
      }
      store(writer.view, at, length);
    },
    read: (reader, toText = readText) => toText(reader, read(reader)),
    ...sizing(lengths),
  };
}

/** A length, and then the bytes. */
export function binaryLeaf(lengths: Lengths): Leaf<Uint8Array> {
  return {
    write(writer, bytes) {
      writeLength(writer, lengths, bytes.length);
      writer.raw(bytes);
    },
    read: (reader) => reader.binary(lengths.read(reader)),
    ...sizing(lengths),
  };
}

/** A typed array whose elements travel at their full width. */
export function blockLeaf(lengths: Lengths, Class: BlockClass, littleEndian: boolean): Leaf<Block> {
  const take = (reader: Reader): number => reader.take(lengths.read(reader) * Class.BYTES_PER_ELEMENT);
  return {
    write(writer, block) {
      writeLength(writer, lengths, block.length);
      writeBlock(writer, block, littleEndian);
    },
    read: (reader) => blockFrom(reader.bytes.slice(take(reader), reader.pos), Class, littleEndian),
    jump: take,
    maxSize: () => Number.POSITIVE_INFINITY,
  };
}

/** A count, and then so many items or entries. */
export function counted(lengths: Lengths): Framing {
  return {
    extent: 'count',
    head: lengths.usual,
    open(writer, count) {
      writeLength(writer, lengths, count);
      return 0;
    },
    close() {},
    enter(reader, partial) {
      const start = reader.pos;
      const count = lengths.read(reader);
      if (count > reader.maxBytes + MAX_EMPTY_ITEMS && !partial) throw tooLarge(reader.maxBytes, start);
      return count;
    },
    more: (_, count, index) => index < count,
    leave() {},
    maxCount: lengths.max,
    maxSize: lengths.sizeOf,
  };
}
