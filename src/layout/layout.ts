import type { IntegerKind } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { JsonForm, Rank, RustForm, Traits } from './forms.js';
import type { AnyType } from './type.js';

/** The closed vocabulary: every type is one of these. A layout knows values and nothing of bytes. */
export type Layout =
  | ScalarLayout
  | ConvertLayout
  | OptionLayout
  | ArrayLayout
  | MapLayout
  | StructLayout
  | EnumLayout
  | DynamicLayout
  | LazyLayout
  | InvalidLayout;

/** Throws a `Fault` for a value that does not fit. */
export type Check = (value: unknown) => void;

/** A layout that brings its own compiler, so that only a program which imports the type has that code. */
export interface Compilable {
  /** It takes the layout and the walk's `Compiler`, and gives a `Node`. */
  readonly compile?: (layout: never, compiler: never) => unknown;
}

/** Checks keys, and gives their places in sorted order, or nothing if they are in order already. */
export type Order = (keys: readonly unknown[]) => number[] | undefined;

/** A value that a format writes in one piece. */
export interface ScalarLayout {
  readonly kind: 'scalar';
  readonly name: string;
  readonly check: Check;
  /** How it travels in a format that has no such scalar. */
  readonly fallback?: AnyType;
}

/** A value that travels as another. */
export interface ConvertLayout extends Compilable {
  readonly kind: 'convert';
  readonly inner: AnyType;
  to(value: unknown): unknown;
  from(inner: unknown): unknown;
  /** The most bytes that the inner string or binary holds. */
  readonly bound?: number;
  /** The memory that one value takes, if that is not the inner value's and a small object's. */
  readonly cost?: number;
  /** Its values are primitives, and neither `to` nor `from` turns two different values into one. */
  readonly isOneToOne?: boolean;
  /** The class, when it is a transparent one. */
  readonly struct?: StructLayout;
  /** The value is a `Set` of the inner array's items. */
  readonly isSet?: boolean;
  /** For a sorted set. `to` lists the items unsorted. */
  readonly order?: Order;
  /** It converts nothing, and this type takes the place of `inner` in formats that are not readable. */
  readonly compact?: AnyType;
  /** The inner integer travels as LEB128. */
  readonly isVarint?: boolean;
  /**
   * Checks a value and gives its place in Rust's `Ord`, where `inner` sorts otherwise. Values that are one in Rust have
   * equal ranks.
   */
  readonly rank?: (value: never) => Rank;
  /** What it means as an enum's `repr`. */
  readonly repr?: Repr;
  /** Another type to travel as, in a format that calls for one. */
  inFormat?(traits: Traits, formatName: string): AnyType | undefined;
  readonly json?: JsonForm;
  /** The keywords of JSON Schema that narrow its JSON. */
  readonly schema?: Readonly<Record<string, unknown>>;
  readonly rust?: RustForm;
}

/** The integer type in a `#[repr(...)]`. */
export type Repr = IntegerKind | 'usize' | 'isize';

export interface OptionLayout {
  readonly kind: 'option';
  readonly inner: AnyType;
  /** `inner` is the conversion from `{ some }`, and what it holds must never pass for none. */
  readonly boxed?: boolean;
}

export interface ArrayLayout extends Compilable {
  readonly kind: 'array';
  readonly item: AnyType;
  /** Rust's `[T; N]`: exactly so many items, and no count in a positional format. */
  readonly length?: number;
  readonly max?: number;
  /** The integer type of its count, where that is not the format's own. */
  readonly count?: AnyType;
  /** The conversion around it has checked the container, which may be a typed array. */
  readonly arrayLike?: boolean;
}

export interface MapLayout extends Compilable {
  readonly kind: 'map';
  readonly key: AnyType;
  readonly value: AnyType;
  /** Checks the collection, for a writer that needs no list of its entries. */
  readonly check?: Check;
  /** Checks the collection, and lists its entries. */
  entries(collection: unknown): (readonly [unknown, unknown])[];
  /** For a sorted map. `entries` lists them unsorted. */
  readonly order?: Order;
  /** Refuses a key from the input that would make reading slow. `index` keys came before it. */
  checkKey?(reader: Reader, key: unknown, index: number): void;
  /** The memory that an empty collection takes. */
  readonly cost: number;
  create(): unknown;
  add(collection: unknown, key: unknown, value: unknown): void;
}

