import { checkHasFields } from '../layout/checks.js';
import type { ClassOptions } from '../layout/declaration.js';
import { defineType, invalidType } from '../layout/define.js';
import { unknownOptions } from '../layout/option-names.js';
import { accessTo } from '../layout/properties.js';
import { renameMistakes, renamer } from '../layout/rename.js';
import { type AnyType, type Infer, type NsonType } from '../layout/type.js';
import type { Pairs } from './pairs.js';
import { mayBeReordered, notPairs, pairsOf } from './pairs.js';

/** V8 fits the objects of one constructor to their fields, while each `{}` takes room for four: more than `maxMemory` counts. */
function plainConstructor(): new () => object {
  // biome-ignore lint/complexity/useArrowFunction: it is called with new
  return Object.assign(function () {}, { prototype: Object.prototype }) as unknown as new () => object;
}

type StructOptions = Pick<ClassOptions, 'renameAll' | 'denyUnknownFields'>;

/** A Rust struct as a plain object, with its fields in the order of these pairs: `struct([['name', u8], ['2', u8]])`. */
export function struct<const Fields extends Pairs<AnyType>>(
  fields: Fields,
  options?: StructOptions,
): NsonType<{ [Pair in Fields[number] as Pair[0]]: Infer<Pair[1]> }>;
/** A Rust struct as a plain object, without decorators. It gives the bytes of its decorated twin. */
export function struct<Fields extends Record<string, AnyType>>(
  fields: Fields,
  options?: StructOptions,
): NsonType<{ -readonly [Name in keyof Fields]: Infer<Fields[Name]> }>;
export function struct(members: Record<string, AnyType> | Pairs<AnyType>, options?: StructOptions): NsonType<unknown> {
  const pairs = pairsOf(members);
  if (!pairs) return invalidType(notPairs('struct', 'level: u8'));
  const [mistake] = [
    ...unknownOptions(options, ['renameAll', 'denyUnknownFields']),
    ...renameMistakes(options?.renameAll),
  ];
  if (mistake) return invalidType(`struct: ${mistake}`);
  const rename = renamer(options?.renameAll);
  const fields = pairs.map(([property, type]) => ({
    property,
    name: rename(property),
    step: property,
    type,
    access: accessTo(property),
  }));
  return defineType({
    kind: 'struct',
    name: 'struct',
    Blank: plainConstructor(),
    fields,
    isReordered: mayBeReordered(members),
    denyUnknownFields: options?.denyUnknownFields,
    check: (value) => checkHasFields('an object', value, fields),
  });
}
