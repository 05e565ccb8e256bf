import { describeChoices } from '../errors/describe.js';
import { placeFinder, unknownVariant } from '../format/variants.js';
import { unfit } from '../layout/checks.js';
import { defineType, invalidType, ownLayout } from '../layout/define.js';
import type { ConvertLayout, Repr } from '../layout/layout.js';
import { isObject } from '../layout/properties.js';
import { integerKindOf } from '../layout/scalars.js';
import type { AnyType, NsonType } from '../layout/type.js';
import { type IntegerKind, isBig, nearestNumber, rangeTest } from '../wire/numbers.js';

/** The name of each number: the first, where several have one. Nothing, if a member is no whole number. */
function namesOf(members: Record<string, unknown>): Map<number, string> | undefined {
  const names = new Map<number, string>();
  for (const [key, value] of Object.entries(members)) {
    // A TypeScript enum also maps each number back to its name.
    if (typeof value === 'string' && members[value] === Number(key)) continue;
    if (!Number.isSafeInteger(value)) return undefined;
    if (!names.has(value as number)) names.set(value as number, key);
  }
  return names;
}

/** `inner` is a plain integer type. */
function numbered(inner: AnyType, names: ReadonlyMap<number, string>, repr: Repr, more?: object): NsonType<never> {
  const kind = integerKindOf(inner) as IntegerKind;
  const numbers = [...names.keys()];
  const fits = rangeTest(kind);
  const misfit = numbers.find((number) => !fits(number));
  if (misfit !== undefined)
    return invalidType(`reprEnum: ${names.get(misfit)} is ${misfit}, which does not fit ${kind}; use a wider type`);
  const known = numbers.map((number) => `${number}: ${names.get(number)}`);
  const placeOf = placeFinder(numbers);
  function checked(value: unknown): number {
    const place = placeOf(value);
    if (place === undefined) throw unfit(`one of ${describeChoices(known)}`, value);
    return numbers[place];
  }
  // A bigint beyond the safe integers rounds to a number beyond them, which no member has.
  function from(found: number | bigint | string): number {
    const place = placeOf(nearestNumber(found));
    if (place === undefined) throw unknownVariant(found, known);
    return numbers[place];
  }
  return defineType({
    kind: 'convert',
    isOneToOne: true,
    inner,
    cost: 0,
    to: isBig(kind) ? (value) => BigInt(checked(value)) : checked,
    from,
    json: { as: kind, to: checked, from },
    schema: { enum: numbers, 'x-enum-varnames': [...names.values()] },
    rust: { numbered: { repr, names } },
    ...more,
  });
}

/** A numeric TypeScript enum whose members travel as their numbers, in every format: Rust's `serde_repr`. */
export function reprEnum<Members extends Record<keyof Members & string, number>>(
  type: NsonType<number> | NsonType<bigint>,
  members: Members,
): NsonType<Members[keyof Members & string]> {
  const names = isObject(members) ? namesOf(members) : undefined;
  const kind = integerKindOf(type);
  const { repr = kind, inner = type, inFormat } = (kind ? {} : Object(ownLayout(type))) as Partial<ConvertLayout>;
  if (!repr || !names?.size)
    return invalidType('reprEnum takes an integer type and an enum of whole numbers, as in reprEnum(u8, Kind)');
  const narrowed: ConvertLayout['inFormat'] = (traits, format) => {
    const narrow = inFormat?.(traits, format);
    return narrow && numbered(narrow, names, repr);
  };
  return numbered(inner, names, repr, inFormat && { inFormat: narrowed });
}
