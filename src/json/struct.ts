import { twoNames, withinAll } from '../compile/keyed-reader.js';
import { finishStruct } from '../compile/members.js';
import { structCost } from '../compile/memory.js';
import type { StructKeys, StructShape } from '../compile/node.js';
import { ABSENT } from '../layout/instances.js';
import { fieldWriters, type KeyReaders, keyReaders, writeFields } from './fields.js';
import { readStruct } from './generated/read-struct.js';
import { writeStruct } from './generated/write-struct.js';
import type { Compile, Mapping } from './mapping.js';
import { type Pass, SIZES } from './pass.js';

/** In a `for...in` loop the engine answers this at no cost, which it does not for `Object.hasOwn`. */
const owns = Object.prototype.hasOwnProperty;

/** Reads an object whose keys may come in any order, be unknown or be missing. */
function structReader({ layout, members }: StructShape, keys: StructKeys, readers: KeyReaders): Mapping['read'] {
  const { cells, byName, rest } = keys;
  const { names, mappings, readUnknown, stepsTo } = readers;
  const hasAliases = cells.some((cell) => cell?.member.field.aliases !== undefined);
  const gaps: unknown[] = cells.map(() => ABSENT);
  const cost = structCost(members);
  return (data: unknown, pass: Pass) => {
    pass.descend();
    pass.expectObject(data);
    pass.spend(cost);
    const values = gaps.slice();
    /** The name under which each cell was filled. */
    const used: string[] | undefined = hasAliases ? [] : undefined;
    let next = 0;
    for (const name in data) {
      if (!owns.call(data, name)) continue;
      try {
        const member = data[name];
        if (member === undefined) continue;
        // Keys mostly come in the order of writing, and then there is nothing to look up.
        const index: number | undefined = next < names.length && names[next] === name ? next : byName.get(name)?.index;
        if (index === undefined) {
          const map = readUnknown(name, member, rest && values[rest.index], pass);
          if (rest) values[rest.index] = map;
          continue;
        }
        if (used) {
          if (values[index] !== ABSENT) throw twoNames(used[index], name);
          used[index] = name;
        }
        values[index] = (mappings[index] as Mapping).read(member, pass);
        next = index + 1;
      } catch (thrown) {
        throw withinAll(pass.under(name, thrown), stepsTo(name), pass.placeOf(data, name));
      }
    }
    pass.ascend();
    return finishStruct(layout, members, values);
  };
}

/** A class or a `struct`, as an object. */
export function structMapping(plan: StructShape, compile: Compile): Mapping {
  const keys = plan.keys as StructKeys;
  const { check, name } = plan.layout;
  const writers = fieldWriters(plan, keys, compile);
  const readers = keyReaders(plan, keys, compile);
  return {
    write(value, pass) {
      check(value);
      pass.descend();
      pass.grow(SIZES.container);
      const object = pass.newObject();
      writeFields(writers, value, object, pass);
      pass.ascend();
      return object;
    },
    read: structReader(plan, keys, readers),
    emitter: {
      name,
      write: (code) => writeStruct(code, plan, writers),
      read: (code) => readStruct(code, plan, readers),
    },
  };
}
