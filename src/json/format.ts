import type { Framing, KeyedFormat } from '../format/contract.js';
import { scalarKindOf } from '../value/kind.js';
import type { Reader } from '../wire/reader.js';
import { adapt, asPairs } from './adapt.js';
import { describeFound, keyLeaves, valueLeaves, wrongType } from './leaves.js';
import { closeContainer, enterContainer, TAGS, takeValue, writeTagged } from './tape.js';

function framing(tag: number, expected: string): Framing {
  return {
    extent: 'size',
    open: (writer) => writeTagged(writer, tag, 0),
    close: closeContainer,
    enter(reader) {
      if (reader.bytes[reader.pos] !== tag) throw wrongType(expected, takeValue(reader));
      return enterContainer(reader);
    },
    more: (reader, end) => reader.pos < end,
    leave() {},
    maxSize: () => 5,
  };
}

function peek(reader: Reader): string {
  const { pos } = reader;
  const tag = reader.bytes[pos];
  if (tag === TAGS.array || tag === TAGS.object) return tag === TAGS.array ? 'array' : 'map';
  const found = takeValue(reader);
  reader.pos = pos;
  const isData = tag !== TAGS.held || typeof found === 'string';
  return isData ? (scalarKindOf(found) as string) : describeFound(found);
}

/** JSON's conventions as a wire format. Its bytes are a tape, which never leaves this folder. */
export const json: KeyedFormat = {
  name: 'JSON',
  traits: { isReadable: true },
  leaves: valueLeaves,
  adapt,
  sequence: framing(TAGS.array, 'an array'),
  map: framing(TAGS.object, 'an object'),
  option: {
    none: TAGS.null,
    takeNone(reader) {
      if (reader.bytes[reader.pos] !== TAGS.null) return false;
      reader.pos++;
      return true;
    },
  },
  keyed: true,
  keys: keyLeaves,
  withOtherKeys: asPairs,
  peek,
  skip: takeValue,
  jump: takeValue,
};
