import type { Format, KeyedFormat } from '../../format/contract.js';
import { map, sequence, skip } from './containers.js';
import { leaves } from './leaves.js';
import { unpack } from './packed.js';
import { scanner } from './scanner.js';
import { peek, TAGS } from './tags.js';

const format: KeyedFormat = {
  name: 'TBON',
  leaves,
  traits: { isReadable: false, listsStdFields: true, lacksStd: true },
  refuses: { char: 'use a string' },
  sequence,
  map,
  option: {
    none: TAGS.unit,
    takeNone(reader) {
      if (reader.peekByte() !== TAGS.unit) return false;
      reader.pos++;
      return true;
    },
  },
  keyed: true,
  peek,
  ownArrays: { packed: unpack },
  skip,
  jump: skip,
  scanner,
};

/** The format of Rust's tbon crate: big-endian, with delimiters in place of lengths, so that it can be streamed. */
export const tbon: Format = format;
