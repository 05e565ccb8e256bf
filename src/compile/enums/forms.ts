// What a value must look like for a type to read it. Every form allows at least what the type itself allows.
import { namesOf } from '../../format/variants.js';
import type { EnumLayout, VariantLayout } from '../../layout/layout.js';
import type { Literal } from '../../wire/literal.js';
import { type IntegerKind, rangeOf } from '../../wire/numbers.js';
import type { ChoiceShape, MapShape, Member, Node, Shape, StructShape } from '../node.js';

/** The kinds of value, as bits. */
export const [UNIT, BOOL, INTEGER, FLOAT, STRING, BINARY, ID, TIMESTAMP, ARRAY, MAP] = [
  1, 2, 4, 8, 16, 32, 64, 128, 256, 512,
];
export const ANY = -1;

export type Scalar = string | number | bigint;

/** One of the alternatives that a type reads. An option has two, and an enum has one or more for each variant. */
export interface Form {
  /** The kinds that it reads, and the kind that a binary format writes for it. */
  readonly kinds: number;
  readonly written: number;
  /** Narrows the strings and integers. `names` lists them, if they are few. */
  readonly accepts?: (value: Scalar) => boolean;
  readonly names?: readonly string[];
  /** By key, or by index in a tuple. */
  readonly parts?: ReadonlyMap<string | number, Part>;
  /** The forms of all other values in the container: none if others are refused, `undefined` if they are skipped. */
  readonly others?: () => readonly Form[];
  readonly length?: { readonly min: number; readonly max: number };
  /** The kind that a binary format writes for a map's keys, if they may be no strings. */
  readonly keyKind?: number;
}

interface Part {
  /** A function, because a type may contain itself. */
  readonly forms: () => readonly Form[];
  readonly isRequired?: boolean;
  readonly key?: Literal;
}

const formOf = (kind: number, more?: Partial<Form>): Form => ({ kinds: kind, written: kind, ...more });
const ANYTHING = [/* @__PURE__ */ formOf(ANY)];
const NONE = (): readonly Form[] => [];
const KINDS: Record<string, number | undefined> = {
  unit: UNIT,
  bool: BOOL,
  string: STRING,
  id: ID,
  timestamp: TIMESTAMP,
  array: ARRAY,
  map: MAP,
};
/** Flattened enums multiply the forms of a struct. Beyond this number, further enums are not looked into. */
const MOST_FORMS = 32;

/** The kind for the name of a scalar, or for what a format's `peek` gives. */
export function kindOf(name: string): number {
  if (/^[uif]\d/.test(name)) return name[0] === 'f' ? FLOAT : INTEGER;
  return /^(binary|embedded|packed)$|Array$/.test(name) ? BINARY : (KINDS[name] ?? ANY);
}

/** The forms of the value under a key, or `undefined` if any value will do. */
export function formsAt({ parts, others }: Form, key?: string | number): readonly Form[] | undefined {
  return (parts?.get(key as string)?.forms ?? others)?.();
}

function leafForm(name: string, isJson?: boolean): Form {
  const kind = kindOf(name);
  if (kind === INTEGER) {
    const [min, max] = rangeOf(name as IntegerKind);
    const mayBeText = isJson ? typeof max === 'bigint' : name.endsWith('128');
    return formOf(kind, {
      kinds: mayBeText ? kind | STRING : kind,
      accepts: (value) => (typeof value === 'string' ? /^-?\d{1,40}$/.test(value) : value >= min && value <= max),
    });
  }
  if (!isJson) return formOf(kind, { kinds: kind === FLOAT ? FLOAT | INTEGER : kind });
  const withText = (kinds: number, pattern: RegExp): Form =>
    formOf(kind, { kinds: kinds | STRING, accepts: (value) => typeof value !== 'string' || pattern.test(value) });
  if (kind === FLOAT) return withText(FLOAT | INTEGER, /^(NaN|-?Infinity)$/);
  if (kind === TIMESTAMP) return { ...leafForm('u64', isJson), written: kind };
  if (kind !== BINARY && kind !== ID) return formOf(kind);
  const bytes = [leafForm('u8')];
  return { ...withText(ARRAY, /^[\w+/=]*$/), others: () => bytes };
}

/** A string that names one of these variants. */
function nameForm(layout: EnumLayout, variants: readonly VariantLayout[]): Form {
  if (variants.includes(layout.variants[layout.other ?? -1])) return formOf(STRING);
  const names = variants.flatMap(namesOf);
  const known = new Set<Scalar>(names);
  return formOf(STRING, {
    names,
    accepts: names.length === 1 ? (name) => name === names[0] : (name) => known.has(name),
  });
}

function externalForms(layout: EnumLayout, choices: ChoiceShape['choices'], isJson?: boolean): Form[] {
  const parts = new Map<string, Part>();
  for (const [index, { node }] of choices.entries()) {
    if (node)
      for (const name of namesOf(layout.variants[index])) parts.set(name, { forms: () => formsOf(node, isJson) });
  }
  const units = layout.variants.filter(({ payload }) => !payload);
  const isClosed = layout.other === undefined;
  const map = isClosed && parts.size === 0 ? [] : [formOf(MAP, { parts, others: isClosed ? NONE : undefined })];
  return units.length > 0 ? [nameForm(layout, units), ...map] : map;
}

