import { Fault, type Step, within } from '../../errors/fault.js';
import { ABSENT } from '../../layout/instances.js';
import { scalarNameOf } from '../../layout/scalars.js';
import type { KeyTable, Part } from '../key-table.js';
import type { MapShape, StructKeys } from '../node.js';

type Entry = readonly [unknown, unknown];

/** The fault for an entry of a flattened map whose key belongs to a field. */
export function takenKey(key: string): Fault {
  return within(new Fault('INVALID_VALUE', 'a declared field has this key; set that field instead'), key);
}

/** The entries of a flattened map that are to be written. None may have the key of a field of `outermost`. */
export function freeEntries(entries: Entry[], { byName, shared }: StructKeys, outermost: unknown): Entry[] {
  const taken = entries.find(([key]) => byName.has(key as string));
  if (taken) throw takenKey(taken[0] as string);
  return shared ? shared.besideEnums(entries, outermost) : entries;
}

/** A flattened map, which takes the keys that no field has. */
export function flattenMap(map: MapShape, table: KeyTable, steps: readonly Step[]): Part {
  const { compiler, outermost } = table;
  if (scalarNameOf(map.layout.key) !== 'string') compiler.refuse('flatten takes a map only with string keys');
  if (table.record) compiler.refuse('only one record can be flattened into a class; merge them');
  else if (outermost.denyUnknownFields)
    compiler.refuse(`${outermost.name} flattens a record, which keeps unknown keys; drop denyUnknownFields`);
  table.record = map;
  table.rest ??= { index: table.cells.push(undefined) - 1, map, steps };
  const { index } = table.rest;
  return {
    write: (writer, collection, object) =>
      map.writeEntries(writer, freeEntries(map.layout.entries(collection), table, object)),
    shape: map,
    gather(cells) {
      if (cells[index] === ABSENT) return map.layout.create();
      return table.shared ? table.shared.gatherMap(cells, map) : cells[index];
    },
    isGap: (cells) => (table.shared ? table.shared.leavesNothing(cells) : cells[index] === ABSENT),
  };
}
