import type { KeyedFormat } from '../../format/contract.js';
import { map, sequence } from './containers.js';
import { document, tagged } from './document.js';
import { key, leaves } from './leaves.js';
import { jump, skip } from './skip.js';
import { peek, TAGS } from './tags.js';

/** The format of Rust's nson crate, and the default: little-endian, with a tag before each value. */
export const nson: KeyedFormat = {
  name: 'NSON',
  traits: { isReadable: true },
  leaves,
  sequence,
  map,
  option: {
    none: TAGS.unit,
    takeNone(reader) {
      if (reader.formatState !== 0 || reader.peekByte() !== TAGS.unit) return false;
      reader.pos++;
      return true;
    },
  },
  keyed: true,
  keys: { string: key },
  peek,
  skip,
  jump,
  envelope: tagged,
  document,
};
