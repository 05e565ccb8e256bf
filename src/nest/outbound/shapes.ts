// Follows a type through a result, which may be plain rows, instances, or a serializer's copies of them.
import type { EnumLayout, StructLayout } from '../../layout/layout.js';
import { isObject } from '../../layout/properties.js';
import { isNullable, layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import type { AnyType } from '../../layout/type.js';
import { isPlain } from '../contents.js';
import { rulesOf } from '../host/class-rules.js';
import { exposedName } from '../host/transformer.js';
import { classOf, originalOf } from './copies.js';

const keysOf = ({ fields, Class }: StructLayout): string[] =>
  fields.map(({ property }) => exposedName(Class, String(property)));

/** The place of a value's variant. Plain data has lost its class, and counts as the one variant that has exactly its keys. */
export function variantOf(layout: EnumLayout, value: unknown): number {
  if (!isPlain(value) || classOf(value)) return layout.select(originalOf(value) ?? value);
  const fitting = layout.variants.filter(({ payload, step }) => {
    const struct = payload && step === undefined ? layoutOf(payload) : undefined;
    if (struct?.kind !== 'struct') return false;
    const keys = keysOf(struct);
    const isComplete = struct.fields.every(({ optional }, index) => optional || keys[index] in value);
    return isComplete && Object.keys(value).every((key) => keys.includes(key));
  });
  return fitting.length === 1 ? layout.variants.indexOf(fitting[0]) : layout.select(value);
}

/** The layout that says what is in an object of this type, without the options and the class variants around it. */
export function shapeOf(type: AnyType | undefined, value: object): ResolvedLayout | undefined {
  const layout = type && layoutOf(type);
  if (layout?.kind === 'option' || (layout?.kind === 'convert' && (layout.isSet || layout.compact))) {
    return shapeOf(layout.inner, value);
  }
  if (layout?.kind === 'convert') return layout.struct;
  if (layout?.kind !== 'enum') return layout;
  const { payload, step } = layout.variants[variantOf(layout, value)];
  return step === undefined ? shapeOf(payload, value) : layout;
}

/** The type of the part under `key` in an object of this shape. */
export function typeAt(shape: ResolvedLayout | undefined, value: object, key: unknown): AnyType | undefined {
  if (shape?.kind === 'array') return shape.item;
  if (shape?.kind === 'map') return shape.value;
  if (shape?.kind === 'enum') return key === 'value' ? shape.variants[shape.select(value)].payload : undefined;
  if (shape?.kind !== 'struct') return undefined;
  return (shape.tuple ? shape.fields[key as number] : shape.fields.find(({ property }) => property === key))?.type;
}

/**
 * Whether a value is a list or an object as the type has it, with any of its fields, or with `isWhole` with each that is
 * required too. `undefined` for other types.
 */
export function resembles(type: AnyType, value: unknown, isWhole = false): boolean | undefined {
  const layout = layoutOf(type);
  if (layout.kind === 'array') {
    return (
      Array.isArray(value) &&
      (value.length === 0 || value.some((item) => resembles(layout.item, item, isWhole) !== false))
    );
  }
  if (layout.kind !== 'struct' || layout.tuple) return undefined;
  if (!isObject(value)) return false;
  const keys = keysOf(layout);
  const found = layout.fields.map(({ property, name }, at) =>
    [property as string, name, keys[at]].some((key) => key in value),
  );
  const isComplete = layout.fields.every(({ optional, type }, at) => found[at] || optional || isNullable(type));
  const hasExtra = layout.Class !== undefined && rulesOf(layout.Class).extras.some((key) => key in value);
  return (hasExtra || found.includes(true)) && (isComplete || !isWhole);
}
