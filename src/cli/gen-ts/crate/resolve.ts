import type { Doubt } from './conditions.js';
import { membersOf } from './members.js';
import type { Binding, Crate, Definition, Foreign, Item, Module, Scope, Value } from './model.js';
import { commonAncestor, isWithin, rootOf } from './model.js';

/** What a path names. `unsure` has two meanings, between which a `cfg` decides. */
export type Meaning =
  | Module
  | Definition
  | Value
  | Foreign
  | { readonly kind: 'variant'; readonly of: Definition; readonly name: string }
  | { readonly kind: 'unsure'; readonly doubt: Doubt };

/** Types and modules share their names; constants and functions have their own. */
type Namespace = 'types' | 'values';

/** An `impl` block for a definition. */
export interface Impl extends Item {
  /** The path of its trait. */
  readonly trait?: readonly string[];
}

/** Tells whether a name that a glob from another crate may have brought is really there. */
export type ForeignTest = (path: readonly string[]) => boolean;

const STANDARD_CRATES = ['std', 'core', 'alloc'];

interface Candidate {
  readonly meaning: Meaning;
  readonly doubt?: Doubt;
}

/** The one meaning of a name that a module binds in these ways. */
function choose(candidates: readonly Candidate[]): Meaning | undefined {
  const meanings = candidates.map(({ meaning }) => meaning);
  const distinct = new Set(meanings.map((one) => (one.kind === 'foreign' ? `${one.path[0]} ${one.path.at(-1)}` : one)));
  const doubt = distinct.size > 1 && candidates.find((candidate) => candidate.doubt)?.doubt;
  if (doubt) return { kind: 'unsure', doubt };
  // An import from another crate may be a macro or a trait that shares the name.
  return meanings.find(({ kind }) => kind !== 'foreign') ?? meanings[0];
}

/** Finds what paths mean, by Rust's rules. */
export class Resolver {
  private readonly impls = new Map<Crate, Map<Definition, Impl[]>>();
  /** Imports and globs may form circles. */
  private readonly underWay = new Map<Binding, Set<string>>();
  private readonly globs = new Map<Binding, Meaning | undefined>();
  /** The modules that the search for one name has been through, and seen from where. Crates glob in circles. */
  private readonly searched = new Map<string, Map<Meaning, Module[]>>();

  constructor(private readonly exists: ForeignTest) {}

  /** A name that nothing declares is taken to be in the prelude: a foreign path in `std`. */
  resolve(path: readonly string[], scope: Scope, namespace: Namespace = 'types'): Meaning | undefined {
    const [first, ...rest] = path;
    if (first === '') return this.descend(this.outer(rest[0], scope.module), rest.slice(1), scope.module, namespace);
    const head = this.head(first, scope, rest.length > 0 ? 'types' : namespace);
    if (head) return this.descend(head, rest, scope.module, namespace);
    if (rest.length === 0 || this.exists(['std', first])) return { kind: 'foreign', path: ['std', ...path] };
    return this.descend(this.outer(first, scope.module), rest, scope.module, namespace);
  }

  implsOf(definition: Definition): readonly Impl[] {
    const { crate } = definition.module;
    if (!this.impls.has(crate)) {
      const all = new Map<Definition, Impl[]>();
      this.impls.set(crate, all);
      for (const item of crate.impls) {
        const types = item.syntax.parts.filter(
          ({ kind }) => !/^(TypeParamList|WhereClause|DeclarationList)$/.test(kind),
        );
        const target = types.pop();
        const found = target?.isPath && this.definitionAt(target.path, item);
        if (found) all.set(found, [...(all.get(found) ?? []), { ...item, trait: types[0]?.path }]);
      }
    }
    return this.impls.get(crate)?.get(definition) ?? [];
  }

  /** The definition that a path names, if it names one. */
  definitionAt(path: readonly string[], scope: Scope): Definition | undefined {
    const found = this.resolve(path, scope);
    return found && 'syntax' in found && found.kind !== 'value' ? found : undefined;
  }

  /** The struct or enum at the end of a chain of aliases. */
  behind(definition: Definition, seen: readonly Definition[] = []): Definition | undefined {
    if (definition.kind !== 'alias') return definition;
    const type = definition.syntax.after('=');
    const target = type?.isPath && !seen.includes(definition) ? this.definitionAt(type.path, definition) : undefined;
    return target && this.behind(target, [...seen, definition]);
  }

  /** A constant or a function of one of the definition's `impl` blocks. */
  associated(self: Definition, name: string): Value | undefined {
    const found = this.implsOf(self).flatMap(({ syntax, module, doubt }) =>
      membersOf(syntax.child('DeclarationList'), module.crate.conditions)
        .filter((member) => member.syntax.child('BoundIdentifier')?.word === name)
        .map((member): Value => ({ ...member, kind: 'value', module, self, doubt: member.doubt ?? doubt })),
    );
    return found.length === 1 ? found[0] : undefined;
  }

