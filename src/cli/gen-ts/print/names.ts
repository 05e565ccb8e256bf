import { type Definition, pathOf } from '../crate/model.js';
import { identifier } from './text.js';

/** Words that name nothing, and the globals that compilers' helpers for decorators rely on. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports extends false
  finally for function globalThis if implements import in instanceof interface let module new null package private protected
  public require return static super switch this throw true try typeof undefined value var void while with yield
  Array Boolean Function Infinity NaN Number Object Promise Reflect String Symbol TypeError WeakMap WeakSet`.split(
    /\s+/,
  ),
);

/** Words that may name a value, but no type. */
const NO_TYPE_NAME =
  /^(any|as|bigint|boolean|infer|intrinsic|keyof|never|number|object|readonly|string|symbol|unique|unknown)$/;

function pascal(name: string): string {
  return name.replace(/(?:^|_+)(.)/gu, (_, first: string) => first.toUpperCase());
}

/** The names of one module. */
export class Names {
  private readonly exported = new Map<Definition, string>();
  private readonly parameters = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(definitions: readonly Definition[]) {
    this.add(definitions);
  }

  /** The first of several definitions with one name keeps it, and the others get their modules' names before it. */
  add(definitions: readonly Definition[]): void {
    const unnamed = definitions.filter((definition) => !definition.owner && !this.exported.has(definition));
    for (const definition of unnamed) {
      if (!this.taken.has(definition.name)) this.exported.set(definition, definition.name);
      this.taken.add(definition.name);
    }
    for (const definition of unnamed) this.exportOf(definition);
  }

  isExportedAs(definition: Definition, name: string): boolean {
    return this.exported.get(definition) === name;
  }

  /** A name that nothing else in the module has. */
  fresh(...wishes: readonly string[]): string {
    const candidates = wishes.map(identifier);
    const isFree = (name: string): boolean => !this.taken.has(name) && !RESERVED.has(name);
    let name = candidates.find(isFree) ?? candidates[0];
    while (!isFree(name)) name += '_';
    this.taken.add(name);
    return name;
  }

  /** What a generic parameter is called. It must hide no definition, and nothing that is named later. */
  parameter(name: string): string {
    const found = this.parameters.get(name) ?? this.fresh(Names.local(name), `T${name}`);
    this.parameters.set(name, found);
    return found;
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  exportOf(definition: Definition): string {
    const { owner, module, name } = definition;
    const modules = pathOf(module).filter((part, index) => index === 0 || pascal(part) !== name);
    const qualified = modules.map((_, index) => pascal(modules.slice(-index - 1).join('_')) + name);
    const found =
      this.exported.get(definition) ?? (owner ? this.fresh(this.exportOf(owner) + name) : this.fresh(...qualified));
    this.exported.set(definition, found);
    return found;
  }

  /** A reserved name is declared under another, and exported under its own. */
  localOf(definition: Definition): string {
    return Names.local(this.exportOf(definition));
  }

  /** No Rust name ends with `$`. */
  private static local(name: string): string {
    return RESERVED.has(name) || NO_TYPE_NAME.test(name) || identifier(name) !== name ? `${identifier(name)}$` : name;
  }
}
