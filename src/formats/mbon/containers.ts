import type { Framing, Packing, VariantTags } from '../../format/contract.js';
import { numberFinder } from '../../format/variants.js';
import type { EnumLayout } from '../../layout/layout.js';
import { wrongEnd } from '../../wire/damage.js';
import type { Reader } from '../../wire/reader.js';
import { MARKS, markAt, passSizedMark, SIZED_MARK, takeNull, wrongMark } from './marks.js';
import { jump, measure, measureWritten, passAnyMark } from './measure.js';
import { closeMark, hoistMarks, openMark, pack } from './pack.js';

/**
 * A container of one item under a shared mark adds no bytes, so a deep mark could wrap each byte in a thousand of them.
 * Those whose mark far outweighs their `size` bytes of data therefore count as items that take no bytes.
 */
function isHollow(reader: Reader, at: number, size: number): boolean {
  const end = measure(reader, at);
  return end - at > 64 + 16 * size && reader.view.getUint32(end - 4) === 1;
}

/**
 * The extent of a list or map is where it ends. That of an array or dict is minus the offset of its first inner mark,
 * from which the other mark and the count follow.
 */
function framing(name: 'array' | 'map', loose: number, packed: number, packing?: Packing): Framing {
  const hasKeys = name === 'map';
  return {
    extent: 'size',
    packing,
    open: (writer) => openMark(writer, loose, 0),
    close(writer, at) {
      if (!pack(writer, at, packed, hasKeys)) closeMark(writer, at);
    },
    enter(reader, partial) {
      const at = markAt(reader);
      if (reader.bytes[at] === loose) {
        const end = passSizedMark(reader, at) + reader.pos;
        if (end > reader.end && !partial) throw reader.shortOf(end);
        return end;
      }
      if (reader.bytes[at] !== packed) throw wrongMark(reader, name);
      const isShared = at !== reader.pos;
      const size = passAnyMark(reader, partial);
      if (isShared && isHollow(reader, at, size)) reader.countEmptyItems(1);
      return -(at + 1);
    },
    more(reader, extent, index) {
      if (extent >= 0) return reader.pos < extent;
      const countAt = measure(reader, hasKeys ? measure(reader, -extent) : -extent);
      if (index >= reader.view.getUint32(countAt)) return false;
      reader.formatState = -extent;
      return true;
    },
    beforeValue(reader, extent) {
      if (extent < 0) reader.formatState = measure(reader, -extent);
    },
    leave(reader, extent) {
      if (extent >= 0 && reader.pos !== extent) throw wrongEnd(extent);
    },
    maxSize: () => SIZED_MARK,
  };
}

/** An array of numbers, which needs no rearranging. */
export const packing: Packing = {
  open(writer, letter, count) {
    writer.byte(MARKS.array);
    openMark(writer, letter, count);
  },
  count: ({ bytes, view }, extent, letter) =>
    extent < 0 && bytes[-extent] === letter ? view.getUint32(1 - extent) : 0,
};

/** A list, or an array where all items have one mark. */
export const sequence = /* @__PURE__ */ framing('array', MARKS.list, MARKS.array, packing);
/** A map, or a dict where all entries have the same marks. */
export const map = /* @__PURE__ */ framing('map', MARKS.map, MARKS.dict);

/** Moves on to the payload of the enum that comes next, and returns the position of its variant. */
export function enterVariant(reader: Reader): number {
  const at = markAt(reader);
  if (reader.bytes[at] !== MARKS.enum) throw wrongMark(reader, 'enum');
  passAnyMark(reader);
  const position = reader.view.getUint32(reader.take(4));
  reader.formatState = at + 1;
  return position;
}

/** An enum's mark holds that of its payload, and its data begins with the variant's position. */
export function variants(layout: EnumLayout): VariantTags {
  const positions = layout.variants.map(({ position }) => position as number);
  const isUnit = layout.variants.map(({ payload }) => !payload);
  const find = numberFinder(layout, positions);
  return {
    open(writer, index) {
      const at = openMark(writer, MARKS.enum, positions[index]);
      if (isUnit[index]) writer.byte(MARKS.unit);
      return at;
    },
    close(writer, at) {
      const payloadAt = at + SIZED_MARK;
      hoistMarks(writer, at, measureWritten(writer, payloadAt) - payloadAt, writer.view.getUint32(at + 1));
    },
    enter(reader) {
      const start = reader.pos;
      const position = enterVariant(reader);
      const index = find(position, start);
      // An unknown variant reads as `other`, whatever its data.
      if (positions[index] !== position) jump(reader);
      else if (isUnit[index] && !takeNull(reader)) throw wrongMark(reader, 'a variant without data');
      return index;
    },
    maxSize: (index) => SIZED_MARK + (isUnit[index] ? 1 : 0),
  };
}
