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
}
