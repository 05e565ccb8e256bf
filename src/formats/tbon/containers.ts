import type { Framing } from '../../format/contract.js';
import type { Reader } from '../../wire/reader.js';
import { passEscaped } from './escapes.js';
import { leaves } from './leaves.js';
import { CLOSERS, peek, TAGS, takeTag } from './tags.js';

function framing(name: keyof typeof CLOSERS): Framing {
  const opener = TAGS[name];
  const closer = CLOSERS[name];
  return {
    extent: 'terminator',
    open(writer) {
      writer.byte(opener);
      return 0;
    },
    close: (writer) => writer.byte(closer),
    enter(reader) {
      takeTag(reader, opener);
      return reader.end;
    },
    more: (reader) => reader.peekByte() !== closer,
    leave(reader) {
      reader.pos++;
    },
    maxSize: () => 2,
  };
}

/** Values between square brackets. */
export const sequence = /* @__PURE__ */ framing('array');
/** Keys and values in turn, between braces. */
export const map = /* @__PURE__ */ framing('map');

/** Nothing says how long a value is, so skipping has to walk it. */
export function skip(reader: Reader): void {
  const name = peek(reader);
  if (name === 'array' || name === 'map') {
    reader.descend();
    reader.pos++;
    while (reader.peekByte() !== CLOSERS[name]) {
      if (name === 'map') skip(reader);
      skip(reader);
    }
    reader.pos++;
    reader.ascend();
  } else if (name === 'string' || name === 'packed' || name === 'binary') {
    reader.pos += name === 'string' ? 1 : 2;
    passEscaped(reader, name === 'string' ? TAGS.string : TAGS.packed);
  } else {
    reader.take(leaves[name].maxSize(0));
  }
}
