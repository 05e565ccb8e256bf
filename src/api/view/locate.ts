import { Entries } from '../../compile/entries.js';
import { twoNames, unknownKey, withinAll } from '../../compile/keyed-reader.js';
import { nameLeaf } from '../../compile/members.js';
import type { StructKeys, StructShape } from '../../compile/node.js';
import { ShapeScanner } from '../../compile/shape-scanner.js';
import { within } from '../../errors/fault.js';
import type { KeyedFormat, WireFormat } from '../../format/contract.js';
import { checkName } from '../../wire/collisions.js';
import { COLLECTION } from '../../wire/memory-costs.js';
import type { Bookmark, Reader } from '../../wire/reader.js';

/** Where the values of one struct lie. */
export interface Places {
  /** By cell. */
  readonly known: (Bookmark | undefined)[];
  /** The keys that a flattened map or enum takes. */
  readonly others: Map<string, Bookmark>;
}

function locateByKey(reader: Reader, shape: StructShape, keys: StructKeys, format: KeyedFormat): Places {
  const { framing, layout } = shape;
  const places: Places = { known: [], others: new Map() };
  const names: string[] = [];
  const extent = framing.enter(reader);
  const entries = new Entries(reader, framing, nameLeaf(format), extent);
  while (entries.next()) {
    const { name, at: keyAt } = entries;
    const cell = keys.byName.get(name);
    try {
      if (cell) {
        names[cell.index] ??= name;
        if (names[cell.index] !== name) throw twoNames(names[cell.index], name, keyAt);
        places.known[cell.index] = reader.bookmark();
      } else if (keys.rest) {
        reader.spend(COLLECTION);
        checkName(reader, name, places.others.size);
        places.others.set(name, reader.bookmark());
      } else if (layout.denyUnknownFields) {
        throw unknownKey(name, keys.byName.keys(), keyAt);
      }
      format.jump(reader);
    } catch (thrown) {
      throw withinAll(thrown, cell?.steps ?? [name]);
    }
  }
  framing.leave(reader, extent);
  return places;
}

function locateByOrder(reader: Reader, { members }: StructShape): Places {
  const known = members.map(({ node, field }) => {
    const place = reader.bookmark();
    try {
      new ShapeScanner(node, true).scan(reader);
    } catch (thrown) {
      throw within(thrown, field.step);
    }
    return place;
  });
  return { known, others: new Map() };
}

/** Steps over a struct without decoding any of its values. */
export function locate(reader: Reader, shape: StructShape, format: WireFormat): Places {
  reader.descend();
  const places =
    format.keyed && shape.keys ? locateByKey(reader, shape, shape.keys, format) : locateByOrder(reader, shape);
  reader.ascend();
  return places;
}
