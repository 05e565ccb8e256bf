import { describe } from '../../errors/describe.js';
import { Fault, mismatch, within } from '../../errors/fault.js';
import { nameFinder, unknownVariant } from '../../format/variants.js';
import { USE_PAIRS } from '../../layout/advice.js';
import type { EnumLayout, VariantLayout } from '../../layout/layout.js';
import { OBJECT } from '../../wire/memory-costs.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';
import { costOf } from '../memory.js';
import type { Compiler, Node, ReadInner } from '../node.js';

export function payloadsOf({ variants }: EnumLayout, compiler: Compiler): (Node | undefined)[] {
  return variants.map(({ payload }) => payload && compiler.compile(payload));
}

/** Gives the place of the variant that a name reads as. */
export function variantFinder({ variants, other }: EnumLayout): (name: unknown, offset?: number) => number {
  const names = variants.map(({ name }) => name);
  const placeOf = nameFinder({ variants });
  return (name, offset) => {
    const place = placeOf(name) ?? other;
    if (place === undefined) throw unknownVariant(name, names, offset);
    return place;
  };
}

/** Throws a `Fault` if a variant's position is not known. `needer` is what goes by the variants' places. */
export function checkPlaces({ name, variants, Base }: EnumLayout, needer: string): void {
  const unnumbered = variants.find(({ position }) => position === undefined);
  if (!unnumbered) return;
  const remedy = Base ? `write @NsonVariant(${describe(unnumbered.name)}, { index })` : USE_PAIRS;
  throw new Fault('INVALID_SCHEMA', `${needer} needs the place of each variant of ${name}; ${remedy}`);
}

export function writePayload(writer: Writer, variant: VariantLayout, payload: Node | undefined, value: unknown): void {
  try {
    const inner = variant.unwrap(value);
    payload?.write(writer, inner);
  } catch (thrown) {
    throw within(thrown, variant.step);
  }
}

export function spendOnVariant(reader: Reader, payload: Node | undefined): void {
  reader.spend(OBJECT + (payload ? costOf(payload) : 0));
}

/** Reads a variant's payload, if it has one, and makes the enum's value. */
export function readPayload(
  reader: Reader,
  variant: VariantLayout,
  payload: Node | undefined,
  start: number,
  readInner?: ReadInner,
): unknown {
  try {
    spendOnVariant(reader, payload);
    return variant.wrap(payload && (readInner ? readInner(payload, variant.step) : payload.read(reader)));
  } catch (thrown) {
    throw within(thrown, variant.step, start);
  }
}

/** The fault for a variant that came with a payload although it has none, or the other way round. */
export function wrongForm(name: unknown, withPayload: boolean, offset?: number): Fault {
  const [expected, found] = withPayload ? ['without data', 'a map'] : ['with data', 'only its name'];
  return mismatch(`the variant ${describe(name)} ${expected}`, found, offset);
}

/** The fault for a map that stands for a variant, but has at least `count` entries, or none. */
export function notOneVariant(count: number, offset?: number): Fault {
  return mismatch('a map of one variant', count === 0 ? 'an empty map' : 'more entries', offset);
}
