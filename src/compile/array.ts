import { within } from '../errors/fault.js';
import type { Framing, Width } from '../format/contract.js';
import { sizeOfWidth } from '../format/width.js';
import { unfit, wrongLength } from '../layout/checks.js';
import type { ArrayLayout } from '../layout/layout.js';
import type { Reader } from '../wire/reader.js';
import { arrayCost, costOfItem } from './memory.js';
import type { Compiler, Node } from './node.js';
import { numberRunOf } from './number-runs.js';

/** Fewer numbers than this do not pay for setting up a run. */
const SHORTEST_RUN = 4;

/** `ownFraming` takes the place of the format's. */
export function compileArray(layout: ArrayLayout, compiler: Compiler, ownFraming?: Framing): Node {
  const { length, arrayLike } = layout;
  const { format } = compiler;
  const framing = ownFraming ?? (length === undefined || format.keyed ? format.sequence : format.tuple(length));
  const { open, close, enter, more, leave, packing } = framing;
  const item = compiler.compile(layout.item);
  const { write: writeItem, read: readItem } = item;
  const width = item.shape.kind === 'leaf' ? item.shape.leaf.width : undefined;
  const itemSize = width ? sizeOfWidth(width) : 0;
  const run = numberRunOf(item);
  const tag = width?.tag as number;
  const untagged = { ...width, tag: undefined } as Width;
  const isCounted = framing.extent === 'count';
  const min = length ?? 0;
  const max = length ?? layout.max ?? Number.POSITIVE_INFINITY;
  const expected = length ?? `at most ${max}`;
  const itemCost = costOfItem(item, framing);

  function check(items: unknown): void {
    if (!arrayLike && !Array.isArray(items))
      throw unfit('an array', items, 'for other collections, see set, typedArray and binary');
    const count = (items as unknown[]).length;
    if (count < min || count > max) throw wrongLength(expected, count);
  }

  function resume(reader: Reader, extent: number, start: number, items: unknown[]): unknown[] {
    for (let index = items.length; more(reader, extent, index); index++) {
      if (index >= max) throw wrongLength(expected, 'more', start);
      const before = reader.pos;
      try {
        items.push(readItem(reader));
        if (reader.pos === before) reader.countEmptyItems(1);
        reader.spend(itemCost);
      } catch (thrown) {
        throw within(thrown, index);
      }
    }
    if (items.length < min) throw wrongLength(expected, items.length, start);
    leave(reader, extent);
    reader.ascend();
    reader.spend(arrayCost(framing, items.length === 0));
    // The estimate takes a counted array to have no spare room, which matters only in a large message.
    return isCounted && items.length < 16 && reader.memory > 2 ** 20 ? items.slice() : items;
  }

  return {
    write(writer, value) {
      check(value);
      const items = value as unknown[];
      const count = items.length;
      writer.descend();
      if (packing && run && count > 0) {
        packing.open(writer, tag, count);
        writer.reserve(count * (itemSize - 1));
        run.write(writer, untagged, items, count, run.check);
        return writer.ascend();
      }
      const token = open(writer, count);
      if (itemSize > 0) writer.reserve(count * itemSize);
      if (run && count >= SHORTEST_RUN) {
        run.write(writer, run.width, items, count, run.check);
      } else {
        for (let index = 0; index < count; index++) {
          const before = writer.pos;
          try {
            writeItem(writer, items[index]);
            if (writer.pos === before) writer.countEmptyItems(1);
          } catch (thrown) {
            throw within(thrown, index);
          }
        }
      }
      close(writer, token);
      writer.ascend();
    },
    read(reader) {
      const start = reader.pos;
      reader.descend();
      const extent = enter(reader);
      const isShort = isCounted ? extent < SHORTEST_RUN : extent >= 0 && extent - reader.pos < SHORTEST_RUN * itemSize;
      if (!run || isShort || framing.extent === 'terminator') return resume(reader, extent, start, []);
      const most = Math.min(isCounted ? extent : max, max, Math.floor((reader.allowed - reader.memory) / itemCost));
      const packed = packing?.count(reader, extent, tag);
      const items = packed
        ? run.read(reader, untagged, reader.end, Math.min(most, packed))
        : run.read(reader, run.width, isCounted ? reader.end : extent, most);
      reader.spend(items.length * itemCost);
      return resume(reader, extent, start, items);
    },
    shape: { kind: 'array', layout, item, itemSize, framing, min, max, check, resume },
  };
}
