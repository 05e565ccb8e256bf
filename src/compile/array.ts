import { within } from '../errors/fault.js';
import { sizeOfWidth } from '../format/width.js';
import { unfit, wrongLength } from '../layout/checks.js';
import type { ArrayLayout } from '../layout/layout.js';
import { POINTER } from '../wire/memory-costs.js';
import type { Reader } from '../wire/reader.js';
import { readFloats, writeFloats } from './float-runs.js';
import { arrayCost, costOf } from './memory.js';
import type { Compiler, Node } from './node.js';

export function compileArray(layout: ArrayLayout, compiler: Compiler): Node {
  const { length, arrayLike } = layout;
  const { format } = compiler;
  const framing = length === undefined || format.keyed ? format.sequence : format.tuple(length);
  const { open, close, enter, more, leave } = framing;
  const item = compiler.compile(layout.item);
  const { write: writeItem, read: readItem } = item;
  const width = item.shape.kind === 'leaf' ? item.shape.leaf.width : undefined;
  const itemSize = width ? sizeOfWidth(width) : 0;
  const float = width?.kind[0] === 'f' ? width : undefined;
  const isCounted = framing.extent === 'count';
  const hasFloatRun = float !== undefined && framing.extent !== 'terminator';
  const min = length ?? 0;
  const max = length ?? layout.max ?? Number.POSITIVE_INFINITY;
  const expected = length ?? `at most ${max}`;
  const itemCost = POINTER + costOf(item);

  function check(items: unknown): void {
    if (arrayLike) return;
    if (!Array.isArray(items)) throw unfit('an array', items, 'for other collections, see set, typedArray and binary');
    if (items.length < min || items.length > max) throw wrongLength(expected, items.length);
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
      const token = open(writer, count);
      if (itemSize > 0) writer.reserve(count * itemSize);
      let index = 0;
      try {
        if (float) index = writeFloats(writer, float, items, count);
        for (; index < count; index++) {
          const before = writer.pos;
          writeItem(writer, items[index]);
          if (writer.pos === before) writer.countEmptyItems(1);
        }
      } catch (thrown) {
        throw within(thrown, index);
      }
      close(writer, token);
      writer.ascend();
    },
    read(reader) {
      const start = reader.pos;
      reader.descend();
      const extent = enter(reader);
      if (!hasFloatRun) return resume(reader, extent, start, []);
      const most = Math.min(isCounted ? extent : max, max, Math.floor((reader.allowed - reader.memory) / itemCost));
      const items = readFloats(reader, float, isCounted ? reader.end : extent, most);
      reader.spend(items.length * itemCost);
      return resume(reader, extent, start, items);
    },
    shape: { kind: 'array', layout, item, itemSize, framing, min, max, check, resume },
  };
}
