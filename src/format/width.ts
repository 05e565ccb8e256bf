import { loadNumber, sizeOfNumber, storeNumber, VIEW_KINDS } from '../wire/numbers.js';
import { type Reader } from '../wire/reader.js';
import type { Leaf, Width } from './contract.js';

/** With its tag. */
export function sizeOfWidth({ tag, kind }: Width): number {
  return (tag === undefined ? 0 : 1) + (kind === 'bool' ? 1 : sizeOfNumber(kind));
}

/** A leaf from its description. `otherwise` reads whatever does not begin with the tag, such as another width. */
export function numberLeafOf(width: Width, otherwise?: (reader: Reader) => unknown): Leaf {
  const { tag, kind, littleEndian } = width;
  const size = sizeOfWidth(width);
  const tagSize = tag === undefined ? 0 : 1;
  const code = kind === 'bool' ? -1 : VIEW_KINDS.indexOf(kind);
  return {
    width,
    maxSize: () => size,
    write(writer, value) {
      writer.reserve(size);
      const { view, pos } = writer;
      if (tag !== undefined) view.setUint8(pos, tag);
      if (code < 0) view.setUint8(pos + tagSize, value ? 1 : 0);
      else storeNumber(view, pos + tagSize, code, value, littleEndian);
      writer.pos = pos + size;
    },
    read(reader) {
      if (otherwise !== undefined) {
        if (reader.formatState !== 0 || reader.peekByte() !== tag) return otherwise(reader);
        reader.pos++;
      }
      return code < 0 ? reader.flag() : loadNumber(reader.view, reader.take(size - tagSize), code, littleEndian);
    },
  };
}
