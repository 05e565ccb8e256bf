import { flattenedLayout, type PossibleKeys, possibleKeys } from '../../compile/flatten/variants.js';
import type { FieldLayout, StructLayout } from '../../layout/layout.js';
import { isNullable } from '../../layout/resolve.js';
import { rulesOf } from '../host/class-rules.js';
import { INWARD, transformsOf } from '../host/transformer.js';

/** A field, as the app's own code knows it. */
export interface Slot {
  readonly field: FieldLayout;
  readonly property: string;
  /** Its key in the data that guards and pipes get: the property, or the name in its `@Expose`. */
  readonly key: string;
  readonly isTransformed: boolean;
  /** Neither the layout nor the class has a value for it when the sender leaves it out. */
  readonly isRequired: boolean;
}

/** A flattened field, with the keys that it may take. */
export type FlatSlot = Slot & PossibleKeys;

interface Slots {
  readonly slots: readonly Slot[];
  /** By each key that a sender may use. A name on the wire wins over another field's property. */
  readonly byKey: ReadonlyMap<string, Slot>;
  /** A flattened map takes every key that is left, so it comes last. */
  readonly flattened: readonly FlatSlot[];
}

/** A new instance, where making one is as harmless as decoding one. */
export function blankOf({ Class, create }: StructLayout): Record<string, unknown> {
  try {
    return (Class && !create ? new Class() : {}) as Record<string, unknown>;
  } catch {
    return {};
  }
}

function slotsFor(struct: StructLayout): Slots {
  const { Class, fields } = struct;
  const blank = blankOf(struct);
  const slots = fields.map((field): Slot => {
    const property = String(field.property);
    const isTransformed = Class !== undefined && transformsOf(Class, property, INWARD).length > 0;
    const mayLack = field.optional || field.computed || field.makeDefault || isNullable(field.type);
    const key = Class ? rulesOf(Class).keyOf(property) : property;
    return {
      field,
      property,
      key,
      isTransformed,
      isRequired: !mayLack && !isTransformed && blank[property] === undefined,
    };
  });
  const keyed = slots.filter(({ field }) => !field.flatten);
  const named = (namesOf: (slot: Slot) => readonly string[]): [string, Slot][] =>
    keyed.flatMap((slot) => namesOf(slot).map((name): [string, Slot] => [name, slot]));
  const flattened = slots
    .filter(({ field }) => field.flatten)
    .map((slot) => ({ ...slot, ...possibleKeys(flattenedLayout(slot.field)) }));
  return {
    slots,
    byKey: new Map([
      ...named(({ property, key }) => [property, key]),
      ...named(({ field }) => [field.name, ...(field.aliases ?? [])]),
    ]),
    flattened: flattened.sort((a, b) => Number(a.hasMap) - Number(b.hasMap)),
  };
}

const known = new WeakMap<StructLayout, Slots>();

export function slotsOf(struct: StructLayout): Slots {
  if (!known.has(struct)) known.set(struct, slotsFor(struct));
  return known.get(struct) as Slots;
}