  private head(name: string, { module, self }: Scope, namespace: Namespace): Meaning | undefined {
    if (name === 'crate') return rootOf(module);
    return name === 'Self' ? self : this.inModule(name, module, module, namespace);
  }

  /** A crate by its name. In the 2015 edition, and after `extern crate … as`, the root's names serve too. */
  private outer(name: string, module: Module): Meaning {
    const root = rootOf(module);
    const { manifest, folder } = module.crate.owner;
    const isOld = folder !== undefined && (manifest.package?.edition ?? '2015') === '2015';
    const isRenamed = root.bindings.some(
      ({ name: bound, target }) =>
        bound === name && target.kind === 'import' && target.path.length <= 2 && /^(crate)?$/.test(target.path[0]),
    );
    const inRoot = (isOld || isRenamed) && this.inModule(name, root, module, 'types');
    return (
      inRoot || (STANDARD_CRATES.includes(name) ? { kind: 'foreign', path: ['std'] } : module.crate.dependency(name))
    );
  }

  private descend(start: Meaning, names: readonly string[], from: Module, namespace: Namespace): Meaning | undefined {
    let found: Meaning | undefined = start;
    for (const [index, name] of names.entries()) {
      if (found === undefined || found.kind === 'unsure') break;
      found = this.within(found, name, from, index === names.length - 1 ? namespace : 'types');
    }
    return found;
  }

  private within(outer: Meaning, name: string, from: Module, namespace: Namespace): Meaning | undefined {
    if (outer.kind === 'foreign') return { kind: 'foreign', path: [...outer.path, name] };
    if (outer.kind === 'module') return this.inModule(name, outer, from, namespace);
    if (outer.kind === 'alias' && namespace === 'values') {
      const target = this.behind(outer);
      return target && this.within(target, name, from, namespace);
    }
    if (namespace === 'types' || (outer.kind !== 'enum' && outer.kind !== 'struct')) return undefined;
    const variants = outer.syntax.child('EnumVariantList')?.parts ?? [];
    const isVariant = variants.some((variant) => variant.child('Identifier')?.word === name);
    return isVariant ? { kind: 'variant', of: outer, name } : this.associated(outer, name);
  }

  private inModule(name: string, module: Module, from: Module, namespace: Namespace): Meaning | undefined {
    if (name === 'self') return module;
    if (name === 'super') return module.parent;
    const visible = module.bindings.filter(({ privateTo }) => !privateTo || isWithin(from, privateTo));
    const candidatesBy = (wanted: string): Candidate[] =>
      visible
        .filter((binding) => binding.name === wanted)
        .flatMap((binding) => {
          const meaning = this.follow(binding, name, module, from, namespace);
          return meaning ? { meaning, doubt: binding.doubt } : [];
        });
    // A name of its own hides what globs bring, unless a `cfg` may take it away.
    const named = candidatesBy(name);
    return choose(named.some(({ doubt }) => !doubt) ? named : [...named, ...candidatesBy('*')]);
  }

  private follow(
    binding: Binding,
    name: string,
    module: Module,
    from: Module,
    namespace: Namespace,
  ): Meaning | undefined {
    const { target } = binding;
    if (target.kind !== 'import') {
      const fits = target.kind === 'struct' || (target.kind === 'value') === (namespace === 'values');
      return fits ? target : undefined;
    }
    const names = this.underWay.get(binding) ?? new Set();
    if (names.has(name)) return undefined;
    this.underWay.set(binding, names.add(name));
    try {
      return binding.name === '*'
        ? this.throughGlob(binding, target.path, name, module, from, namespace)
        : this.imported(target.path, module, namespace);
    } finally {
      names.delete(name);
    }
  }

  private imported(path: readonly string[], module: Module, namespace: Namespace): Meaning | undefined {
    if (path.length > 1) return this.resolve(path, { module }, namespace);
    return this.head(path[0], { module }, namespace) ?? this.outer(path[0], module);
  }

  private throughGlob(
    glob: Binding,
    path: readonly string[],
    name: string,
    module: Module,
    from: Module,
    namespace: Namespace,
  ): Meaning | undefined {
    // A glob cannot bring the first name of its own path.
    if (path[0] === name) return undefined;
    if (!this.globs.has(glob)) this.globs.set(glob, undefined).set(glob, this.imported(path, module, 'types'));
    const outer = this.globs.get(glob);
    if (!outer || (outer.kind === 'foreign' && !this.exists([...outer.path, name]))) return undefined;
    // A glob passes on only what both it and its user can see.
    const viewer = commonAncestor(module, from) ?? from;
    const earlier = this.searched.get(name);
    const viewers = earlier?.get(outer) ?? [];
    if (viewers.includes(viewer)) return undefined;
    this.searched.set(name, (earlier ?? new Map<Meaning, Module[]>()).set(outer, [...viewers, viewer]));
    const found = this.within(outer, name, viewer, namespace);
    if (!earlier) this.searched.delete(name);
    return found;
  }
}
