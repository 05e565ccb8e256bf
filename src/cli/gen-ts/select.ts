import { UsageError } from '../errors.js';
import { type Definition, isWithin } from './crate/model.js';
import type { Resolver } from './crate/resolve.js';
import { fullPathOf } from './declare/definition.js';
import { traitsOf } from './declare/traits.js';
import type { Opened } from './open.js';
import { type Declaration, headOf, piecesOf } from './print/declaration.js';
import type { Renaming } from './print/module.js';
import type { Names } from './print/names.js';
import { where } from './problem.js';
import type { Translator } from './translator.js';

/** Whether it derives one of serde's traits, or is an alias of a type that does. */
export function isSerdeType(definition: Definition, resolver: Resolver): boolean {
  const target = resolver.behind(definition);
  const traits = target && traitsOf(target, resolver);
  return traits !== undefined && (traits.reads || traits.writes);
}

/** The declarations of these definitions and of all that they hold, each after what it holds. */
export function closureOf(roots: readonly Definition[], translator: Translator): Declaration[] {
  const seen = new Set<Definition>();
  const placed = new Map<Definition, Declaration>();
  const waiting = new Map<Definition, Declaration[]>();
  const place = (declaration: Declaration): void => {
    const head = headOf(declaration.shape);
    if (head && !placed.has(head)) {
      waiting.set(head, [...(waiting.get(head) ?? []), declaration]);
      return;
    }
    placed.set(declaration.definition, declaration);
    for (const next of waiting.get(declaration.definition) ?? []) place(next);
    waiting.delete(declaration.definition);
  };
  const visit = (definition: Definition): void => {
    if (seen.has(definition)) return;
    seen.add(definition);
    const declaration = translator.declare(definition);
    const { shape } = declaration;
    const own = shape.kind === 'constant' ? shape.numbers?.of : undefined;
    for (const piece of piecesOf(shape)) {
      if (typeof piece !== 'object' || !('of' in piece) || piece.of === own) continue;
      // The numbers of a serde_repr enum come with that enum.
      visit(piece.of.syntax === piece.of.owner?.syntax ? piece.of.owner : piece.of);
    }
    place(declaration);
  };
  roots.forEach(visit);
  const stuck = [...waiting.values()].flat();
  for (const { report, definition } of stuck)
    report.problem(definition.syntax.place, `${definition.name}: it holds nothing but itself`);
  return [...placed.values(), ...stuck];
}

/** The definitions of the package, each once, though a library and a program may share a file. */
export function definitionsOf({ crates }: Opened): Definition[] {
  const places = new Map<string, Definition>();
  for (const definition of crates.flatMap(({ definitions }) => definitions)) {
    const place = `${where(definition.syntax.place)} ${definition.name}`;
    const earlier = places.get(place);
    if (!earlier) places.set(place, definition);
    else if (earlier.module.crate === definition.module.crate) places.set(`${place} ${places.size}`, definition);
  }
  return [...places.values()];
}

/** The serde types that the wanted modules bring with `pub use` from a dependency whose source is at hand. */
export function reexportsOf({ crates, tops }: Opened, resolver: Resolver): Definition[] {
  const modules = crates.flatMap((crate) => crate.modules).filter((one) => tops.some((top) => isWithin(one, top)));
  const brought = modules.flatMap((module) =>
    module.bindings.flatMap(({ name, privateTo, target }): Definition[] => {
      if (privateTo || target.kind !== 'import') return [];
      if (name !== '*') return [resolver.definitionAt([name], { module }) ?? []].flat();
      const source = resolver.resolve(target.path, { module });
      if (source?.kind !== 'module' || crates.includes(source.crate)) return [];
      return source.crate.definitions.filter((one) =>
        [[one.name], [...target.path, one.name]].every((path) => resolver.definitionAt(path, { module }) === one),
      );
    }),
  );
  return [...new Set(brought)].filter((one) => !crates.includes(one.module.crate) && isSerdeType(one, resolver));
}

/** Those that the crate's root names come first, and then the others from the top down. */
export function byClaimOnName(
  definitions: readonly Definition[],
  { crates }: Opened,
  resolver: Resolver,
): Definition[] {
  const depthOf = (definition: Definition): number => {
    if (resolver.definitionAt([definition.name], { module: crates[0].modules[0] }) === definition) return 0;
    return fullPathOf(definition).length + (definition.module.crate === crates[0] ? 0 : 1000);
  };
  const ranked = definitions.map((definition) => ({ definition, depth: depthOf(definition) }));
  return ranked.sort((first, second) => first.depth - second.depth).map(({ definition }) => definition);
}

/** Every type of serde's, and each alias that holds one and each type of a dependency, if it has a twin. */
export function allRoots(
  definitions: readonly Definition[],
  { crates, tops, report }: Opened,
  translator: Translator,
): Definition[] {
  const { resolver } = translator;
  const hasTwin = (definition: Definition): boolean => {
    const held = closureOf([definition], translator);
    return held.some((one) => one.definition.kind !== 'alias') && held.every((one) => one.report.problems.size === 0);
  };
  return definitions.filter((definition) => {
    if (!crates.includes(definition.module.crate)) {
      if (hasTwin(definition)) return true;
      report.warning(definition.syntax.place, `${definition.name} is left out; --only ${definition.name} tells why`);
      return false;
    }
    if (!tops.some((top) => isWithin(definition.module, top))) return false;
    if (isSerdeType(definition, resolver)) return true;
    if (definition.kind === 'alias') return hasTwin(definition);
    if (translator.ownTwin(fullPathOf(definition))) return true;
    const { byHand } = traitsOf(definition, resolver);
    if (byHand)
      report.warning(
        byHand.syntax.place,
        `${definition.name} is left out, because its ${byHand.trait?.at(-1)} is hand-written`,
      );
    return false;
  });
}

/** The types that `--only` names: by the name in the module, or by the end of their path. */
export function namedRoots(
  wanted: readonly string[],
  definitions: readonly Definition[],
  names: Names,
  renamings: readonly Renaming[],
): Definition[] {
  return wanted.flatMap((name) => {
    const ending = `::${name.replace(/^crate::/, '')}`;
    const exported = definitions.filter((definition) => names.isExportedAs(definition, name));
    const renamed = renamings.filter(([, as]) => as === name).map(([definition]) => definition);
    const byPath = definitions.filter((definition) => `::${fullPathOf(definition).join('::')}`.endsWith(ending));
    const found = [exported, renamed, byPath].find(({ length }) => length > 0);
    if (!found) throw new UsageError(`the crate has no type '${name}'; if a feature brings it, add --features`);
    return found;
  });
}

/** Each `pub use … as Name` of a definition. */
export function renamingsOf({ crates }: Opened, resolver: Resolver): Renaming[] {
  return crates[0].modules.flatMap((module) =>
    module.bindings.flatMap(({ name, privateTo, target }): Renaming[] => {
      const isRenaming =
        privateTo !== module && target.kind === 'import' && !['*', '_', target.path.at(-1)].includes(name);
      const definition = isRenaming && resolver.definitionAt([name], { module });
      return definition ? [[definition, name]] : [];
    }),
  );
}
