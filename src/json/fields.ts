// What both engines know of a struct's fields.
import { type StackUse, stackUse } from '../compile/deep.js';
import { unwrapper } from '../compile/flatten/enum.js';
import type { Held, Target } from '../compile/flatten/held.js';
import { freeEntries } from '../compile/flatten/map.js';
import { flatVariants } from '../compile/flatten/variants.js';
import { unknownKey } from '../compile/keyed-reader.js';
import type { Member, StructKeys, StructShape } from '../compile/node.js';
import { type Step, within } from '../errors/fault.js';
import { ABSENT, readField } from '../layout/instances.js';
import type { Check, EnumLayout } from '../layout/layout.js';
import { setOwn } from '../layout/properties.js';
import { layoutOf } from '../layout/resolve.js';
import { COLLECTION, ENTRY } from '../wire/memory-costs.js';
import { entriesWriter } from './collections.js';
import type { DataObject } from './data.js';
import type { Compile, Mapping } from './mapping.js';
import { type Pass, SIZES } from './pass.js';
import { costOfType, planOf } from './plan.js';
import { readBackChecks } from './read-back.js';
import { siftData } from './sift.js';
import { optional } from './wrappers.js';

const FLATTENED = stackUse(0, 560);
const FLATTENED_MAP = stackUse(250, 540);
const HELD = stackUse(1140);

/** The compiler for parts that take more call stack to reach. */
function behind(use: StackUse, compile: Compile): Compile {
  return (type, more) => compile(type, more ? stackUse(use.read + more.read, use.write + more.write) : use);
}

/** How one field gets into an object. */
export interface FieldWriter extends Pick<Member, 'field' | 'omit'> {
  readonly mapping: Mapping;
  readonly flattened: Flattened | undefined;
}

interface Flattened {
  /** Adds what the value has to say to the object, which is that of `outermost`. */
  readonly write: (value: unknown, object: DataObject, pass: Pass, outermost: unknown) => void;
  /** What `write` does, if the value is a struct. */
  readonly struct?: { readonly check: Check; readonly writers: readonly FieldWriter[] };
}

function flattenVariants(layout: EnumLayout, keys: StructKeys, compile: Compile): Flattened {
  const variants = flatVariants(layout).map((variant) => {
    const plan = planOf<StructShape>(variant.payload);
    return {
      step: variant.step,
      unwrap: unwrapper(variant, keys),
      writers: fieldWriters(plan, plan.keys as StructKeys, compile),
    };
  });
  const checkOf = layout.tagging.untagged ? readBackChecks(layout, flatVariants(layout), compile) : undefined;
  return {
    write(value, object, pass) {
      const index = layout.select(value);
      const { step, unwrap, writers } = variants[index];
      const check = checkOf?.(index);
      const own = check ? pass.newObject() : object;
      try {
        writeFields(writers, unwrap(value), own, pass);
      } catch (thrown) {
        throw within(thrown, step);
      }
      check?.(own, pass);
      if (own !== object) for (const key of Object.keys(own)) setOwn(object, key, own[key]);
    },
  };
}

function flatten({ field }: Member, keys: StructKeys, compile: Compile): Flattened {
  const declared = layoutOf(field.type);
  const type = declared.kind === 'option' ? declared.inner : field.type;
  const layout = layoutOf(type);
  if (layout.kind === 'enum') return flattenVariants(layout, keys, behind(HELD, compile));
  if (layout.kind === 'scalar') return { write: (value) => layout.check(value) };
  if (layout.kind === 'map') {
    const writeEntries = entriesWriter(layout, behind(keys.shared ? HELD : FLATTENED_MAP, compile));
    return {
      write: (map, object, pass, outermost) =>
        writeEntries(freeEntries(layout.entries(map), keys, outermost), object, pass),
    };
  }
  const plan = planOf<StructShape>(type);
  const { check } = plan.layout;
  const writers = fieldWriters(plan, keys, behind(FLATTENED, compile));
  return {
    write(value, object, pass, outermost) {
      check(value);
      writeFields(writers, value, object, pass, outermost);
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
export function writeFields(
  writers: readonly FieldWriter[],
  struct: unknown,
  object: DataObject,
  pass: Pass,
  outermost = struct,
): void {
  let index = 0;
  let count = 0;
  try {
    for (; index < writers.length; index++) {
      const { field, omit, mapping, flattened } = writers[index];
      const value = readField(field, struct);
      if (omit?.(value)) continue;
      if (flattened) flattened.write(value, object, pass, outermost);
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

/** An optional field that cannot hold null reads it as no value. */
function fieldReader({ field, node: { shape } }: Target, compile: Compile): Mapping {
  const mapping = compile(field.type);
  if (field.computed) return { write: mapping.write, read: (data, pass) => pass.skip(data) };
  const isOptional = shape.kind === 'option' && shape.empty === undefined;
  return isOptional ? optional(mapping, costOfType(field.type), undefined) : mapping;
}

/** Holds data for the flattened enums, which know later what to read it as. */
function holder(compile: Compile): (data: unknown, pass: Pass, name: string) => unknown {
  const readers = new WeakMap<object, Mapping>();
  function readerOf(target: Target): Mapping {
    if (!readers.has(target.node)) readers.set(target.node, fieldReader(target, compile));
    return readers.get(target.node) as Mapping;
  }
  return (data, pass, name): Held => {
    const { depth } = pass;
    pass.spend(COLLECTION);
    // Without a target, the data is skipped.
    function read(_: unknown, target?: Target): unknown {
      const outer = pass.depth;
      pass.depth = depth;
      try {
        return target ? readerOf(target).read(data, pass) : pass.skip(data);
      } catch (thrown) {
        throw pass.under(name, thrown);
      } finally {
        pass.depth = outer;
      }
    }
    return { reader: pass, size: 0, isRead: false, read, skip: read, sift: (_, sieve) => siftData(sieve, data) };
  };
}

/** A mapping's `read` may be replaced once it is hot, so it is looked up at each call. */
function memberReader(mapping: Mapping): Mapping['read'] {
  return (data, pass) => mapping.read(data, pass);
}

/** The readers of a struct's keys, with those of the classes flattened into it. */
export function keyReaders(
  { layout }: StructShape,
  { cells, byName, rest, shared }: StructKeys,
  compile: Compile,
): KeyReaders {
  const others = rest && {
    layout: rest.map.layout,
    read: shared ? holder(behind(HELD, compile)) : memberReader(compile(rest.map.layout.value, FLATTENED_MAP)),
  };
  const otherCost = others ? ENTRY + costOfType(others.layout.value) : 0;
  return {
    names: cells.map((cell) => cell?.member.field.name),
    mappings: cells.map((cell) => cell && fieldReader(cell.member, compile)),
    readUnknown(name, data, map, pass) {
      if (!others && layout.denyUnknownFields) throw unknownKey(name, byName.keys());
      if (!others) return pass.skip(data);
      pass.spend(otherCost);
      const collection = map === ABSENT ? others.layout.create() : map;
      others.layout.add(collection, name, others.read(data, pass, name));
      return collection;
    },
    stepsTo: (name) => byName.get(name)?.steps ?? [name, ...(rest?.steps ?? [])],
  };
}
