import { compileTypedArray } from '../codegen/typed-array.js';
import type { Compiler } from '../compile/node.js';
import { checkThat } from '../layout/checks.js';
import { defineType, invalidType, memoized, ownLayout } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { numberScalar, scalar } from '../layout/scalars.js';
import type { AnyType, NsonType } from '../layout/type.js';
import { attached } from '../wire/attached.js';
import { COLLECTION } from '../wire/memory-costs.js';
import { accessorOf, VIEW_KINDS } from '../wire/numbers.js';
import { type ArrayOptions, sizedArray } from './sized-array.js';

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

function typedArrayType(Constructor: unknown, options?: ArrayOptions): NsonType<never> {
  const TypedArray = Constructor as new (items?: unknown) => NumericArray;
  const name = 'BYTES_PER_ELEMENT' in Object(TypedArray) ? TypedArray.name : '';
  const kinds = VIEW_KINDS;
  const kind = kinds.find((kind) => `${accessorOf(kind)}Array` === name.replace('Clamped', ''));
  if (!kind) return invalidType<never>('typedArray takes a class such as Float32Array');
  const check = checkThat(
    `a ${name}`,
    (value) =>
      ArrayBuffer.isView(value) &&
      (value as NumericArray)[Symbol.toStringTag] === name &&
      !!attached(value as NumericArray),
  );
  const inner = sizedArray('typedArray', numberScalar(kind), options === undefined ? {} : options, true);
  const items = ownLayout(inner);
  if (items?.kind !== 'array') return inner;
  const itemByItem = defineType({
    kind: 'convert',
    compile: (layout: ConvertLayout, compiler: Compiler) => compileTypedArray(TypedArray, layout, compiler),
    cost: COLLECTION,
    inner,
    to(value: unknown): unknown {
      check(value);
      return value;
    },
    from: (items: unknown[]) => new TypedArray(items),
  });
  // A format's own form of the class has no fixed length, no bound and no other count.
  const isPlain = (items.length ?? items.max ?? items.count) === undefined;
  return scalar<never>(isPlain ? name : `sized ${name}`, check, itemByItem);
}

const typedArrayOf = /* @__PURE__ */ memoized((Constructor) => typedArrayType(Constructor));

/**
 * A Rust `Vec` of numbers, as a typed array: `typedArray(Float32Array)`. It takes the options of `array`, so
 * `typedArray(Uint8Array, { length: 32 })` is `[u8; 32]`.
 */
export function typedArray<T extends NumericArray>(
  TypedArray: { readonly prototype: T; readonly BYTES_PER_ELEMENT: number },
  options?: { length?: number; max?: number; count?: NsonType<number> | NsonType<bigint> },
): NsonType<T> {
  return options === undefined ? typedArrayOf(TypedArray as unknown as AnyType) : typedArrayType(TypedArray, options);
}
