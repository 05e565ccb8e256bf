import { formatPath, invalid } from '../errors/fault.js';
import { checkHasFields } from './checks.js';
import { fieldLayout, fieldMistakes } from './class-field.js';
import { constructorCheck } from './constructor-check.js';
import { copiedClassMistake } from './copied-class.js';
import { COPIED_MIXIN, declarationOf, type FieldDeclaration, lineage, mixinIn } from './declaration.js';
import type { Check, FieldLayout, Layout, StructLayout } from './layout.js';
import { perRevision, watchDeclaration } from './revision.js';
import type { Class } from './type.js';

export function nameOf(Class: Class): string {
  return formatPath([typeof Class.name === 'string' && Class.name ? Class.name : 'AnonymousClass']);
}

function inSourceOrder(declared: readonly FieldDeclaration[]): FieldDeclaration[] {
  const fields = declared.filter(({ early }) => !early);
  for (const accessor of declared.filter(({ early }) => early)) {
    const next = fields.findIndex(({ order }) => order > accessor.order);
    fields.splice(next < 0 ? fields.length : next, 0, accessor);
  }
  return fields;
}

/** Any object with fields will do, except an instance of a decorated subclass, whose own fields would be lost. */
function instanceCheck(Class: Class, fields: readonly FieldLayout[]): Check {
  const expected = `an instance of ${nameOf(Class)}`;
  return (value) => {
    if ((value as object | undefined)?.constructor === Class && !Array.isArray(value)) return;
    checkHasFields(expected, value, fields);
    if (!Object.prototype.isPrototypeOf.call(Class.prototype, value)) return;
    const classes = lineage(Object.getPrototypeOf(value).constructor);
    const place = classes.findIndex(({ prototype }) => prototype === Class.prototype);
    if (classes.slice(0, place).some((Subclass) => declarationOf(Subclass)?.fields.length)) {
      const remedy = "its own fields would be lost: put @NsonVariant('Name') on the subclass, or use union({ ... })";
      throw invalid(`exactly ${nameOf(Class)}`, value, remedy);
    }
  };
}

function layoutOfFields(Class: Class): Layout {
  const classes = lineage(Class);
  const rules = classes.map(watchDeclaration).find((declaration) => declaration?.rules)?.rules;
  // A redeclared field takes the place of the one in its base. A #private one never meets another.
  const fields = new Map<unknown, FieldLayout>();
  const mistakesByField = new Map<unknown, string[]>();
  const copied = copiedClassMistake(Class);
  const mistakes = copied ? [`${nameOf(Class)}: ${copied}`] : [];
  let created = 0;
  for (const Owner of [...classes].reverse()) {
    const own = rules?.ofOwner(Class, Owner);
    mistakes.push(...(own?.mistakes ?? []));
    for (const field of inSourceOrder(declarationOf(Owner)?.fields ?? [])) {
      const layout = fieldLayout(Owner, field, own?.rename ?? String);
      const isCreated = own?.isCreated || (created > 0 && fields.has(field.property));
      const where = formatPath([nameOf(Owner), layout.step]);
      const found = fieldMistakes(Class, field, isCreated).map((mistake) => `${where}: ${mistake}`);
      const key = field.access ? field : field.property;
      fields.set(key, layout);
      mistakesByField.set(key, found);
    }
    if (own?.isCreated) created = fields.size;
  }
  mistakes.push(...[...mistakesByField.values()].flat());
  const mixins = classes.flatMap(({ prototype }) => lineage(mixinIn(prototype) as Class));
  if (mixins.some((Mixin) => declarationOf(Mixin)?.fields.some(({ property }) => !fields.has(property)))) {
    mistakes.push(`${nameOf(Class)}: ${COPIED_MIXIN}`);
  }
  const plain: StructLayout = {
    kind: 'struct',
    name: nameOf(Class),
    fields: [...fields.values()],
    check: instanceCheck(Class, [...fields.values()]),
    Class: Class as new () => object,
    mistakes,
  };
  const struct = { ...plain, checkConstructor: constructorCheck(plain) };
  return rules?.finish(Class, struct, created) ?? struct;
}

const layouts = perRevision(() => new WeakMap<Class, Layout>());

/** The layout of a class's own data, without the tag that it may carry as a variant. */
export function classBody(Class: Class): Layout {
  let layout = layouts().get(Class);
  if (!layout) {
    layout = layoutOfFields(Class);
    layouts().set(Class, layout);
  }
  return layout;
}

/** The struct of a decorated class's own fields. */
export function structOf(Class: Class): StructLayout {
  const body = classBody(Class);
  return (body.kind === 'convert' ? body.struct : body) as StructLayout;
}
