import type { WireFormat } from '../../format/contract.js';
import { TAG_IN_LINE } from '../../wire/reader.js';
import { map, sequence } from './containers.js';
import { document } from './document.js';
import { key, leaves } from './leaves.js';
import { jump, skip } from './skip.js';
import { peek, TAGS } from './tags.js';

/** The format of Rust's nson crate, and the default: little-endian, with a tag before each value. */
export const nson: WireFormat = {
  name: 'NSON',
  traits: { isReadable: true },
  leaves,
  sequence,
  map,
  option: {
    none: TAGS.unit,
    takeNone(reader) {
      if (reader.impliedTag !== TAG_IN_LINE || reader.peekByte() !== TAGS.unit) return false;
      reader.pos++;
      return true;
    },
  },
  keyed: { keys: { string: key }, peek, skip, jump },
  document,
};
