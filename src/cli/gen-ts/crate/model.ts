import type { Conditions, Doubt } from './conditions.js';
import type { Member } from './members.js';
import type { Package } from './package.js';
import type { Syntax } from './syntax.js';

/** A library or a program. */
export interface Crate {
  readonly owner: Package;
  readonly conditions: Conditions;
  readonly modules: Module[];
  /** In the order of the source. */
  readonly definitions: Definition[];
  readonly impls: Item[];
  /** The root of a dependency whose source is at hand, or else its name in the registry. */
  dependency(name: string): Module | Foreign;
}

export interface Module {
  readonly kind: 'module';
  readonly name: string;
  readonly crate: Crate;
  readonly parent?: Module;
  readonly file: string;
  readonly bindings: Binding[];
}

/** A name in a module. A glob's name is `*`. */
export interface Binding {
  readonly name: string;
  /** The module within which it can be seen. A `pub` one has none. */
  readonly privateTo?: Module;
  readonly doubt?: Doubt;
  readonly target: Module | Definition | Value | Foreign | Import;
}

export interface Item extends Member {
  readonly module: Module;
}

/** A struct, an enum or an alias. The data of a variant with named fields counts as a struct, whose `owner` is the enum. */
export interface Definition extends Item {
  readonly kind: 'struct' | 'enum' | 'alias';
  readonly name: string;
  readonly owner?: Definition;
}

/** A constant or a function. `self` is the type of its `impl`. */
export interface Value extends Item {
  readonly kind: 'value';
  readonly self?: Definition;
}

/** What a `use` names. */
export interface Import {
  readonly kind: 'import';
  readonly path: readonly string[];
}

/** Something in a crate whose source is not read. The path starts with that crate's name. */
export interface Foreign {
  readonly kind: 'foreign';
  readonly path: readonly string[];
  /** The macro that declares it. Macros are not expanded, so such a type is no better known. */
  readonly macro?: string;
}

/** Where names are looked up. */
export interface Scope {
  readonly module: Module;
  readonly self?: Definition;
}

/** A generic parameter other than a lifetime. */
export interface Parameter {
  readonly name: string;
  readonly isConstant: boolean;
  readonly fallback?: Syntax;
}

export function rootOf({ crate }: Module): Module {
  return crate.modules[0];
}

/** From the crate's name down. */
export function pathOf(module: Module): string[] {
  return [...(module.parent ? pathOf(module.parent) : []), module.name];
}

export function isWithin(module: Module | undefined, ancestor: Module): boolean {
  return module !== undefined && (module === ancestor || isWithin(module.parent, ancestor));
}

/** The innermost module that holds both. Modules of two crates have none. */
export function commonAncestor(first: Module | undefined, second: Module): Module | undefined {
  return !first || isWithin(second, first) ? first : commonAncestor(first.parent, second);
}

export function parametersOf(definition: Definition): Parameter[] {
  const { syntax } = definition.owner ?? definition;
  return (syntax.child('TypeParamList')?.parts ?? []).flatMap((parameter) => {
    let name = parameter;
    while (name.kind.endsWith('Parameter')) name = name.child('BoundIdentifier') ?? name.children[0];
    if (!name.kind.endsWith('Identifier')) return [];
    return { name: name.word, isConstant: parameter.kind === 'ConstParameter', fallback: parameter.after('=') };
  });
}