/** The forms of an enum whose variants are told apart by a tag among their keys, or by nothing. */
function variantForms({ enum: layout, choices }: ChoiceShape, isJson?: boolean): Form[] {
  const { tag } = layout.tagging;
  return choices.flatMap(({ node }, index) => {
    const forms = formsOf(node as Node, isJson);
    if (tag === undefined) return forms;
    const names = [nameForm(layout, [layout.variants[index]])];
    return forms.map((form) => {
      const part = { key: form.parts?.get(tag)?.key, isRequired: true, forms: () => names };
      return { ...form, parts: new Map(form.parts).set(tag, part) };
    });
  });
}

function structForms({ layout, members, keys }: StructShape, isJson?: boolean): Form[] {
  const parts = new Map<string | number, Part>();
  if (!keys) {
    for (const [index, { node }] of members.entries()) parts.set(index, { forms: () => formsOf(node, isJson) });
    return [formOf(ARRAY, { parts, length: { min: members.length, max: members.length } })];
  }
  const enums: Form[][] = [];
  function add({ field, node, key, fill, gather, flattened }: Member, isRequired: boolean): void {
    const forms = (): readonly Form[] => formsOf(node, isJson);
    const { shape } = node.shape.kind === 'option' ? node.shape.inner : node;
    isRequired &&= !fill;
    if (!gather) {
      parts.set(field.name, { forms, key, isRequired: isRequired && !field.aliases?.length });
      for (const alias of field.aliases ?? []) parts.set(alias, { forms });
    }
    for (const member of flattened?.members ?? []) add(member, isRequired);
    if (gather && shape.kind === 'choice')
      enums.push([...variantForms(shape, isJson), ...(isRequired ? [] : ANYTHING)]);
  }
  for (const member of members) add(member, true);
  const rest = keys.rest?.map.value;
  const others = rest ? () => formsOf(rest, isJson) : layout.denyUnknownFields ? NONE : undefined;
  let forms = [formOf(MAP, { parts, others: keys.shared ? undefined : others })];
  for (const variants of enums) {
    if (forms.length > MOST_FORMS) break;
    forms = forms.flatMap((form) =>
      variants.map((variant) => ({
        ...form,
        parts: new Map([...(variant.parts ?? []), ...(form.parts ?? [])]),
        others: variant.others === NONE ? undefined : variant.others,
      })),
    );
  }
  return forms;
}

function mapForms({ key, value }: MapShape, isJson?: boolean): Form[] {
  const [keys, values] = [() => formsOf(key, isJson), () => formsOf(value, isJson)];
  const form = formOf(MAP, { others: values, keyKind: keys()[0]?.written });
  if (!isJson || (key.shape.kind === 'leaf' && form.keyKind === STRING)) return [form];
  // JSON has an array of pairs where the keys cannot be text.
  const pair = [formOf(ARRAY, { parts: new Map([keys, values].map((forms, index) => [index, { forms }])) })];
  return [form, formOf(MAP, { kinds: ARRAY, others: () => pair })];
}

function formsOfShape(shape: Shape, isJson?: boolean): readonly Form[] {
  switch (shape.kind) {
    case 'leaf':
      return [leafForm(shape.name, isJson)];
    case 'convert': {
      if (shape.enum) return externalForms(shape.enum, [], isJson);
      const inner = formsOf(shape.inner, isJson);
      const as = isJson && shape.conversion.json?.as;
      return as ? [{ ...leafForm(as === 'number' ? 'f64' : as, as === 'number'), written: inner[0].written }] : inner;
    }
    case 'option':
      return [formOf(UNIT), ...formsOf(shape.inner, isJson)];
    case 'array':
      return [formOf(ARRAY, { others: () => formsOf(shape.item, isJson), length: shape })];
    case 'map':
      return mapForms(shape, isJson);
    case 'struct':
      return structForms(shape, isJson);
    case 'choice': {
      const { tag, untagged } = shape.enum.tagging;
      return tag !== undefined || untagged
        ? variantForms(shape, isJson)
        : externalForms(shape.enum, shape.choices, isJson);
    }
    default:
      return shape.kind === 'open' && shape.target ? formsOf(shape.target, isJson) : ANYTHING;
  }
}

const known = /* @__PURE__ */ new WeakMap<Shape, readonly Form[]>();

/** The forms of a type that is completely compiled. The same type always gives the same array. */
export function formsOf({ shape }: Node, isJson?: boolean): readonly Form[] {
  if (!known.has(shape)) {
    // An untagged enum may be its own variant.
    known.set(shape, ANYTHING);
    known.set(shape, formsOfShape(shape, isJson));
  }
  return known.get(shape) as readonly Form[];
}
