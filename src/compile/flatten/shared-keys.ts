import { describe } from '../../errors/describe.js';
import { within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import { ABSENT } from '../../layout/instances.js';
import type { EnumLayout } from '../../layout/layout.js';
import type { KeyTable } from '../key-table.js';
import { unknownKey } from '../keyed-reader.js';
import type { MapShape, SharedKeys } from '../node.js';
import { holdingMap, Leftovers } from './held.js';
import { takenKey } from './map.js';
import { keysOfValue, type PossibleKeys, possibleKeys } from './variants.js';

/** As in serde, an external or adjacent enum takes its keys away, and the others only look at them. */
export function takesKeys({ tagging: { tag, content, untagged } }: EnumLayout): boolean {
  return !untagged && (tag === undefined || content !== undefined);
}

interface Sharer extends PossibleKeys {
  readonly layout: EnumLayout;
}

/** Shares the keys that no field of a struct has among its flattened enums, and leaves the rest to a flattened map. */
export class EnumKeys implements SharedKeys {
  private readonly enums: Sharer[] = [];
  private readonly index: number;

  constructor(private readonly table: KeyTable) {
    this.index = table.rest?.index ?? table.cells.push(undefined) - 1;
    table.rest = { index: this.index, map: holdingMap(table.compiler.format as KeyedFormat), steps: [] };
    table.checks.push(() => this.refuseClashes());
  }

  /** Gives the enum's place among the others. */
  add(layout: EnumLayout, keys: PossibleKeys): number {
    const { compiler, outermost } = this.table;
    if (outermost.denyUnknownFields && !takesKeys(layout)) {
      const reason = 'serde takes the keys of a flattened enum with an internal tag, or none, for unknown';
      compiler.refuse(`${reason}; drop denyUnknownFields from ${outermost.name}`);
    }
    return this.enums.push({ layout, ...keys }) - 1;
  }

  /** Refuses two fields that would write, or read, one key. */
  private refuseClashes(): void {
    const { byName, record, compiler, outermost } = this.table;
    for (const sharer of this.enums) {
      const others = this.enums.filter((other) => other !== sharer);
      const clash = [...sharer.names].find((name) => byName.has(name) || others.some(({ names }) => names.has(name)));
      const where = `${sharer.layout.name} stands among the keys of ${outermost.name}`;
      if (clash !== undefined)
        compiler.refuse(`${where}, which has the key ${describe(clash)} already; give one of them another name`);
      if (sharer.hasMap && (record || others.length > 0))
        compiler.refuse(
          `${where}, where its record would take those of another flattened field; give the record a key`,
        );
    }
  }

  /** The entries that the enum at `place` is read from. */
  entriesOf(cells: unknown[], place: number): Leftovers {
    const left = this.handOut(cells);
    return takesKeys(this.enums[place].layout) ? (left.claimed as Leftovers[])[place] : left;
  }

  gatherMap(cells: unknown[], map: MapShape): unknown {
    const left = this.handOut(cells);
    const collection = map.layout.create();
    for (const [name, { offset }] of left) {
      try {
        left.readInto(collection, name, map);
      } catch (thrown) {
        throw within(thrown, name, offset);
      }
    }
    return collection;
  }

  leavesNothing(cells: unknown[]): boolean {
    return this.handOut(cells).size === 0;
  }

  besideEnums<Entry extends readonly unknown[]>(entries: Entry[], outermost: unknown): Entry[] {
    let written: string[] | undefined;
    return entries.filter((entry) => {
      const key = entry[0] as string;
      const layout = this.enums.find(({ names }) => names.has(key))?.layout;
      if (!layout) return true;
      written ??= keysOfValue(this.table.outermost, outermost, false);
      // Reading puts such an enum's keys into the map too. The enum has the newer values.
      if (written.includes(key) && !takesKeys(layout)) return false;
      if (takesKeys(layout) || key === layout.tagging.tag) throw takenKey(key);
      return true;
    });
  }

  /** Gives each enum the entries that it takes away, and returns those that are left. */
  private handOut(cells: unknown[]): Leftovers {
    const left = cells[this.index] === ABSENT ? new Leftovers() : (cells[this.index] as Leftovers);
    if (left.claimed) return left;
    left.claimed = this.enums.map(({ layout, names }) => {
      if (!takesKeys(layout)) return left;
      const { tag, content } = layout.tagging;
      return left.take(tag === undefined ? [[...left.keys()].find((name) => names.has(name))] : [tag, content]);
    });
    if (!this.table.record && !this.enums.some(({ hasMap }) => hasMap)) this.passOver(left);
    return left;
  }

  private passOver(left: Leftovers): void {
    const { outermost } = this.table;
    for (const [name, held] of left) {
      try {
        if (outermost.denyUnknownFields) throw unknownKey(name, possibleKeys(outermost).names, held.offset);
        if (held.isRead || this.enums.some(({ names }) => names.has(name))) continue;
        held.skip(left.reader ?? held.reader);
      } catch (thrown) {
        throw within(thrown, name);
      }
    }
  }
}
