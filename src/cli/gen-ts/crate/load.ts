import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Report } from '../problem.js';
import { both, Conditions, type Doubt, explainDoubt, type Verdict } from './conditions.js';
import { textOf } from './literals.js';
import { branchesOf, Macros } from './macros.js';
import { innerVerdict, type Member, membersOf } from './members.js';
import { type Binding, type Crate, type Definition, type Foreign, type Module, pathOf } from './model.js';
import type { Package } from './package.js';
import { parseBlock, parseFile } from './parse.js';
import type { Syntax } from './syntax.js';
import { isFile, readTextFile } from './text-file.js';

const DEFINITIONS: Readonly<Record<string, Definition['kind']>> = {
  StructItem: 'struct',
  EnumItem: 'enum',
  TypeItem: 'alias',
};

/** The module of helpers that `nson gen-rust` writes. It counts as a crate of this name. */
export const GEN_RUST_SUPPORT = 'nson_support';

/** Where the items of a module are being read. */
interface Position {
  readonly module: Module;
  /** Where `mod name;` is looked for, and where `#[path]` starts. */
  readonly folder: string;
  readonly pathFolder: string;
  /** The files that lead here. */
  readonly files: readonly string[];
  readonly doubt?: Doubt;
}

/** Each name that a `use` brings, with its path. */
function importsOf(clause: Syntax, prefix: readonly string[]): [name: string, path: string[]][] {
  const list = clause.kind === 'UseList' ? clause : clause.child('UseList');
  if (list) {
    const inner = list === clause ? prefix : [...prefix, ...clause.path];
    return list.children.filter(({ kind }) => /^\w/.test(kind)).flatMap((part) => importsOf(part, inner));
  }
  const path = [...prefix, ...(clause.kind === 'UseAsClause' ? clause.children[0] : clause).path];
  if (path.length > 1 && path.at(-1) === 'self') path.pop();
  return [[clause.kind === 'UseWildcard' ? '*' : (clause.after('as')?.word ?? path[path.length - 1]), path]];
}

/** The module that an item's visibility confines it to. The path in `pub(in …)` names one around it. */
function privacyOf(item: Syntax, module: Module): Module | undefined {
  const words = item.child('Vis')?.text.match(/\w+/g);
  if (!words) return module;
  if (words.length === 1) return undefined;
  const path = words.slice(words[1] === 'in' ? 2 : 1);
  const steps = path.filter((word) => word !== 'self' && word !== 'crate');
  const ups = steps.filter((word) => word === 'super').length;
  const start = path[0] === 'self' || ups > 0 ? pathOf(module).length : 1;
  let found = module;
  while (found.parent && pathOf(found).length > start + steps.length - 2 * ups) found = found.parent;
  return found;
}

/** Reads crates from their source, each once. */
export class Loader {
  private readonly libraries = new Map<Package, Crate>();
  private readonly macros = new Macros();

  constructor(
    private readonly cfg: readonly string[],
    private readonly report: Report,
  ) {}

  library(owner: Package): Crate | undefined {
    const { library } = owner;
    const crate = this.libraries.get(owner) ?? (library === undefined ? undefined : this.load(owner, library));
    if (crate) this.libraries.set(owner, crate);
    return crate;
  }

  load(owner: Package, file: string): Crate {
    const dependency = (name: string): Module | Foreign => {
      const found = owner.dependency(name) ?? (name === owner.name && file !== owner.library ? owner : undefined);
      return (found && this.library(found)?.modules[0]) ?? { kind: 'foreign', path: [found?.name ?? name] };
    };
    const conditions = new Conditions(owner, this.cfg);
    const crate: Crate = { owner, conditions, modules: [], definitions: [], impls: [], dependency };
    const module: Module = { kind: 'module', name: owner.name, crate, file, bindings: [] };
    crate.modules.push(module);
    this.readFile(file, { module, folder: dirname(file), pathFolder: dirname(file), files: [] });
    return crate;
  }

  private readFile(file: string, position: Position): void {
    const syntax = parseFile(file, readTextFile(file), this.report);
    if (syntax) this.readItems(syntax, { ...position, files: [...position.files, realpathSync(file)] });
  }

  private readItems(container: Syntax, position: Position, isOn: Verdict = true): void {
    const { conditions } = position.module.crate;
    const verdict = both(isOn, innerVerdict(container, conditions));
    if (verdict === false) return;
    for (const member of membersOf(container, conditions)) {
      const doubt = member.doubt ?? (verdict === true ? position.doubt : verdict);
      this.readItem({ ...member, doubt }, position);
    }
  }

