import { NsonError } from '../errors/error.js';
import type { Format } from '../format/contract.js';
import type { ResolvedLayout } from '../layout/resolve.js';
import type { CRATES, SUPPORT } from './support.js';

/** The crate that will write and read the generated types. */
export type Target = 'nson' | 'bincode' | 'mbon' | 'oct' | 'postcard';

/** A type as it is written where it is used. */
export interface RustType {
  readonly text: string;
  /** What the type does not say, for a doc comment. */
  readonly notes?: readonly string[];
  /** The expression for a valid value. Throws where Rust has none. */
  literal(value: unknown): string;
}

/** The place where a type is used. */
export interface Site {
  /** Names a type that has no name of its own. */
  readonly hint: string;
  /** The struct or enum that holds it in place. Absent behind a `Vec` or a map. */
  readonly owner?: ResolvedLayout;
}

/** A struct or an enum, without its derives. */
export interface Item {
  readonly lines: readonly string[];
  literal(value: unknown): string;
}

/** What the parts of the generator may ask of the file. */
export interface RustFile {
  readonly target: Target;
  readonly format: Format | undefined;
  typeOf(type: unknown, site: Site): RustType;
  /** The path of an item in a crate, which the header then lists. */
  from(crate: keyof typeof CRATES, item: string): string;
  /** The path of a helper, which the file then holds. */
  support(item: keyof typeof SUPPORT): string;
}

/** The refusal of something that Rust cannot be told. */
export function inexpressible(where: string, reason: string): NsonError {
  return new NsonError('INVALID_SCHEMA', `${where}: ${reason}`);
}

/** One level deeper. */
export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `    ${line}`);
}

/** The doc comment of a field or a variant. */
export function docs(notes: readonly string[] = []): string[] {
  return [...new Set(notes)].map((note) => `/// ${note}`);
}

/** The line `#[serde(...)]`, if there is anything to put in it. */
export function serde({ target }: RustFile, attributes: readonly (string | false | undefined)[]): string[] {
  const given = attributes.filter(Boolean);
  return target === 'oct' || given.length === 0 ? [] : [`#[serde(${given.join(', ')})]`];
}
