// What a type says about itself beyond the wire, and what it may ask of a format. No type names a format.
import type { IntegerKind } from '../wire/numbers.js';
import type { AnyType } from './type.js';

/** The facts about a format's Rust crate that change how some types travel. */
export interface Traits {
  /** serde's `is_human_readable`: an id or an address is text rather than bytes. */
  readonly isReadable: boolean;
  /** It stands for JSON, which has values but no bytes of ours. */
  readonly isJson?: boolean;
  /** The width of `usize` and `isize`. Default: 64. */
  readonly wordBits?: 16;
  /** Types of other crates have no form in it. */
  readonly isClosed?: boolean;
  /** The structs of Rust's standard library are lists, although other structs have keys. */
  readonly listsStdFields?: boolean;
  /** An address is a number, a `SystemTime` whole seconds and an `OsString` UTF-8, in place of serde's forms. */
  readonly hasOwnStd?: boolean;
  /** It cannot read a `Result`, `Range`, `Bound`, `SystemTime` or `OsString`, and an address is always text. */
  readonly lacksStd?: boolean;
}

/** A type's own form in JSON. `from` gets data that is what `as` says; an integer kind stands for a whole JSON number. */
export interface JsonForm {
  readonly as: 'string' | 'number' | IntegerKind;
  to(value: unknown): string | number;
  from(data: string | number): unknown;
}

/** What a key is sorted by. Lists compare item by item, a prefix first; all else compares by `<`. */
export type Rank = number | bigint | string | ArrayLike<Rank>;

/** How `nson gen-rust` declares a type. Without `path`, or where the crate is not to be had, it declares the inner type. */
export interface RustForm {
  /** The crate that holds `path`. Absent for the language's own types. */
  readonly crate?: 'uuid' | 'chrono' | 'rust_decimal';
  readonly path?: string;
  /** The types in the angle brackets after `path`. */
  readonly generics?: readonly AnyType[];
  /** The module of `crate` for `#[serde(with)]`, and the name of the newtype that carries that attribute. */
  readonly with?: { readonly module: string; readonly newtype: string };
  /** `path` serves only where serde does the work, as does every path in a crate. */
  readonly needsSerde?: boolean;
  /** The expression for a value. One that begins with `::` follows the path. `literals` are those of `generics`. */
  literal?(value: unknown, literals: readonly ((value: unknown) => string)[]): string;
  /** The Rust type has no `Ord`, although its parts may. */
  readonly lacksOrd?: boolean;
  /** Declares an enum that travels as these numbers. */
  readonly numbered?: { readonly repr: IntegerKind | 'usize' | 'isize'; readonly names: ReadonlyMap<number, string> };
  /** What the inner type does not say, for a doc comment. */
  readonly note?: string;
}