/** A fixed list of fields: a class, a `struct` or a `tuple`. */
export interface StructLayout extends Compilable {
  readonly kind: 'struct';
  readonly name: string;
  readonly fields: readonly FieldLayout[];
  readonly check: Check;
  /** The fields have no keys, and the value is an array. */
  readonly tuple?: boolean;
  /** Without a class or `create`, the value is a plain object. */
  readonly Class?: new () => object;
  readonly create?: (fields: Record<PropertyKey, unknown>) => unknown;
  /** Makes that plain object, empty. */
  readonly Blank?: new () => object;
  /** Throws a `Fault` if the constructor needs arguments that reading does not pass. Call it before making an instance. */
  readonly checkConstructor?: () => void;
  /** The fields came in an object that JavaScript may have reordered, so nothing may depend on their positions. */
  readonly isReordered?: boolean;
  readonly denyUnknownFields?: boolean;
  /** Mistakes in the declaration that belong to no field's type. */
  readonly mistakes?: readonly string[];
  /** Set where Rust has this struct already. */
  readonly rust?: RustForm;
}

/** The way to a property that `object[property]` does not reach. */
export interface Access {
  get(object: unknown): unknown;
  set(object: unknown, value: unknown): void;
}

export interface FieldLayout {
  /** `undefined` for a field that is no part of the value, such as an enum's tag. */
  readonly property: PropertyKey | undefined;
  /** The key on the wire. */
  readonly name: string;
  /** The step that it adds to an error's path. */
  readonly step: string | number | undefined;
  readonly type: AnyType;
  readonly access?: Access;
  readonly aliases?: readonly string[];
  readonly optional?: boolean;
  readonly makeDefault?: () => unknown;
  readonly skipIf?: (value: unknown) => boolean;
  readonly flatten?: boolean;
  /** A getter with no setter. It is written, and reading assigns nothing to it. */
  readonly computed?: boolean;
  /** The most bytes of text that it writes, where its type does not say: an enum's tag. */
  readonly bound?: number;
}

/** serde's four representations: none of these is external tagging. */
export interface Tagging {
  readonly tag?: string;
  readonly content?: string;
  readonly untagged?: boolean;
}

export interface EnumLayout extends Compilable {
  readonly kind: 'enum';
  readonly name: string;
  readonly variants: readonly VariantLayout[];
  readonly tagging: Tagging;
  /** The place in `variants` of the unit variant that an unknown name or number reads as. */
  readonly other?: number;
  /** Refuses other keys beside an adjacent tag and its content. */
  readonly denyUnknownFields?: boolean;
  readonly repr?: Repr;
  /** Set where Rust has this enum already. */
  readonly rust?: RustForm;
  /** The base class, when the variants are its subclasses. */
  readonly Base?: abstract new () => object;
  /** Brings the code for a flattened field of this type. It takes the layout and the holder's `KeyTable`. */
  readonly flatten?: (layout: never, table: never) => unknown;
  /** Brings the `TrialTools`, so that `nson/json` carries them only in a program that has an enum. */
  readonly trialTools: unknown;
  /** Checks the value, and gives its place in `variants`. */
  select(value: unknown): number;
  /**
   * Lets generated code do the usual work of `select`, `wrap` and `unwrap`. A variant's key is the `value` itself, the
   * `tag` of `{ tag, value }`, or the `constructor` of an instance that is its own payload.
   */
  readonly identity?: { readonly by: 'value' | 'tag' | 'constructor'; readonly keys: readonly unknown[] };
}

export interface VariantLayout {
  readonly name: string;
  /** Other names that it is read under. */
  readonly aliases?: readonly string[];
  /** The place in the Rust enum. Unknown for a subclass without an `index`, and in an object with integer keys. */
  readonly position: number | undefined;
  readonly discriminant: bigint | undefined;
  /** Absent for a unit variant. */
  readonly payload?: AnyType;
  /** The step that the payload adds to an error's path. */
  readonly step?: string;
  unwrap(value: unknown): unknown;
  wrap(payload: unknown): unknown;
}

/** Any value of a self-describing format. */
export interface DynamicLayout extends Compilable {
  readonly kind: 'dynamic';
  /** The type for each name that `classify` or the format's `peek` gives. */
  readonly members: Readonly<Record<string, AnyType>>;
  classify(value: unknown): string;
  makeArray(items: unknown[]): unknown;
}

/** A type that can be worked out only when the classes in it are complete. */
export interface LazyLayout {
  readonly kind: 'lazy';
  resolve(): Layout;
}

/** A wrong declaration. The compiler reports it with the field's name, beside all other mistakes. */
export interface InvalidLayout {
  readonly kind: 'invalid';
  readonly reason: string;
  /** Types within it, whose mistakes belong in the same report. */
  readonly parts?: readonly AnyType[];
}