  private readItem(member: Member, position: Position): void {
    const { syntax, doubt } = member;
    const { module } = position;
    const { kind } = syntax;
    const name = syntax.child('BoundIdentifier', 'TypeIdentifier')?.word ?? '_';
    const bind = (target: Binding['target'], as = name): void => {
      module.bindings.push({ name: as, privateTo: privacyOf(syntax, module), doubt, target });
    };
    if (kind in DEFINITIONS) {
      const definition: Definition = { ...member, kind: DEFINITIONS[kind], name, module };
      module.crate.definitions.push(definition);
      bind(definition);
    } else if (['ConstItem', 'StaticItem', 'FunctionItem'].includes(kind)) {
      bind({ ...member, kind: 'value', module });
    } else if (kind === 'ImplItem') {
      module.crate.impls.push({ ...member, module });
    } else if (kind === 'UseDeclaration') {
      for (const [as, path] of importsOf(syntax.after('use') as Syntax, [])) bind({ kind: 'import', path }, as);
    } else if (kind === 'ExternCrateDeclaration') {
      const crate = (syntax.after('crate') as Syntax).word;
      bind({ kind: 'import', path: crate === 'self' ? ['crate'] : ['', crate] });
    } else if (kind === 'ModItem') {
      const isSupport = name === 'support' && /^\/\/ Generated by `nson gen-rust`/.test(syntax.source.text);
      bind(isSupport ? { kind: 'foreign', path: [GEN_RUST_SUPPORT] } : this.readModule(name, member, position));
    } else if (kind.startsWith('Macro')) {
      this.readMacro(member, position);
    }
  }

  private readModule(name: string, member: Member, outer: Position): Module {
    const { syntax, attributes, doubt } = member;
    const { crate } = outer.module;
    const given = attributes.find((attribute) => attribute.name === 'path');
    const body = syntax.child('DeclarationList');
    const stem = given?.value === undefined ? join(outer.folder, name) : resolve(outer.pathFolder, given.value);
    const candidates = given ? [stem] : [`${stem}.rs`, join(stem, 'mod.rs')];
    const file = body ? outer.module.file : (candidates.find(isFile) ?? candidates[0]);
    const module: Module = { kind: 'module', name, crate, parent: outer.module, file, bindings: [] };
    crate.modules.push(module);

    if (given?.doubt) {
      this.report.warning(syntax.place, `the module ${name} is not read: ${explainDoubt(given.doubt)}`);
    } else if (body) {
      this.readItems(body, { ...outer, module, folder: stem, pathFolder: stem, doubt });
    } else if (isFile(file)) {
      const folder = given || basename(file) === 'mod.rs' ? dirname(file) : stem;
      this.follow(file, syntax, { ...outer, module, folder, pathFolder: dirname(file), doubt });
    } else {
      const tried = candidates.map((candidate) => relative(dirname(syntax.place.file), candidate)).join(' or ');
      this.report[doubt ? 'warning' : 'problem'](syntax.place, `the module ${name} is missing: there is no ${tried}`);
    }
    return module;
  }

  private follow(file: string, from: Syntax, position: Position): void {
    if (position.files.includes(realpathSync(file))) this.report.problem(from.place, 'this file includes itself');
    else this.readFile(file, position);
  }

  /** Only `include!` of a path and `cfg_if!` are followed. */
  private readMacro({ syntax, doubt }: Member, outer: Position): void {
    const position = { ...outer, doubt };
    const [head, tokens] = syntax.parts;
    const name = head.path.at(-1) as string;
    const path = name === 'include' && tokens?.parts.length === 1 ? textOf(tokens.parts[0]) : undefined;
    const file = path && resolve(dirname(syntax.place.file), path);
    if (syntax.kind === 'MacroDefinition') this.macros.define(name, syntax);
    else if (file && isFile(file)) this.follow(file, syntax, position);
    else if (name === 'cfg_if') this.readBranches(tokens, position);
    else this.passOver(name, tokens, position);
  }

  private readBranches(tokens: Syntax, position: Position): void {
    for (const [block, isTaken] of branchesOf(tokens, position.module.crate.conditions)) {
      const items = isTaken && parseBlock(block, this.report);
      if (items) this.readItems(items, position, isTaken);
    }
  }

  /** The names of a macro's types are kept, so that a glob's or the prelude's type is not taken for one of them. */
  private passOver(macro: string, tokens: Syntax, { module, doubt }: Position): void {
    for (const name of this.macros.typesMadeBy(macro, tokens))
      module.bindings.push({ name, doubt, target: { kind: 'foreign', path: [...pathOf(module), name], macro } });
    if (macro === 'include' || this.macros.mayDerive(macro, tokens))
      this.report.warning(tokens.place, `macros are not expanded, so the types that ${macro}! makes are left out`);
  }
}
