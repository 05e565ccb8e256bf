import type { EnumOptions, VariantOptions } from './enum-options.js';
import type { Access, Layout, StructLayout } from './layout.js';
import type { RenameStyle } from './rename.js';
import type { AnyType, Class } from './type.js';

/** The options of `@NsonField`. */
export interface FieldOptions<T = unknown> {
  /** The key on the wire. Default: the property's name. */
  name?: string;
  /** Other keys to accept when reading. */
  aliases?: readonly string[];
  /** For `field?: T`: `undefined` leaves the key out. A missing key keeps the initial value, and a null clears it. */
  optional?: boolean;
  /** The value for a missing key: a primitive, or a function that makes a fresh value. */
  default?: Exclude<T, object> | (unknown extends T ? unknown : never) | (() => T);
  /** Leaves the key out when this returns true. Needs `default`, `optional` or `option(...)` to read the gap. */
  skipIf?: (value: T) => boolean;
  /** Puts the fields of a class, the keys of an enum's variant, or the entries of a `record`, among the fields of this class. */
  flatten?: boolean;
  /** For a getter with no setter. The field is written, and skipped when read. */
  computed?: boolean;
}

/** The options of `@NsonClass`. Those of an enum belong on the base class of `@NsonVariant` subclasses. */
export interface ClassOptions<Fields = Record<string, unknown>>
  extends Omit<EnumOptions, 'aliases' | 'other' | 'indexes'> {
  /** Renames the class's own fields on the wire, as serde's `rename_all` does. */
  renameAll?: RenameStyle;
  /** Makes an unknown key an error instead of skipping it. Subclasses inherit it. */
  denyUnknownFields?: boolean;
  /** The class travels as its only field. */
  transparent?: boolean;
  /**
   * Makes an instance from the decoded fields, in place of `new Class()` and assignment. To serve subclasses, it
   * must construct `Class`, the class being read. The fields that a subclass adds are assigned afterwards.
   */
  // biome-ignore lint/suspicious/noExplicitAny: a class decorator cannot infer the constructor, and `create` must be free to call it
  create?: (fields: Fields, Class: new (...args: any[]) => any) => object;
}

export interface FieldDeclaration {
  readonly property: string | symbol;
  /** `undefined` asks for inference. */
  readonly type: AnyType | undefined;
  readonly options: FieldOptions;
  readonly isStatic: boolean;
  /** The way to a `#private` member. */
  readonly access?: Partial<Access>;
  /** When `NsonField(...)` was called, among all such calls. */
  readonly order: number;
  /** A standard decorator on an accessor, which runs before those on fields, wherever it stands. */
  readonly early: boolean;
}

/** How the options of a class and of its bases shape its layout. */
export interface ClassRules {
  /** What holds for the fields that `Owner`, the class or a base of it, declares. `create` gets them if `isCreated`. */
  ofOwner(Class: Class, Owner: Class): { mistakes: string[]; rename(name: string): string; isCreated: boolean };
  /** `created` is the number of fields that `create` knows. */
  finish(Class: Class, struct: StructLayout, created: number): Layout;
  /** The mistake in a tagged class that has no variants. */
  lacksVariants(Class: Class): Layout | undefined;
}

/** What the decorators of one class have recorded. Nothing in it is checked until the class is first used. */
export interface Declaration {
  readonly fields: FieldDeclaration[];
  options?: ClassOptions;
  rules?: ClassRules;
  variant?: Readonly<VariantOptions & { name: string }>;
  /** An error whose stack shows the file that declares the variant. */
  origin?: Error;
  /** All `@NsonVariant` classes below this one. */
  readonly variants: Class[];
  /** Some of them belong to this class, rather than to a base further down. */
  isBase: boolean;
  /** Gives the layout of a class from here down that has or is a variant. */
  asEnum?: (Class: Class) => Layout | undefined;
  /** Called when the declaration changes: one for each copy of the package that has read it. */
  readonly watchers: Set<() => void>;
}

const DECLARATION = Symbol.for('nson.declaration');

function own(holder: object, key: PropertyKey): unknown {
  return Object.hasOwn(holder, key) ? (holder as Record<PropertyKey, unknown>)[key] : undefined;
}

/** `holder` is a class, or the metadata object that standard decorators get in its place. */
export function declarationOf(holder: object): Declaration | undefined {
  const metadata = own(holder, Symbol.metadata);
  return (own(holder, DECLARATION) ?? (metadata ? own(metadata, DECLARATION) : undefined)) as Declaration | undefined;
}

/** The names of the classes that have a declaration. Standard decorators do not see their class, and add ''. */
export const decoratedNames = new Set<string>();

/** The declaration of `holder`, about to be changed. */
export function amend(holder: object): Declaration {
  const declaration = declarationOf(holder) ?? { fields: [], variants: [], isBase: false, watchers: new Set() };
  if (!declarationOf(holder)) Object.defineProperty(holder, DECLARATION, { value: declaration });
  const name = own(holder, 'name');
  decoratedNames.add(typeof name === 'string' ? name : '');
  for (const watcher of declaration.watchers) watcher();
  declaration.watchers.clear();
  return declaration;
}

/** The class and then its bases. */
export function lineage(Class: Class): Class[] {
  const classes: Class[] = [];
  for (let next = Class; next?.prototype; next = Object.getPrototypeOf(next)) classes.push(next);
  return classes;
}

export function isDecorated(value: unknown): value is Class {
  return typeof value === 'function' && lineage(value as Class).some(declarationOf);
}

/** The decorated class whose prototype was copied over this one, as a mixin. The copied `constructor` gives it away. */
export function mixinIn(prototype: object): Class | undefined {
  const Mixin = own(prototype, 'constructor');
  if (!isDecorated(Mixin) || Mixin.prototype === prototype) return undefined;
  return Object.prototype.isPrototypeOf.call(Mixin.prototype, prototype) ? undefined : Mixin;
}

/** What to do about such a class. */
export const COPIED_MIXIN =
  'a mixin that copies prototypes drops its @NsonField members; write it as a function that returns a subclass';
