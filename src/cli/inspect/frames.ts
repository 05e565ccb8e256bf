import type { Framing } from '../../format/contract.js';
import type { Reader } from '../../wire/reader.js';
import type { Place, Row, Rows } from './row.js';
import { counted, showValue } from './values.js';

/** A place that begins at the reader's position, with no key. */
export function placeAt({ pos }: Reader, depth: number, label: string): Place {
  return { start: pos, keyEnd: pos, depth, label };
}

/** The row for what was just read, where that is framing and no value. */
export function noteRow(reader: Reader, place: Place, type: string, value = ''): Row {
  const { start, keyEnd, depth, label } = place;
  return { start, keyEnd, end: reader.pos, depth, label, type: place.type ?? type, value, tone: 'note' };
}

/** The row for a value that was just read. `meaning` is what a conversion makes of it. */
export function valueRow(reader: Reader, place: Place, type: string, value: unknown, meaning = ''): Row {
  const shown = showValue(value, type);
  const text = meaning && meaning !== shown ? `${shown} → ${meaning}` : shown;
  return { ...noteRow(reader, place, type, text), tone: typeof value === 'string' ? 'text' : 'data' };
}

/** A container's head, its items and its end. Its size is not held against the input, so that a cut one shows too. */
export function* containerRows(
  reader: Reader,
  framing: Framing,
  place: Place,
  type: string,
  item: (index: number, extent: number) => Rows,
): Rows {
  const start = reader.pos;
  reader.descend();
  const extent = framing.enter(reader, true);
  const hasCount = framing.extent === 'count' && reader.pos > start;
  yield noteRow(reader, place, type, hasCount ? counted(extent, 'item') : '');
  for (let index = 0; framing.more(reader, extent, index); index++) {
    const before = reader.pos;
    yield* item(index, extent);
    if (reader.pos === before) reader.countEmptyItems(1);
  }
  const end = placeAt(reader, place.depth, '');
  framing.leave(reader, extent);
  reader.ascend();
  if (reader.pos > end.start) yield noteRow(reader, end, 'end');
}

/** Reads an entry's key with `readLabel`, and returns the place of its value. */
export function afterKey(
  reader: Reader,
  framing: Framing,
  extent: number,
  depth: number,
  readLabel: () => string,
): Place {
  const start = reader.pos;
  const label = readLabel();
  framing.beforeValue?.(reader, extent);
  return { start, keyEnd: reader.pos, depth, label };
}
