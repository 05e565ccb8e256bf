import { isDeepStrictEqual } from 'node:util';
import type { Meta } from '../crate/meta.js';
import { type Definition, parametersOf, pathOf } from '../crate/model.js';
import { parseType } from '../crate/parse.js';
import type { Syntax } from '../crate/syntax.js';
import { where } from '../problem.js';
import { callOf } from '../twins/expressions.js';
import { ownTwin } from '../twins/own.js';
import { STRING, UNIT } from '../twins/scalars.js';
import { innermost, NO_TWIN, nameATwin, type Run, refuse, type Site, type Twin } from '../twins/twin.js';
import { classShape } from './class.js';
import { enumShape } from './enum.js';
import { reprShape } from './repr-enum.js';
import { SerdeAttributes } from './serde-attributes.js';
import type { ConstantShape, Shape } from './shape.js';
import { type Traits, traitsOf } from './traits.js';
import { unnamedFields } from './unnamed-fields.js';

/** Attribute macros that rewrite serde's attributes in ways that are not followed. */
const REWRITING_MACROS = /^(serde_with::)?apply$/;

export function fullPathOf({ module, name }: Definition): string[] {
  return [...pathOf(module), name];
}

/** Why the source does not say how a definition travels, if it does not. */
export function objectionTo(definition: Definition, run: Run): string | undefined {
  const { kind, name, owner } = definition;
  if (kind === 'alias' || owner || run.ownTwin(fullPathOf(definition))) return undefined;
  const { byHand, reads, writes, isMixed } = traitsOf(definition, run.resolver);
  const remedy = nameATwin(fullPathOf(definition).slice(-2).join('::'));
  if (byHand) return `${name} has a hand-written ${byHand.trait?.at(-1)}, at ${where(byHand.syntax.place)}; ${remedy}`;
  if (isMixed) return `${name} is written and read by different kinds of derive; ${remedy}`;
  return reads || writes
    ? undefined
    : `${name} derives neither of serde's traits; turn its feature on with --features, or ${remedy}`;
}

function constant(twin: Twin, hasOwnOrder?: boolean): ConstantShape {
  return { kind: 'constant', twin, hasOwnOrder };
}

function structShape(definition: Definition, attributes: SerdeAttributes, traits: Traits, site: Site): Shape {
  const { syntax } = definition;
  if (syntax.child('FieldDeclarationList')) return classShape(definition, traits, site);
  if (!syntax.child('OrderedFieldDeclarationList')) return constant(UNIT);
  const { twin = UNIT, value, skipsSome } = unnamedFields(definition, traits, site, attributes.has('transparent'));
  const wrapper: Twin = {
    type: twin.type,
    values: twin.values,
    behind: () => twin,
    parts: () => [twin],
    value(given, { resolver }) {
      const made = given === 'default' ? undefined : callOf(given, resolver);
      return given === 'default' ? value(given) : made?.meaning === definition ? value(made.operands ?? []) : undefined;
    },
  };
  return constant(wrapper, skipsSome);
}

/** `from`, `try_from` and `into`: the definition travels as another type, which must be the same in both directions. */
function convertedShape(attributes: SerdeAttributes, traits: Traits, derived: () => Shape, site: Site): Shape {
  const directions = [
    ...(traits.writes ? [attributes.get('into')] : []),
    ...(traits.reads ? [attributes.get('from') ?? attributes.get('try_from')] : []),
  ];
  const meta = directions.find((candidate) => candidate !== undefined);
  if (!meta) return derived();
  const twinFor = ({ value = '', place }: Meta): Twin => {
    const type = parseType(value, place);
    return type ? site.run.twinOf(type, site) : refuse(site, place, `${JSON.stringify(value)} is no type`);
  };
  const [first, second = first] = directions.map((direction) => (direction ? constant(twinFor(direction)) : derived()));
  if (first.kind === 'class' || second.kind === 'class' || !isDeepStrictEqual(first.twin.type, second.twin.type))
    return constant(
      refuse(site, meta.place, `it is written as one type and read as another; ${nameATwin(site.subject)}`),
    );
  const { twin } = first;
  return constant({ type: twin.type, values: twin.values, isNullable: innermost(twin).isNullable }, true);
}

/** What a definition becomes, with the site's twins for its generic parameters. */
export function shapeOf(definition: Definition, site: Site): Shape {
  const { kind, syntax, owner } = definition;
  const { run } = site;
  const own = !owner && run.ownTwin(fullPathOf(definition));
  if (own)
    return constant(
      ownTwin(
        own,
        parametersOf(definition).map(({ name }) => site.parameters.get(name) ?? NO_TWIN),
      ),
    );
  if (kind === 'alias') return constant(run.twinOf(syntax.after('=') as Syntax, site));
  const objection = objectionTo(definition, run);
  if (objection) return constant(refuse(site, syntax.place, objection));
  const traits = traitsOf(definition, run.resolver);
  if (owner) return classShape(definition, traits, site);

  for (const { name, place } of definition.attributes)
    if (REWRITING_MACROS.test(name))
      refuse(site, place, `what #[${name}] does is not known; ${nameATwin(definition.name)}`);
  const attributes = SerdeAttributes.checked('type', definition, traits, site);
  if (traits.by === 'repr') return reprShape(definition, site);
  if (traits.by === 'text') return constant({ type: STRING.type, values: STRING.values }, true);
  const plain = (): Shape => (kind === 'enum' ? enumShape : structShape)(definition, attributes, traits, site);
  return convertedShape(attributes, traits, plain, site);
}
