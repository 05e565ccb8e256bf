import type { Framing } from '../../format/contract.js';
import { KnownEnds } from '../../wire/known-ends.js';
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

function skipScalar(reader: Reader, name: string): void {
  if (name === 'string' || name === 'packed' || name === 'binary') {
    reader.pos += name === 'string' ? 1 : 2;
    passEscaped(reader, name === 'string' ? TAGS.string : TAGS.packed);
  } else {
    reader.take(leaves[name].maxSize(0));
  }
}

function skipAt(reader: Reader, level: number, outer: KnownEnds | undefined): void {
  const name = peek(reader);
  if (name !== 'array' && name !== 'map') {
    skipScalar(reader, name);
    return;
  }
  const ends = outer ?? KnownEnds.of(reader, level);
  if (ends?.jump(reader)) return;
  const { pos } = reader;
  const walked = ends?.walked(reader);
  reader.descend();
  reader.pos++;
  while (reader.peekByte() !== CLOSERS[name]) {
    if (name === 'map') skipAt(reader, level + 1, ends);
    skipAt(reader, level + 1, ends);
  }
  reader.pos++;
  reader.ascend();
  ends?.remember(reader, pos, walked as number);
}

/** Nothing says how long a value is, so skipping has to walk it. */
export function skip(reader: Reader): void {
  skipAt(reader, 0, undefined);
}
