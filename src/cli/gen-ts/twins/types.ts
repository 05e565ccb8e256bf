import { explainDoubt } from '../crate/conditions.js';
import { contentOf, evaluate } from '../crate/constants.js';
import { type Definition, type Foreign, parametersOf } from '../crate/model.js';
import type { Syntax } from '../crate/syntax.js';
import { listOf, membersTwin } from './containers.js';
import { knownType } from './known-types.js';
import { ownTwin } from './own.js';
import { NO_TWIN, nameATwin, refuse, type Site, type Twin } from './twin.js';

/** An array's length, or the argument for a `const` parameter. */
function constantOf(syntax: Syntax, site: Site): Twin {
  const parameter = site.parameters.get(contentOf(syntax)?.text ?? '');
  if (parameter) return parameter;
  const value = evaluate({ ...site, syntax }, site.run.resolver);
  if (value !== undefined && value >= 0n) return { type: [String(value)], values: [] };
  return refuse(site, syntax.place, `${syntax.text} cannot be worked out from the source; ${nameATwin(site.subject)}`);
}

/** In `Type<N>` only the meaning of `N` tells a constant from a type. */
function argumentOf(syntax: Syntax, site: Site): Twin {
  const meaning = (namespace: 'types' | 'values'): string | undefined =>
    site.run.resolver.resolve(syntax.path, site, namespace)?.kind;
  const isConstant = syntax.isPath
    ? meaning('values') === 'value' && (meaning('types') ?? 'foreign') === 'foreign'
    : /^(Integer|Block)$/.test(syntax.kind);
  return isConstant ? constantOf(syntax, site) : twinOf(syntax, site);
}

function argumentsOf(type: Syntax): Syntax[] {
  return type.child('TypeArgList')?.parts ?? [];
}

function localTwin(definition: Definition, type: Syntax, site: Site): Twin {
  const parameters = parametersOf(definition);
  const given = argumentsOf(type);
  const argumentAt = (index: number): Twin => {
    const { name, fallback } = parameters[index];
    if (type.text === 'Self') return site.parameters.get(name) ?? NO_TWIN;
    if (given[index]) return argumentOf(given[index], site);
    if (!fallback) return refuse(site, type.place, `${type.text} lacks its argument ${name}`);
    const earlier = parameters.slice(0, index).filter((other) => new RegExp(`\\b${other.name}\\b`).test(fallback.text));
    const known = new Map(earlier.map((other) => [other.name, argumentAt(parameters.indexOf(other))]));
    return argumentOf(fallback, { ...site, module: definition.module, parameters: known });
  };
  return site.run.reference(definition, argumentAt, site, type.place);
}

function foreignTwin({ path, macro }: Foreign, type: Syntax, site: Site): Twin {
  const given = argumentsOf(type);
  const isUndeclared = path[0] === 'std' && path.length === 2;
  const name = (isUndeclared ? path.slice(1) : path).join('::');
  const own = site.run.ownTwin(path);
  if (own)
    return ownTwin(
      own,
      given.map((syntax) => argumentOf(syntax, site)),
    );
  if (macro) {
    const made = path[path.length - 1];
    return refuse(site, type.place, `${made} is made by ${macro}!, and macros are not expanded; ${nameATwin(made)}`);
  }
  const nameAt = (index: number): string | undefined => {
    const found = given[index]?.isPath ? site.run.resolver.resolve(given[index].path, site) : undefined;
    return found?.kind === 'foreign' ? found.path.at(-1) : undefined;
  };
  const twin = knownType(path)?.({
    exactTime: site.run.exactTime,
    at: (index) =>
      given[index] ? argumentOf(given[index], site) : refuse(site, type.place, `${type.text} lacks an argument`),
    nameAt,
    hasFeature: (feature) => site.module.crate.owner.dependency(path[0])?.features.has(feature) === true,
  });
  const reason = isUndeclared
    ? 'is not declared here, unless by a macro or a glob from another crate'
    : `comes from ${path[0]}, and how it travels is not known`;
  return twin ?? refuse(site, type.place, `${name} ${reason}; ${nameATwin(name)}`);
}

function namedTwin(type: Syntax, site: Site): Twin {
  const { path } = type;
  const parameter = site.parameters.get(path[0]);
  if (parameter && path.length === 1) return parameter;
  const found =
    parameter || (/^[<S]/.test(path[0]) && path.length > 1 && /^(<|Self$)/.test(path[0]))
      ? undefined
      : site.run.resolver.resolve(path, site);
  if (found?.kind === 'unsure')
    return refuse(site, type.place, `${type.text} has two meanings: ${explainDoubt(found.doubt)}`);
  if (found?.kind === 'foreign') return foreignTwin(found, type, site);
  // A module may have the name of a primitive type.
  if (found?.kind === 'module' && knownType(['std', ...path]))
    return foreignTwin({ kind: 'foreign', path: ['std', ...path] }, type, site);
  if (found && 'syntax' in found && found.kind !== 'value') return localTwin(found, type, site);
  const own = site.run.ownTwin(path);
  if (own)
    return ownTwin(
      own,
      argumentsOf(type).map((syntax) => argumentOf(syntax, site)),
    );
  return refuse(
    site,
    type.place,
    `${type.text} is no struct, enum or alias that the source shows; ${nameATwin(path.join('::'))}`,
  );
}

/** The twin of a type as the source writes it. */
export function twinOf(type: Syntax, site: Site): Twin {
  const { kind, parts } = type;
  if (type.isPath) return namedTwin(type, site);
  if (kind === 'ReferenceType' || (kind === 'TupleType' && !type.child(','))) return twinOf(parts[0], site);
  if (kind === 'UnitType' || kind === 'TupleType') return membersTwin(parts.map((part) => twinOf(part, site)));
  if (kind === 'ArrayType')
    return listOf(twinOf(parts[0], site), { length: parts[1] && constantOf(parts[1], site).type });
  return refuse(site, type.place, `${type.text} has no twin; ${nameATwin(site.subject)}`);
}
