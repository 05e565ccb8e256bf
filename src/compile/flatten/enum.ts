import { describeChoices } from '../../errors/describe.js';
import { Fault, within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import { nameFinder } from '../../format/variants.js';
import type { EnumLayout } from '../../layout/layout.js';
import { string } from '../../layout/scalars.js';
import { OBJECT } from '../../wire/memory-costs.js';
import { isFinal, noVariantFits, whyNot } from '../enums/untagged.js';
import { checkPlaces, variantFinder } from '../enums/variant.js';
import { tagAsUnitVariant } from '../enums/variant-struct.js';
import type { KeyTable, Part } from '../key-table.js';
import { membersWriter, missingKey } from '../members.js';
import type { Node, StructKeys, StructShape, Write } from '../node.js';
import { type Leftovers, readHeld } from './held.js';
import { takenKey } from './map.js';
import { EnumKeys } from './shared-keys.js';
import { type FlatVariant, flatVariants, keysOfValue, type PossibleKeys, possibleKeys } from './variants.js';

/** The node of a type that refers to itself is complete only after compiling. */
function structOf({ shape }: Node): StructShape {
  return shape.kind === 'open' ? structOf(shape.target as Node) : (shape as StructShape);
}

/** Gives a function from the enum's value to its variant's struct. A record in that may not have a key of `keys`. */
export function unwrapper({ struct, unwrap }: FlatVariant, { byName }: StructKeys): (value: unknown) => unknown {
  const { hasMap } = possibleKeys(struct);
  return (value) => {
    const inner = unwrap(value);
    struct.check(inner);
    const taken = hasMap ? keysOfValue(struct, inner, true).find((key) => byName.has(key)) : undefined;
    if (taken !== undefined) throw takenKey(taken);
    return inner;
  };
}

function variantsWriter(layout: EnumLayout, nodes: readonly Node[], keys: StructKeys): Write {
  const variants = flatVariants(layout);
  const unwrappers = variants.map((variant) => unwrapper(variant, keys));
  const writers: Write[] = [];
  return (writer, value) => {
    const index = layout.select(value);
    writers[index] ??= membersWriter(structOf(nodes[index]).members);
    try {
      writers[index](writer, unwrappers[index](value));
    } catch (thrown) {
      throw within(thrown, variants[index].step);
    }
  };
}

type ReadVariant = (index: number, entries: Leftovers, start?: number) => unknown;

/** One tagging's way to find the variant among an object's entries. */
interface Choosing {
  isThere(entries: Leftovers): boolean;
  read(entries: Leftovers, start?: number): unknown;
}

function byKey(layout: EnumLayout, readVariant: ReadVariant): Choosing {
  const placeOf = nameFinder(layout);
  const names = describeChoices(layout.variants.map(({ name }) => name));
  return {
    isThere: (entries) => entries.size > 0,
    read(entries, start) {
      const [name] = entries.keys();
      if (name !== undefined) return readVariant(placeOf(name) as number, entries, start);
      const remedy = 'if the sender may leave it out, declare it optional or give it a default';
      throw new Fault('MISSING_FIELD', `no key names one of the variants ${names}; ${remedy}`, start);
    },
  };
}

function byTag(layout: EnumLayout, tag: string, text: Node, readVariant: ReadVariant): Choosing {
  const find = variantFinder(layout);
  const target = { node: text, field: { type: string } };
  return {
    isThere: (entries) => entries.has(tag),
    read(entries, start) {
      const held = entries.get(tag);
      let name: unknown;
      try {
        if (!held) throw missingKey(tag, start);
        name = held.read(entries.reader ?? held.reader, target);
      } catch (thrown) {
        throw within(thrown, tag);
      }
      return readVariant(find(name, held.offset), entries, start);
    },
  };
}

function byTrial(layout: EnumLayout, nodes: readonly Node[], keys: PossibleKeys, readVariant: ReadVariant): Choosing {
  const { variants } = layout;
  const lacksKey = (index: number, entries: Leftovers): boolean =>
    structOf(nodes[index]).members.some(
      ({ field, fill, gather }) => !fill && !gather && !field.aliases?.length && !entries.has(field.name),
    );
  return {
    isThere: (entries) => [...entries.keys()].some((name) => keys.hasMap || keys.names.has(name)),
    read(entries, start) {
      const reasons: string[] = [];
      let cause: unknown;
      // The variants that lack a key have their turn after all the others, for the sake of their reasons.
      for (let turn = 0; turn < 2 * variants.length; turn++) {
        const index = turn % variants.length;
        if (lacksKey(index, entries) === turn < variants.length) continue;
        try {
          return readVariant(index, entries, start);
        } catch (thrown) {
          const fault = within(thrown, undefined);
          if (isFinal(fault)) throw fault;
          cause ??= fault.cause;
          reasons[index] = whyNot(variants[index], fault);
        }
      }
      throw Object.assign(new Fault('TYPE_MISMATCH', noVariantFits(reasons), start), { cause });
    },
  };
}

function enumPart(layout: EnumLayout, table: KeyTable): Part {
  const { compiler } = table;
  const { tag, content, untagged } = layout.tagging;
  if (untagged) checkPlaces(layout, 'untagged');
  const keys = possibleKeys(layout);
  const variants = flatVariants(layout);
  // A format that numbers the tag may refuse it here.
  if (content !== undefined && (compiler.format as KeyedFormat).variants) compiler.compile(tagAsUnitVariant(layout));
  const nodes = variants.map(({ payload }) => compiler.compile(payload));
  table.shared ??= new EnumKeys(table);
  const shared = table.shared as EnumKeys;
  const place = shared.add(layout, keys);

  const readVariant: ReadVariant = (index, entries, start) => {
    try {
      entries.reader?.spend(OBJECT);
      return variants[index].wrap(readHeld(structOf(nodes[index]), entries, start));
    } catch (thrown) {
      throw within(thrown, variants[index].step, start);
    }
  };
  const { isThere, read } = untagged
    ? byTrial(layout, nodes, keys, readVariant)
    : tag === undefined
      ? byKey(layout, readVariant)
      : byTag(layout, tag, compiler.compile(string), readVariant);
  return {
    write: variantsWriter(layout, nodes, table),
    gather: (cells, start) => read(shared.entriesOf(cells, place), start),
    isGap: (cells) => !isThere(shared.entriesOf(cells, place)),
    shape: { kind: 'choice', variants, choices: nodes.map((node) => ({ node, framing: 0 })) },
  };
}

/** A flattened enum, whose variant's keys stand among those of its holder. */
export function flattenEnum(layout: EnumLayout, table: KeyTable): Part {
  try {
    return enumPart(layout, table);
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    const { write, shape } = table.compiler.refuse(thrown.reason);
    return { write, shape, gather: undefined, isGap: () => true };
  }
}
