import type { NsonType } from './type.js';

/** What an enum needs where its discriminants travel, as in Oct. */
export interface DiscriminantOptions {
  /** The integer type of `#[repr(...)]`. Default: `i16`. */
  repr?: NsonType<number> | NsonType<bigint>;
  /** Explicit discriminants, by name or in order. As in Rust, one that is left out is the one before it plus 1. */
  discriminants?: Readonly<Record<string, number | bigint>> | readonly (number | bigint)[];
}

/** serde's tagging: none for external, `{ tag }` for internal, `{ tag, content }` for adjacent, or `{ untagged }`. */
export interface EnumOptions extends DiscriminantOptions {
  /** The key that holds the variant's name. */
  tag?: string;
  /** The key that holds the variant's data, beside `tag`. */
  content?: string;
  /** No name travels: reading takes the first variant that fits. */
  untagged?: boolean;
  /** Other names to accept when reading, by the name that travels: `{ New: ['Old'] }`. */
  aliases?: Readonly<Record<string, readonly string[]>>;
  /** The name of the variant without data that an unknown name or number reads as: serde's `other`. */
  other?: string;
  /** Places in the Rust enum, where that has a skipped variant. One that is left out is the one before it plus 1. */
  indexes?: Readonly<Record<string, number>>;
}

/** The options of `@NsonVariant`. */
export interface VariantOptions {
  /** Its place in the Rust enum, which `untagged` and formats that number their variants require. */
  index?: number;
  /** Other names to accept when reading. */
  aliases?: readonly string[];
  /** An unknown name or number reads as this class, which must have no fields: serde's `other`. */
  other?: boolean;
}
