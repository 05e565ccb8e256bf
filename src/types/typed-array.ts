import { compileEmittingArray } from '../codegen/array.js';
import { compileTypedArray } from '../codegen/typed-array.js';
import type { Compiler } from '../compile/node.js';
import { builtInName } from '../errors/brand.js';
import { checkThat } from '../layout/checks.js';
import { defineType, invalidType, memoized } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { numberScalar, scalar } from '../layout/scalars.js';
import type { AnyType, NsonType } from '../layout/type.js';
import { attached } from '../wire/attached.js';
import { COLLECTION } from '../wire/memory-costs.js';
import { accessorOf, VIEW_KINDS } from '../wire/numbers.js';

type NumericArray =
  | Uint8Array
  | Uint8ClampedArray
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | BigUint64Array
  | BigInt64Array
  | Float32Array
  | Float64Array;

const typedArrayOf = /* @__PURE__ */ memoized((Constructor) => {
  const TypedArray = Constructor as new (items?: unknown) => NumericArray;
  const name = 'BYTES_PER_ELEMENT' in Object(TypedArray) ? TypedArray.name : '';
  const kinds = VIEW_KINDS;
  const kind = kinds.find((kind) => `${accessorOf(kind)}Array` === name.replace('Clamped', ''));
  if (!kind) return invalidType<never>('typedArray takes a class such as Float32Array');
  const check = checkThat(
    `a ${name}`,
    (value) => ArrayBuffer.isView(value) && builtInName(value) === name && !!attached(value as NumericArray),
  );
  const itemByItem = defineType({
    kind: 'convert',
    compile: (layout: ConvertLayout, compiler: Compiler) => compileTypedArray(TypedArray, layout, compiler),
    cost: COLLECTION,
    inner: defineType({ kind: 'array', compile: compileEmittingArray, item: numberScalar(kind), arrayLike: true }),
    to(value: unknown): unknown {
      check(value);
      return value;
    },
    from: (items: unknown[]) => new TypedArray(items),
  });
  return scalar<never>(name, check, itemByItem);
});

/** A Rust `Vec` of numbers, as a typed array: `typedArray(Float32Array)`. */
export function typedArray<T extends NumericArray>(TypedArray: {
  readonly prototype: T;
  readonly BYTES_PER_ELEMENT: number;
}): NsonType<T> {
  return typedArrayOf(TypedArray as unknown as AnyType);
}
