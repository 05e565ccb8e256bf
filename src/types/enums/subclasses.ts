import { placeFinder } from '../../format/variants.js';
import { unfit } from '../../layout/checks.js';
import { classBody, nameOf } from '../../layout/class-layout.js';
import { noVariants, taggedBase } from '../../layout/class-options.js';
import { amend, type Declaration, declarationOf, lineage } from '../../layout/declaration.js';
import { defineType } from '../../layout/define.js';
import { assemble } from '../../layout/instances.js';
import type { EnumLayout, Layout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import { watchDeclaration } from '../../layout/revision.js';
import { type Class, isCount } from '../../layout/type.js';
import { enumLayout, type VariantDraft } from './enum-layout.js';
import { isReloadOf, noteOrigin } from './reload.js';

/** A class as one variant of an enum. With no fields it is a unit variant. */
export function classVariant(Class: Class, name: string, position: number | undefined): VariantDraft {
  const body = classBody(Class);
  if (body.kind === 'struct' && body.fields.length === 0 && !body.mistakes?.length) {
    return { name, position, unwrap: body.check, wrap: () => assemble(body, []) };
  }
  return { name, position, payload: defineType(body), unwrap: (value) => value, wrap: (value) => value };
}

/** Finds a value's nearest class among `classes`. Another object counts as `classes[fallback]`, if that is given. */
export function selectByClass(
  classes: readonly Class[],
  remedy: string,
  fallback?: number,
): Pick<EnumLayout, 'select' | 'identity'> {
  const placeOf = placeFinder(classes.map((Class) => Class.prototype));
  const select = (value: unknown): number => {
    let prototype = isObject(value) ? Object.getPrototypeOf(value) : null;
    for (; prototype !== null; prototype = Object.getPrototypeOf(prototype)) {
      const place = placeOf(prototype);
      if (place !== undefined) return place;
    }
    if (fallback !== undefined) return fallback;
    const hasTwin = isObject(value) && classes.some(({ name }) => name === value.constructor?.name);
    const advice = hasTwin ? `two classes have this name, as after a reload: use the newer one, or ${remedy}` : remedy;
    throw unfit(`an instance of ${classes.map(nameOf).join(' or ')}`, value, advice);
  };
  return { select, identity: { by: 'constructor', keys: classes } };
}

/** The enum of the `@NsonVariant` classes that an instance of `Class` can be, if it has any. */
function hierarchyOf(Class: Class): Layout | undefined {
  const { variants: below = [], isBase = false } = watchDeclaration(Class) ?? {};
  const Tagged = taggedBase(Class);
  const Own = lineage(Class).find((ancestor) => watchDeclaration(ancestor)?.variant);
  if (!Own && !isBase && Tagged !== Class && !(Tagged && below.length > 0)) return undefined;

  const name = nameOf(Class);
  const mistake = (reason: string): Layout => ({ kind: 'invalid', reason });
  // A subclass of a variant that is no variant itself travels under the tag of that variant.
  const isVariant = Own === Class || (Own !== undefined && below.length === 0);
  const members = below.map((Member) => ({ Member, tag: declarationOf(Member)?.variant }));
  if (Own && isVariant) members.unshift({ Member: Class, tag: declarationOf(Own)?.variant });
  if (members.length === 0) return noVariants(Class);
  if (Own && lineage(Own).length < 2)
    return mistake(`${nameOf(Own)} is an @NsonVariant, so it must extend a base class`);
  const wrong = members.filter(({ tag }) => typeof tag?.name !== 'string' || !isCount(tag.index ?? 0));
  const mistakes = wrong.map(
    ({ Member }) => `${nameOf(Member)} needs a name, and an index from 0 on: @NsonVariant('On', { index: 0 })`,
  );

  const sound = members.filter((member) => !wrong.includes(member));
  sound.sort((a, b) => (a.tag?.index ?? 0) - (b.tag?.index ?? 0));
  const classes = sound.map(({ Member }) => Member);
  const selection = selectByClass(
    classes,
    "put @NsonVariant('Name') on its class",
    isVariant ? classes.indexOf(Class) : undefined,
  );
  const variants = sound.map(({ Member, tag }) => classVariant(Member, tag?.name as string, tag?.index));
  const base = Tagged && classBody(Tagged);
  const denyUnknownFields = base?.kind === 'struct' && base.denyUnknownFields;
  const tags = sound.flatMap(({ tag }) => tag ?? []);
  const aliases = Object.fromEntries(tags.map((tag) => [tag.name, tag.aliases ?? []]));
  const [other, second] = tags.filter((tag) => tag.other).map((tag) => tag.name);
  if (second !== undefined) mistakes.push('only one variant can be the other; drop the option from the rest');
  // Below the base, a name that is not known may well be a sibling's.
  const seesAll = isBase || Tagged === Class;
  return enumLayout(
    { name, variants, ...selection, Base: Class, denyUnknownFields },
    { ...(Tagged && declarationOf(Tagged)?.options), aliases, other: seesAll ? other : undefined },
    mistakes,
  );
}

/**
 * Makes a class a variant of its tagged base, or else of its nearest decorated base that is no variant itself. `holder`
 * keeps its declaration.
 */
export function addVariant(Variant: Class, holder: object, variant: Declaration['variant'], origin: Error): void {
  const declaration = Object.assign(amend(holder), { variant, asEnum: hierarchyOf });
  noteOrigin(declaration, origin);
  const ancestors = lineage(Variant).slice(1);
  const base =
    (ancestors[0] && taggedBase(ancestors[0])) ??
    ancestors.find((ancestor) => declarationOf(ancestor) && !declarationOf(ancestor)?.variant) ??
    ancestors[0];
  if (base) amend(base).isBase = true;
  for (const ancestor of ancestors.filter(declarationOf)) {
    const { variants } = Object.assign(amend(ancestor), { asEnum: hierarchyOf });
    const place = variants.findIndex((Old) => isReloadOf(Old, Variant, declaration));
    variants[place < 0 ? variants.length : place] = Variant;
  }
}
