import { malformed, within } from '../../errors/fault.js';
import type { Leaf, TextLeaf } from '../../format/contract.js';
import { numberLeafOf } from '../../format/width.js';
import { BLOCK_CLASSES, type Block, type BlockClass, blockFrom, writeBlock } from '../../wire/blocks.js';
import { characterOf } from '../../wire/code-point.js';
import type { ViewKind } from '../../wire/numbers.js';
import { readText } from '../../wire/read-text.js';
import type { Reader } from '../../wire/reader.js';
import { writeText } from '../../wire/write-text.js';
import { packing, sequence } from './containers.js';
import { MARKS, markAt, passMark, passSizedMark, SIZED_MARK, takeNull, wrongMark } from './marks.js';
import { markOf, numbers } from './numbers.js';
import { closeMark, openMark } from './pack.js';

const maxSize = (length: number): number => SIZED_MARK + length;

const string: TextLeaf = {
  text: { tag: MARKS.string, kind: 'u32', littleEndian: false, bias: 0, below: 2 ** 30 },
  write(writer, text) {
    const at = openMark(writer, MARKS.string, 0);
    writeText(writer, text);
    closeMark(writer, at);
  },
  read(reader, toText = readText) {
    const at = markAt(reader);
    if (reader.bytes[at] !== MARKS.string) throw wrongMark(reader, 'string');
    return toText(reader, passSizedMark(reader, at));
  },
  maxSize,
};

/** As in the crate, an object also reads as bytes. */
function bytesLeaf(name: 'binary' | 'embedded'): Leaf<Uint8Array> {
  const letter = MARKS[name];
  return {
    write(writer, bytes) {
      const at = openMark(writer, letter, 0);
      writer.raw(bytes);
      closeMark(writer, at);
    },
    read(reader) {
      const at = markAt(reader);
      if (reader.bytes[at] !== letter && reader.bytes[at] !== MARKS.embedded) throw wrongMark(reader, name);
      return reader.binary(passSizedMark(reader, at));
    },
    maxSize,
  };
}

function takeByteMark(reader: Reader, expected: string): void {
  if (reader.bytes[markAt(reader)] !== MARKS.i8) throw wrongMark(reader, expected);
  passMark(reader, 1);
}

const bool = numberLeafOf({ tag: MARKS.i8, kind: 'bool', littleEndian: false }, (reader) => {
  takeByteMark(reader, 'bool');
  return reader.flag();
});

/** One byte for ASCII, and else the code point in four. */
const char: Leaf<string> = {
  write(writer, character) {
    const point = character.codePointAt(0) as number;
    (point < 0x80 ? numbers.u8 : numbers.u32).write(writer, point);
  },
  read(reader) {
    const start = reader.pos;
    if (reader.bytes[markAt(reader)] === MARKS.i32) return characterOf(numbers.u32.read(reader) as number, start);
    takeByteMark(reader, 'char');
    const point = reader.byte();
    if (point >= 0x80) throw malformed('a char of one byte must be ASCII', start);
    return String.fromCharCode(point);
  },
  maxSize: () => 5,
};

const unit: Leaf<null> = {
  write: (writer) => writer.byte(MARKS.unit),
  read(reader) {
    if (takeNull(reader)) return null;
    throw wrongMark(reader, 'unit');
  },
  maxSize: () => 1,
};

function readItems(reader: Reader, extent: number, item: Leaf): unknown[] {
  const items: unknown[] = [];
  try {
    while (sequence.more(reader, extent, items.length)) items.push(item.read(reader));
  } catch (thrown) {
    throw within(thrown, items.length);
  }
  sequence.leave(reader, extent);
  return items;
}

/** An array of numbers is one block, unless it is empty or its sender chose other widths. */
function blockLeaf(Class: BlockClass, kind: ViewKind): Leaf<Block> {
  const letter = markOf(kind);
  return {
    write(writer, block) {
      if (block.length > 0) packing.open(writer, letter, block.length);
      else openMark(writer, MARKS.list, 0);
      writeBlock(writer, block, false);
    },
    read(reader) {
      const extent = sequence.enter(reader);
      const count = packing.count(reader, extent, letter);
      if (count === 0) return new Class(readItems(reader, extent, numbers[kind]));
      const from = reader.take(count * Class.BYTES_PER_ELEMENT);
      return blockFrom(reader.bytes.slice(from, reader.pos), Class, false);
    },
    maxSize: () => Number.POSITIVE_INFINITY,
  };
}

/** The scalars that come back the same where serde buffers them. */
export const plainLeaves = { string, binary: bytesLeaf('binary'), embedded: bytesLeaf('embedded'), unit };

/** Every scalar and typed array of mbon. */
export const leaves: Record<string, Leaf> = {
  ...plainLeaves,
  ...numbers,
  ...Object.fromEntries(BLOCK_CLASSES.map(([Class, kind]) => [Class.name, blockLeaf(Class, kind)])),
  bool,
  char,
};
