import { builtInName, isPromise } from '../errors/brand.js';
import { isObject, setOwn } from '../layout/properties.js';
import { checkThat, NUMBER_TYPES, scalar, string, unfit } from '../layout/scalars.js';
import { type AnyType, defineType, type Infer, invalidType, isCount, memoized, type NsonType } from '../layout/type.js';
import { attached } from '../wire/attached.js';
import { accessorOf, type ViewKind } from '../wire/numbers.js';

const optionOf = /* @__PURE__ */ memoized((inner) => defineType<never>({ kind: 'option', inner }));

const boxedOptionOf = /* @__PURE__ */ memoized((inner) => {
  const box = defineType({
    kind: 'convert',
    name: 'some',
    inner,
    to(value: unknown): unknown {
      if (!isObject(value) || !('some' in value)) throw unfit('null or { some: value }', value);
      return value.some;
    },
    from: (some) => ({ some }),
  });
  return defineType<never>({ kind: 'option', inner: box, boxed: true });
});

/** Rust's `Option<T>`, as `{ some: T } | null`, which tells `Some(None)` and `Some(())` from `None`. */
export function option<Inner extends AnyType>(
  inner: Inner,
  options: { boxed: true },
): NsonType<{ some: Infer<Inner> } | null>;
/** Rust's `Option<T>`, as `T | null`. `undefined` is written as `null`, and a missing key reads as `null`. */
export function option<Inner extends AnyType>(inner: Inner, options: { boxed?: false }): NsonType<Infer<Inner> | null>;
/** Rust's `Option<T>`, as `T | null`. `undefined` is written as `null`, and a missing key reads as `null`. */
export function option<Inner extends AnyType>(inner: Inner): NsonType<Infer<Inner> | null>;
export function option(inner: AnyType, options?: { boxed?: boolean }): NsonType<unknown> {
  return (options?.boxed ? boxedOptionOf : optionOf)(inner);
}

const arrayOf = /* @__PURE__ */ memoized((item) => defineType<never>({ kind: 'array', item }));

/** Rust's `Vec<T>`. `length` makes it `[T; N]`; `max` bounds the number of items, both ways. */
export function array<Item extends AnyType>(
  item: Item,
  options?: { length?: number; max?: number },
): NsonType<Infer<Item>[]> {
  if (options === undefined) return arrayOf(item);
  const { length, max } = Object(options) as typeof options;
  if (Object(options) !== options || !isCount(length ?? 0) || !isCount(max ?? 0) || (length ?? 0) > (max ?? Infinity)) {
    return invalidType('array takes { length } or { max }, a whole number from 0 on');
  }
  return defineType({ kind: 'array', item, length, max });
}

const setOf = /* @__PURE__ */ memoized((item) =>
  defineType<never>({
    kind: 'convert',
    name: 'set',
    inner: arrayOf(item),
    to(value: Set<unknown>): unknown[] {
      if (builtInName(value) !== 'Set') throw unfit('a Set', value);
      return [...value];
    },
    from: (items: unknown[]) => new Set(items),
  }),
);

/** Rust's `HashSet<T>` or `BTreeSet<T>`, as a `Set`. It is written in iteration order. */
export function set<Item extends AnyType>(item: Item): NsonType<Set<Infer<Item>>> {
  return setOf(item);
}

const mapOf = /* @__PURE__ */ memoized((key) =>
  memoized((value) =>
    defineType<never>({
      kind: 'map',
      key,
      value,
      entries(collection: Map<unknown, unknown>): [unknown, unknown][] {
        if (builtInName(collection) !== 'Map') throw unfit('a Map', collection, 'for an object, declare record(...)');
        return [...collection];
      },
      create: () => new Map(),
      add: (collection: Map<unknown, unknown>, key, value) => collection.set(key, value),
    }),
  ),
);

/** Rust's `HashMap<K, V>` or `BTreeMap<K, V>`, as a `Map`. It is written in iteration order. */
export function map<Key extends AnyType, Value extends AnyType>(
  key: Key,
  value: Value,
): NsonType<Map<Infer<Key>, Infer<Value>>> {
  return mapOf(key)(value);
}

const recordOf = /* @__PURE__ */ memoized((value) =>
  defineType<never>({
    kind: 'map',
    key: string,
    value,
    entries(object: object): [string, unknown][] {
      if (builtInName(object) !== 'Object' || isPromise(object))
        throw unfit('an object', object, 'for a Map, declare map(string, ...)');
      return Object.entries(object);
    },
    create: () => ({}),
    add: setOwn,
  }),
);

/** A Rust map with string keys, as a plain object. */
export function record<Value extends AnyType>(value: Value): NsonType<Record<string, Infer<Value>>> {
  return recordOf(value);
}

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
  const kinds = Object.keys(NUMBER_TYPES) as ViewKind[];
  const kind = kinds.find((kind) => `${accessorOf(kind)}Array` === name.replace('Clamped', ''));
  if (!kind) return invalidType<never>('typedArray takes a class such as Float32Array');
  const check = checkThat(
    `a ${name}`,
    (value) => ArrayBuffer.isView(value) && builtInName(value) === name && !!attached(value as NumericArray),
  );
  const itemByItem = defineType({
    kind: 'convert',
    inner: defineType({ kind: 'array', item: NUMBER_TYPES[kind], arrayLike: true }),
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
