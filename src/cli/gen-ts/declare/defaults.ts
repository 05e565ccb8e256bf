import { bodyOf } from '../crate/constants.js';
import type { Meta } from '../crate/meta.js';
import type { Definition } from '../crate/model.js';
import { partOf, simplified } from '../twins/expressions.js';
import type { Given, Run, Site } from '../twins/twin.js';
import { meaningOf } from './field-type.js';
import { derives } from './traits.js';

/** The value that `default` or `default = "path"` gives. */
export function defaultGiven({ value }: Meta, site: Site): Given | undefined {
  if (value === undefined) return 'default';
  const found = meaningOf(value, site, 'values');
  if (found?.kind === 'value') return bodyOf(found);
  return /::default$|(String|Vec|Map|Set)::new$/.test(value) ? 'default' : undefined;
}

/** A value of a definition. `default` stays only where that is derived; a hand-written one becomes its body. */
export function ownValue(definition: Definition, given: Given | undefined, { resolver }: Run): Given | undefined {
  const simple = given && simplified(given, resolver);
  if (simple !== 'default' || definition.kind === 'alias' || derives(definition, 'Default')) return simple;
  const maker = resolver.associated(definition, 'default');
  const body = maker && bodyOf(maker);
  const made = body && simplified(body, resolver);
  return made === 'default' ? undefined : made;
}

/** What a value of a struct has in one field. */
export function fieldGiven(
  definition: Definition,
  whole: Given | undefined,
  name: string,
  run: Run,
): Given | undefined {
  const given = ownValue(definition, whole, run);
  if (typeof given !== 'object') return given;
  const { syntax } = given;
  const named = syntax.kind === 'StructExpression' && run.resolver.resolve(syntax.parts[0].path, given, 'values');
  const isOwn = named === definition || (named && named.kind === 'variant' && named.of === definition.owner);
  if (!isOwn) return undefined;
  const initializers = syntax.child('FieldInitializerList')?.parts ?? [];
  const own = initializers.find(
    (one) => one.child('FieldIdentifier', 'Identifier')?.word === name && one.kind !== 'BaseFieldInitializer',
  );
  if (own) return own.kind === 'FieldInitializer' ? partOf(given, own.parts[own.parts.length - 1]) : undefined;
  // `..Default::default()` within the default itself would never end.
  const base = initializers.find(({ kind }) => kind === 'BaseFieldInitializer');
  const isDerived =
    base && simplified(partOf(given, base.parts[0]), run.resolver) === 'default' && derives(definition, 'Default');
  return isDerived ? 'default' : undefined;
}
