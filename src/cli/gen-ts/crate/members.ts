import { both, type Conditions, type Doubt, type Verdict } from './conditions.js';
import { docOf } from './literals.js';
import { type Meta, metaOf } from './meta.js';
import type { Syntax } from './syntax.js';

/** An attribute that is on, or that a `cfg_attr` in doubt may turn on. */
export interface Attribute extends Meta {
  readonly doubt?: Doubt;
}

/** An item, a field or a variant, with what stands before it. */
export interface Member {
  readonly syntax: Syntax;
  readonly attributes: readonly Attribute[];
  readonly docs: readonly string[];
  /** Set if its `cfg` may be off. */
  readonly doubt?: Doubt;
}

function expand(meta: Meta, isOn: Verdict, conditions: Conditions): Attribute[] {
  if (isOn === false) return [];
  if (meta.name !== 'cfg_attr') return [isOn === true ? meta : { ...meta, doubt: isOn }];
  const [predicate, ...attributes] = meta.list;
  return attributes.flatMap((inner) => expand(inner, both(isOn, conditions.decide(predicate)), conditions));
}

function attributesIn(syntax: Syntax, conditions: Conditions): Attribute[] {
  const item = syntax.child('MetaItem');
  return item ? expand(metaOf(item.children), true, conditions) : [];
}

function verdictOn(attributes: readonly Attribute[], conditions: Conditions): Verdict {
  return attributes
    .filter(({ name }) => name === 'cfg')
    .map(({ list, doubt }) => conditions.decide(list[0]) || (doubt ?? false))
    .reduce(both, true);
}

/** What the `#![cfg]` of a file or a module says. */
export function innerVerdict(container: Syntax, conditions: Conditions): Verdict {
  const inner = container.children.filter(({ kind }) => kind === 'InnerAttribute');
  return verdictOn(
    inner.flatMap((syntax) => attributesIn(syntax, conditions)),
    conditions,
  );
}

function flattened(container: Syntax): Syntax[] {
  return container.childrenAndComments.flatMap((child) =>
    child.kind === 'AttributeItem' || child.kind === 'ExpressionStatement' ? flattened(child) : [child],
  );
}

/** The members of a file or of a list in brackets, but for those that `cfg` turns off. */
export function membersOf(container: Syntax | undefined, conditions: Conditions): Member[] {
  const members: Member[] = [];
  let attributes: Attribute[] = [];
  let docs: string[] = [];
  for (const syntax of container ? flattened(container) : []) {
    if (syntax.isComment) {
      docs.push(...(docOf(syntax)?.split('\n') ?? []));
    } else if (syntax.kind === 'Attribute') {
      const found = attributesIn(syntax, conditions);
      attributes.push(...found);
      docs.push(...found.flatMap(({ name, value }) => (name === 'doc' && value?.split('\n')) || []));
    } else if (/^[A-Z]/.test(syntax.kind) && !['Vis', 'InnerAttribute', 'Shebang'].includes(syntax.kind)) {
      const verdict = verdictOn(attributes, conditions);
      if (verdict) members.push({ syntax, attributes, docs, doubt: verdict === true ? undefined : verdict });
      [attributes, docs] = [[], []];
    }
  }
  return members;
}
