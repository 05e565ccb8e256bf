// Which variant a key belongs to is known only once all keys are seen. Until then, their values are held unread.

import { within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import { ABSENT } from '../../layout/instances.js';
import type { FieldLayout, MapLayout } from '../../layout/layout.js';
import { string, unit } from '../../layout/scalars.js';
import { checkName } from '../../wire/collisions.js';
import { COLLECTION, ENTRY } from '../../wire/memory-costs.js';
import type { Reader } from '../../wire/reader.js';
import { rereading } from '../enums/rereading.js';
import { byteSifter, type Sieve } from '../enums/sieve.js';
import { twoNames, unknownKey, withinAll } from '../keyed-reader.js';
import { finishStruct } from '../members.js';
import { costOf, structCost } from '../memory.js';
import type { MapShape, Node, StructKeys, StructShape } from '../node.js';

/** What a held value can be read as: a field, or the value of a map. */
export interface Target {
  readonly node: Node;
  readonly field: Pick<FieldLayout, 'type' | 'computed'>;
}

/** One value that is not read yet, on the wire or in JSON data. */
export interface Held {
  readonly reader: Reader;
  /** Where it begins and how long it is, if it is bytes. */
  readonly offset?: number;
  readonly size: number;
  isRead: boolean;
  /** `reader` is that of any value of the same object. */
  read(reader: Reader, target: Target): unknown;
  /** Checks it as the value of any unknown key is checked. */
  skip(reader: Reader): void;
  sift(reader: Reader, sieve: Sieve): number;
}

/** The entries of one object that no field has taken, in the order of their coming. */
export class Leftovers extends Map<string, Held> {
  /** The one that they are all read with, so that they share one account of memory. */
  reader: Reader | undefined = undefined;
  /** The entries that each flattened enum has for itself alone, once they are handed out. */
  claimed: Leftovers[] | undefined = undefined;

  hold(name: string, held: Held): void {
    this.reader ??= held.reader;
    this.set(name, held);
  }

  /** Moves the entries with these names, where there are such, into a collection of their own. */
  take(names: readonly (string | undefined)[]): Leftovers {
    const taken = new Leftovers();
    for (const name of names as readonly string[]) {
      const held = this.get(name);
      if (held) taken.hold(name, held);
      this.delete(name);
    }
    return taken;
  }

  /** Pays for one reading of an entry, and gives what to read it from. */
  open(held: Held, { node }: Target): Pick<Held, 'read'> {
    this.reader?.spend(costOf(node));
    if (held.isRead) return { read: (reader, target) => rereading(reader, held.size, () => held.read(reader, target)) };
    held.isRead = true;
    return held;
  }

  /** Reads an entry into the collection of a flattened map. */
  readInto(collection: unknown, name: string, { layout, value }: MapShape): void {
    this.reader?.spend(ENTRY);
    const target = { node: value, field: { type: layout.value } };
    layout.add(collection, name, this.open(this.get(name) as Held, target).read(this.reader as Reader, target));
  }
}

class HeldBytes implements Held {
  readonly offset: number;
  readonly size: number;
  isRead = false;
  private readonly depth: number;
  private readonly formatState: number;

  /** Steps over the value. */
  constructor(
    readonly reader: Reader,
    private readonly format: KeyedFormat,
    private readonly sifter: ReturnType<typeof byteSifter>,
  ) {
    this.offset = reader.pos;
    this.depth = reader.depth;
    this.formatState = reader.formatState;
    format.jump(reader);
    reader.spend(COLLECTION);
    this.size = reader.pos - this.offset;
  }

  read<Result>(reader: Reader, target: { node: { read(reader: Reader): Result } }): Result {
    const { pos, depth, formatState } = reader;
    reader.returnTo([this.offset, this.depth, this.formatState, reader.emptyItems]);
    try {
      return target.node.read(reader);
    } finally {
      reader.returnTo([pos, depth, formatState, reader.emptyItems]);
    }
  }

  skip(reader: Reader): void {
    this.read(reader, { node: { read: this.format.skip } });
  }

  sift(reader: Reader, sieve: Sieve): number {
    return this.read(reader, { node: { read: () => this.sifter(sieve, reader) } });
  }
}

const holdingLayout: MapLayout = {
  kind: 'map',
  key: string,
  value: unit,
  checkKey: checkName,
  cost: COLLECTION,
  entries: () => [],
  create: () => new Leftovers(),
  add: (leftovers: Leftovers, name: string, held: Held) => leftovers.hold(name, held),
};

/** Stands in for a flattened map, and gathers `Leftovers`. */
export function holdingMap(format: KeyedFormat): NonNullable<StructKeys['rest']>['map'] {
  const sifter = byteSifter(format);
  return {
    layout: holdingLayout,
    value: { write() {}, read: (reader) => new HeldBytes(reader, format, sifter), shape: { kind: 'open' } },
  };
}

/** Reads a struct from held entries, by the rules of `keyedReader`. */
export function readHeld({ layout, members, keys }: StructShape, entries: Leftovers, start?: number): unknown {
  const { cells, byName, rest, shared } = keys as StructKeys;
  const values: unknown[] = cells.map(() => ABSENT);
  const names: string[] = [];
  entries.reader?.spend(structCost(members));
  for (const [name, held] of entries) {
    const cell = byName.get(name);
    try {
      if (cell) {
        if (names[cell.index] !== undefined) throw twoNames(names[cell.index], name, held.offset);
        names[cell.index] = name;
        values[cell.index] = entries.open(held, cell.member).read(entries.reader as Reader, cell.member);
      } else if (rest) {
        if (values[rest.index] === ABSENT) values[rest.index] = rest.map.layout.create();
        if (shared) (values[rest.index] as Leftovers).hold(name, held);
        else entries.readInto(values[rest.index], name, rest.map as MapShape);
      } else if (layout.denyUnknownFields) {
        throw unknownKey(name, byName.keys(), held.offset);
      }
    } catch (thrown) {
      throw withinAll(within(thrown, undefined, held.offset), cell?.steps ?? [name, ...(rest?.steps ?? [])]);
    }
  }
  return finishStruct(layout, members, values, start);
}
