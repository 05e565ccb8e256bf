import type { Framing } from '../../format/contract.js';
import { wrongEnd } from '../../wire/damage.js';
import { DOCUMENT, sizePrefix, TAGS, takeSize, takeTag } from './tags.js';

/** A tag, a size that counts itself and all that follows, the items, and a zero. */
function framing(tag: number): Framing {
  return {
    extent: 'size',
    head: sizePrefix(tag, 5),
    tail: 0,
    open(writer) {
      writer.reserve(5);
      const at = writer.pos;
      writer.view.setUint8(at, tag);
      writer.pos = at + 5;
      return at + 1;
    },
    close(writer, sizeAt) {
      writer.byte(0);
      writer.view.setUint32(sizeAt, writer.pos - sizeAt, true);
    },
    enter(reader, partial) {
      if (reader.formatState === DOCUMENT) reader.formatState = 0;
      else takeTag(reader, tag);
      return takeSize(reader, 5, partial) - 1;
    },
    more: (reader, zeroAt) => reader.pos < zeroAt,
    leave(reader, zeroAt) {
      if (reader.pos !== zeroAt || reader.byte() !== 0) {
        throw wrongEnd(zeroAt);
      }
    },
    maxSize: () => 6,
  };
}

/** An array: values with no keys. */
export const sequence = /* @__PURE__ */ framing(TAGS.array);
/** A map: a key before each value. */
export const map = /* @__PURE__ */ framing(TAGS.map);
