import { describe, describeChoices } from '../errors/describe.js';
import { Fault, type Step, within } from '../errors/fault.js';
import type { KeyedFormat } from '../format/contract.js';
import { ABSENT } from '../layout/instances.js';
import type { StructLayout } from '../layout/layout.js';
import { ENTRY } from '../wire/memory-costs.js';
import type { Reader } from '../wire/reader.js';
import { Entries } from './entries.js';
import { finishStruct, nameLeaf } from './members.js';
import { costOf } from './memory.js';
import type { Member, StructKeys, StructShape } from './node.js';

export function withinAll(thrown: unknown, steps: readonly Step[], offset?: number): Fault {
  return steps.reduce<Fault>((fault, step) => within(fault, step), within(thrown, undefined, offset));
}

export function unknownKey(name: string, known: Iterable<string>, offset?: number): Fault {
  const reason = `found the unknown key ${describe(name)}; denyUnknownFields allows ${describeChoices([...known])}`;
  return new Fault('UNKNOWN_FIELD', reason, offset);
}

export function twoNames(earlier: string, later: string, offset?: number): Fault {
  return new Fault('MALFORMED', `found both ${describe(earlier)} and ${describe(later)}; send only one`, offset);
}

/** Reads a struct whose keys may come in any order, be unknown, be repeated or be missing. */
export function keyedReader(
  layout: StructLayout,
  members: readonly Member[],
  { cells, byName, rest }: StructKeys,
  format: KeyedFormat,
): StructShape['resume'] {
  const { map: framing, skip } = format;
  const names = nameLeaf(format);

  function readUnknown(reader: Reader, name: string, values: unknown[], keyAt: number, before: number): void {
    try {
      if (rest) {
        rest.map.layout.checkKey?.(reader, name, before);
        reader.spend(ENTRY + costOf(rest.map.value));
        if (values[rest.index] === ABSENT) values[rest.index] = rest.map.layout.create();
        rest.map.layout.add(values[rest.index], name, rest.map.value.read(reader));
      } else if (layout.denyUnknownFields) {
        throw unknownKey(name, byName.keys(), keyAt);
      } else {
        skip(reader);
      }
    } catch (thrown) {
      throw withinAll(thrown, [name, ...(rest?.steps ?? [])], keyAt);
    }
  }

  return (reader, extent, start, values, done) => {
    let next = done;
    let unknown = 0;
    for (let index = next; index < cells.length; index++) values[index] = ABSENT;
    /** The alias under which a cell was filled. */
    let aliases: string[] | undefined;
    const entries = new Entries(reader, framing, names, extent);
    for (;;) {
      const likely = next < cells.length ? cells[next] : undefined;
      if (!entries.next(likely?.member)) break;
      const { name, at: keyAt } = entries;
      const cell = likely !== undefined && name === likely.member.field.name ? likely : byName.get(name);
      if (cell === undefined) {
        readUnknown(reader, name, values, keyAt, unknown++);
        continue;
      }
      const { index, member } = cell;
      try {
        if (member.field.aliases !== undefined) {
          aliases ??= [];
          const earlier = aliases[index] ?? member.field.name;
          if (values[index] !== ABSENT && earlier !== name) throw twoNames(earlier, name, keyAt);
          aliases[index] = name;
        }
        values[index] = member.node.read(reader);
      } catch (thrown) {
        throw withinAll(thrown, cell.steps);
      }
      next = index + 1;
    }
    framing.leave(reader, extent);
    reader.ascend();
    return finishStruct(layout, members, values, start);
  };
}
