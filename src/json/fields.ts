// What both engines know of a struct's fields.
import { checkFreeKeys } from '../compile/key-table.js';
import { unknownKey } from '../compile/keyed-reader.js';
import type { Member, StructKeys, StructShape } from '../compile/node.js';
import { type Step, within } from '../errors/fault.js';
import { ABSENT, readField } from '../layout/instances.js';
import type { Check } from '../layout/layout.js';
import { setOwn } from '../layout/properties.js';
import { layoutOf } from '../layout/resolve.js';
import { ENTRY } from '../wire/memory-costs.js';
import { entriesWriter } from './collections.js';
import type { DataObject } from './data.js';
import type { Compile, Mapping } from './mapping.js';
import { type Pass, SIZES } from './pass.js';
import { costOfType, planOf } from './plan.js';
import { optional } from './wrappers.js';

/** How one field gets into an object. */
export interface FieldWriter extends Pick<Member, 'field' | 'omit'> {
  readonly mapping: Mapping;
  readonly flattened: Flattened | undefined;
}

interface Flattened {
  /** Adds what the value has to say to the object. */
  readonly write: (value: unknown, object: DataObject, pass: Pass) => void;
  /** What `write` does, unless the value is a map. */
  readonly struct?: { readonly check: Check; readonly writers: readonly FieldWriter[] };
}

function flatten({ field }: Member, keys: StructKeys, compile: Compile): Flattened {
  const declared = layoutOf(field.type);
  const type = declared.kind === 'option' ? declared.inner : field.type;
  const layout = layoutOf(type);
  if (layout.kind === 'map') {
    const writeEntries = entriesWriter(layout, compile);
    return { write: (map, object, pass) => writeEntries(checkFreeKeys(layout.entries(map), keys), object, pass) };
  }
  const plan = planOf<StructShape>(type);
  const { check } = plan.layout;
  const writers = fieldWriters(plan, keys, compile);
  return {
    write(value, object, pass) {
      check(value);
      writeFields(writers, value, object, pass);
    },
    struct: { check, writers },
  };
}

/** `keys` are those of the outermost struct. */
export function fieldWriters({ members }: StructShape, keys: StructKeys, compile: Compile): FieldWriter[] {
  return members.map((member) => ({
    field: member.field,
    omit: member.omit,
    mapping: compile(member.field.type),
    flattened: member.field.flatten ? flatten(member, keys, compile) : undefined,
  }));
}

/** Adds the fields of a struct to an object. */
export function writeFields(writers: readonly FieldWriter[], struct: unknown, object: DataObject, pass: Pass): void {
  let index = 0;
  let count = 0;
  try {
    for (; index < writers.length; index++) {
      const { field, omit, mapping, flattened } = writers[index];
      const value = readField(field, struct);
      if (omit?.(value)) continue;
      if (flattened) flattened.write(value, object, pass);
      else setOwn(object, field.name, mapping.write(value, pass));
      count++;
    }
  } catch (thrown) {
    throw within(thrown, writers[index].field.step);
  }
  pass.grow((SIZES.key + SIZES.item) * count);
}

/** How the members of an object are read. The lists go by cell, and have a gap for a flattened map. */
export interface KeyReaders {
  readonly names: readonly (string | undefined)[];
  readonly mappings: readonly (Mapping | undefined)[];
  /** Reads a member that no field has. Takes and gives the flattened map, which is `ABSENT` while it is empty. */
  readonly readUnknown: (name: string, data: unknown, map: unknown, pass: Pass) => unknown;
  /** The path to a member, innermost step first. */
  readonly stepsTo: (name: string) => readonly Step[];
}

/** An optional field that cannot hold null takes it for a gap. */
function fieldReader({ field, node: { shape } }: Member, compile: Compile): Mapping {
  const mapping = compile(field.type);
  return shape.kind === 'option' && shape.empty === ABSENT
    ? optional(mapping, costOfType(field.type), ABSENT)
    : mapping;
}

/** The readers of a struct's keys, with those of the classes flattened into it. */
export function keyReaders({ layout }: StructShape, { cells, byName, rest }: StructKeys, compile: Compile): KeyReaders {
  const others = rest && { layout: rest.map.layout, mapping: compile(rest.map.layout.value) };
  const otherCost = others ? ENTRY + costOfType(others.layout.value) : 0;
  return {
    names: cells.map((cell) => cell?.member.field.name),
    mappings: cells.map((cell) => cell && fieldReader(cell.member, compile)),
    readUnknown(name, data, map, pass) {
      if (layout.denyUnknownFields) throw unknownKey(name, byName);
      if (!others) return pass.skip(data);
      pass.spend(otherCost);
      const collection = map === ABSENT ? others.layout.create() : map;
      others.layout.add(collection, name, others.mapping.read(data, pass));
      return collection;
    },
    stepsTo: (name) => byName.get(name)?.steps ?? [name, ...(rest?.steps ?? [])],
  };
}
