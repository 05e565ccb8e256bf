import { checkHasFields } from '../layout/checks.js';
import { defineType, invalidType } from '../layout/define.js';
import { accessTo } from '../layout/properties.js';
import { type AnyType, type Infer, type NsonType } from '../layout/type.js';
import type { Pairs } from './pairs.js';
import { notPairs, pairsOf } from './pairs.js';

/** V8 fits the objects of one constructor to their fields, while each `{}` takes room for four: more than `maxMemory` counts. */
function plainConstructor(): new () => object {
  // biome-ignore lint/complexity/useArrowFunction: it is called with new
  return Object.assign(function () {}, { prototype: Object.prototype }) as unknown as new () => object;
}

/** A Rust struct as a plain object, with its fields in the order of these pairs: `struct([['name', u8], ['2', u8]])`. */
export function struct<const Fields extends Pairs<AnyType>>(
  fields: Fields,
): NsonType<{ [Pair in Fields[number] as Pair[0]]: Infer<Pair[1]> }>;
/**
 * A Rust struct as a plain object, without decorators. It gives the bytes of its decorated twin.
 * JavaScript moves names made of digits to the front of an object, which changes the bytes: give those as pairs.
 */
export function struct<Fields extends Record<string, AnyType>>(
  fields: Fields,
): NsonType<{ -readonly [Name in keyof Fields]: Infer<Fields[Name]> }>;
export function struct(fields: Record<string, AnyType> | Pairs<AnyType>): NsonType<unknown> {
  const pairs = pairsOf(fields);
  if (!pairs) return invalidType(notPairs('struct', 'level: u8'));
  return defineType({
    kind: 'struct',
    name: 'struct',
    Blank: plainConstructor(),
    fields: pairs.map(([name, type]) => ({
      property: name,
      name,
      step: name,
      type,
      access: accessTo(name),
    })),
    check(value) {
      checkHasFields('an object', value);
    },
  });
}
