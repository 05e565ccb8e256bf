import { checkFreeKeys } from '../compile/key-table.js';
import { twoNames, unknownKey, withinAll } from '../compile/keyed-reader.js';
import { finishStruct } from '../compile/members.js';
import { structCost } from '../compile/memory.js';
import type { Cell, Member, StructKeys, StructShape } from '../compile/node.js';
import { within } from '../errors/fault.js';
import { ABSENT, readField } from '../layout/instances.js';
import { setOwn } from '../layout/properties.js';
import { layoutOf } from '../layout/resolve.js';
import { ENTRY } from '../wire/memory-costs.js';
import { entriesWriter } from './collections.js';
import { type DataObject, isDataObject } from './data.js';
import type { Compile, Mapping } from './mapping.js';
import { type Pass, SIZES } from './pass.js';
import { costOfType, planOf } from './plan.js';

/** Adds what a value has to say to an object. */
type WriteInto = (value: unknown, object: DataObject, pass: Pass) => void;

/** In a `for...in` loop the engine answers this at no cost, which it does not for `Object.hasOwn`. */
const owns = Object.prototype.hasOwnProperty;

function flattenedWriter({ field }: Member, keys: StructKeys, compile: Compile): WriteInto {
  const declared = layoutOf(field.type);
  const type = declared.kind === 'option' ? declared.inner : field.type;
  const layout = layoutOf(type);
  if (layout.kind === 'map') {
    const writeEntries = entriesWriter(layout, compile);
    return (map, object, pass) => writeEntries(checkFreeKeys(layout.entries(map), keys), object, pass);
  }
  const plan = planOf<StructShape>(type);
  const writeFields = fieldsWriter(plan, keys, compile);
  return (value, object, pass) => {
    plan.layout.check(value);
    writeFields(value, object, pass);
  };
}

/** `keys` are those of the outermost struct. */
function fieldsWriter({ members }: StructShape, keys: StructKeys, compile: Compile): WriteInto {
  const parts = members.map((member) => ({
    field: member.field,
    omit: member.omit,
    write: compile(member.field.type).write,
    flattened: member.field.flatten ? flattenedWriter(member, keys, compile) : undefined,
  }));
  return (struct, object, pass) => {
    let index = 0;
    let count = 0;
    try {
      for (; index < parts.length; index++) {
        const { field, omit, write, flattened } = parts[index];
        const value = readField(field, struct);
        if (omit?.(value)) continue;
        if (flattened) flattened(value, object, pass);
        else setOwn(object, field.name, write(value, pass));
        count++;
      }
    } catch (thrown) {
      throw within(thrown, parts[index].field.step);
    }
    pass.grow((SIZES.key + SIZES.item) * count);
  };
}

/** An optional field that cannot hold null takes it for a gap. */
function fieldReader({ field, node: { shape } }: Member, compile: Compile): Mapping['read'] {
  const { read } = compile(field.type);
  if (shape.kind !== 'option' || shape.empty !== ABSENT) return read;
  const cost = costOfType(field.type);
  return (data, pass) => {
    if (data === null) return ABSENT;
    pass.spend(cost);
    return read(data, pass);
  };
}

/** Reads an object whose keys may come in any order, be unknown or be missing. */
function structReader({ layout, members }: StructShape, keys: StructKeys, compile: Compile): Mapping['read'] {
  const { cells, byName, rest } = keys;
  const names = cells.map((cell) => cell?.member.field.name);
  const readers = cells.map((cell) => cell && fieldReader(cell.member, compile)) as Mapping['read'][];
  const gaps: unknown[] = cells.map(() => ABSENT);
  const cost = structCost(members);
  const others = rest && { ...rest, layout: rest.map.layout, read: compile(rest.map.layout.value).read };
  const otherCost = others ? ENTRY + costOfType(others.layout.value) : 0;

  function readUnknown(name: string, data: unknown, values: unknown[], pass: Pass): void {
    if (layout.denyUnknownFields) throw unknownKey(name, byName);
    if (others) {
      pass.spend(otherCost);
      if (values[others.index] === ABSENT) values[others.index] = others.layout.create();
      others.layout.add(values[others.index], name, others.read(data, pass));
    } else {
      pass.skip(data);
    }
  }

  return (data, pass) => {
    pass.descend();
    if (!isDataObject(data)) throw pass.wrongType('an object', data);
    pass.spend(cost);
    const values = gaps.slice();
    /** The name under which a cell with aliases was filled. */
    let used: string[] | undefined;
    let next = 0;
    for (const name in data) {
      if (!owns.call(data, name)) continue;
      const member = data[name];
      if (member === undefined) continue;
      // Keys mostly come in the order of writing, and then there is nothing to look up.
      const cell: Cell | undefined = next < names.length && names[next] === name ? cells[next] : byName.get(name);
      try {
        if (cell === undefined) {
          readUnknown(name, member, values, pass);
          continue;
        }
        const { index } = cell;
        if (cell.member.field.aliases !== undefined) {
          used ??= [];
          if (values[index] !== ABSENT) throw twoNames(used[index], name);
          used[index] = name;
        }
        values[index] = readers[index](member, pass);
        next = index + 1;
      } catch (thrown) {
        throw withinAll(thrown, cell?.steps ?? [name, ...(rest?.steps ?? [])], pass.placeOf(data, name));
      }
    }
    pass.ascend();
    return finishStruct(layout, members, values);
  };
}

/** A class or a `struct`, as an object. */
export function structMapping(plan: StructShape, compile: Compile): Mapping {
  const keys = plan.keys as StructKeys;
  const { check } = plan.layout;
  const writeFields = fieldsWriter(plan, keys, compile);
  return {
    write(value, pass) {
      check(value);
      pass.descend();
      pass.grow(SIZES.container);
      const object = pass.newObject();
      writeFields(value, object, pass);
      pass.ascend();
      return object;
    },
    read: structReader(plan, keys, compile),
  };
}
