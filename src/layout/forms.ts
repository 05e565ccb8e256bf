// What a type says about itself beyond the wire, and what it may ask of a format. No type names a format.
import type { IntegerKind } from '../wire/numbers.js';

/** The facts about a format's Rust crate that change how some types travel. */
export interface Traits {
  /** serde's `is_human_readable`: an id or an address is text rather than bytes. */
  readonly isReadable: boolean;
  /** The width of `usize` and `isize`. Default: 64. */
  readonly wordBits?: 16;
  /** Types of other crates have no form in it. */
  readonly isClosed?: boolean;
  /** The structs of Rust's standard library are lists, although other structs have keys. */
  readonly listsStdFields?: boolean;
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
  readonly crate?: 'uuid' | 'chrono';
  readonly path?: string;
  /** The expression for a value. One that begins with `::` follows the path. */
  literal?(value: unknown): string;
  /** What the inner type does not say, for a doc comment. */
  readonly note?: string;
}
