import type { Format, WireFormat } from '../../format/contract.js';
import type { ConvertLayout, RecordLayout } from '../../layout/layout.js';
import { type AnyType, defineType, ownLayout } from '../../layout/type.js';
import { uuidAsBytes } from '../../layout/uuid-bytes.js';
import { map, sequence, skip } from './containers.js';
import { leaves } from './leaves.js';
import { unpack } from './packed.js';
import { scanner } from './scanner.js';
import { peek, TAGS } from './tags.js';

/** The same fields, in a list. */
function durationAsPair({ inner, to }: ConvertLayout): AnyType {
  const pair = defineType({ ...(ownLayout(inner) as RecordLayout), tuple: true });
  return defineType({ kind: 'convert', inner: pair, to, from: ([secs, nanos]: unknown[]) => ({ secs, nanos }) });
}

const format: WireFormat = {
  name: 'TBON',
  leaves,
  adapt: (layout) =>
    layout.name === 'duration' ? durationAsPair(layout) : layout.name === 'uuid' ? uuidAsBytes : undefined,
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
  keyed: { peek, unpack, skip, jump: skip, scanner },
};

/** The format of Rust's tbon crate: big-endian, with delimiters in place of lengths, so that it can be streamed. */
export const tbon: Format = format;
