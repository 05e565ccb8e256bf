import { describeChoices } from '../../errors/describe.js';
import { Fault, within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import { nameFinder } from '../../format/variants.js';
import { defineType } from '../../layout/define.js';
import type { EnumLayout } from '../../layout/layout.js';
import { string } from '../../layout/scalars.js';
import { OBJECT } from '../../wire/memory-costs.js';
import type { Reader } from '../../wire/reader.js';
import { formsOf, MAP } from '../enums/forms.js';
import { inAll, type Sieve, sievesFor } from '../enums/sieve.js';
import { misfitFault, Trial } from '../enums/trial.js';
import { checkPlaces, variantFinder } from '../enums/variant.js';
import { tagAsUnitVariant } from '../enums/variant-struct.js';
import type { KeyTable, Part } from '../key-table.js';
import { membersWriter, missingKey } from '../members.js';
import type { Node, StructKeys, StructShape, Write } from '../node.js';
import { type Leftovers, readHeld } from './held.js';
import { takenKey } from './map.js';
import { EnumKeys } from './shared-keys.js';
import { type FlatVariant, flatVariants, keysOfValue, possibleKeys } from './variants.js';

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
  const writers = nodes.map(({ shape }) => membersWriter((shape as StructShape).members));
  return (writer, value) => {
    const index = layout.select(value);
    try {
      writers[index](writer, unwrappers[index](value));
    } catch (thrown) {
      throw within(thrown, variants[index].step);
    }
  };
}

/** Gives the place of the variant that an object's entries name. */
type FindVariant = (entries: Leftovers, start?: number) => number;

function byKey(layout: EnumLayout): FindVariant {
  const placeOf = nameFinder(layout);
  const names = describeChoices(layout.variants.map(({ name }) => name));
  return (entries, start) => {
    const [name] = entries.keys();
    if (name !== undefined) return placeOf(name) as number;
    const remedy = 'if the sender may leave it out, declare it optional or give it a default';
    throw new Fault('MISSING_FIELD', `no key names one of the variants ${names}; ${remedy}`, start);
  };
}

function byTag(layout: EnumLayout, tag: string, text: Node): FindVariant {
  const find = variantFinder(layout);
  const target = { node: text, field: { type: string } };
  return (entries, start) => {
    const held = entries.get(tag);
    let name: unknown;
    try {
      if (!held) throw missingKey(tag, start);
      name = held.read(entries.reader ?? held.reader, target);
    } catch (thrown) {
      throw within(thrown, tag);
    }
    return find(name, held.offset);
  };
}

function siftHeld(sieve: Sieve, entries: Leftovers): number {
  if (sieve.fixed !== undefined) return sieve.fixed;
  const masks = sieve.withoutKeys.slice();
  for (const [name, held] of entries) {
    const place = sieve.placeOf(name);
    masks[place] = sieve.at(place).fixed ?? held.sift(entries.reader as Reader, sieve.at(place));
  }
  return sieve.typesOf(inAll(sieve.reading(MAP), masks));
}

function enumPart(layout: EnumLayout, table: KeyTable): Part {
  const { compiler } = table;
  const { tag, content, untagged } = layout.tagging;
  if (untagged) checkPlaces(layout, 'untagged');
  const keys = possibleKeys(layout);
  const variants = flatVariants(layout);
  // A format that numbers the tag may refuse it here.
  if (content !== undefined && (compiler.format as KeyedFormat).variants) compiler.compile(tagAsUnitVariant(layout));
  // A copy is compiled at once, even where the enum is flattened again within one of its own variants.
  const nodes = variants.map(({ struct }) => compiler.compile(defineType({ ...struct })));
  table.shared ??= new EnumKeys(table);
  const shared = table.shared as EnumKeys;
  const place = shared.add(layout, keys);

  const find = tag === undefined ? byKey(layout) : byTag(layout, tag, compiler.compile(string));
  const { isJson } = compiler.format.traits;
  let sieves: Sieve[] | undefined;

  function beginTrial(entries: Leftovers): Trial {
    sieves ??= sievesFor(nodes.map((node) => formsOf(node, isJson)));
    return new Trial(
      layout,
      sieves.map((sieve) => siftHeld(sieve, entries)),
    );
  }

  function gather(cells: unknown[], start?: number): unknown {
    const entries = shared.entriesOf(cells, place);
    const trial = untagged ? beginTrial(entries) : undefined;
    while (!trial || trial.next()) {
      const index = trial ? trial.index : find(entries, start);
      try {
        entries.reader?.spend(OBJECT);
        return variants[index].wrap(readHeld(nodes[index].shape as StructShape, entries, start));
      } catch (thrown) {
        const fault = within(thrown, variants[index].step, start);
        if (!trial) throw fault;
        trial.fail(fault);
      }
    }
    throw misfitFault(trial.misfit(), start);
  }

  function isGap(cells: unknown[]): boolean {
    const entries = shared.entriesOf(cells, place);
    if (untagged) return ![...entries.keys()].some((name) => keys.hasMap || keys.names.has(name));
    return tag === undefined ? entries.size === 0 : !entries.has(tag);
  }

  return {
    write: variantsWriter(layout, nodes, table),
    gather,
    isGap,
    shape: { kind: 'choice', enum: layout, variants, choices: nodes.map((node) => ({ node, framing: 0 })) },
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
