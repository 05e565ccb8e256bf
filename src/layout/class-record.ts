import { describe } from '../errors/describe.js';
import { formatPath, invalid } from '../errors/fault.js';
import { checkHasFields } from './checks.js';
import { construction, creatorOf } from './class-create.js';
import { fieldLayout, fieldMistakes, unknownOptions } from './class-field.js';
import { copiedClassMistake } from './copied-class.js';
import {
  type ClassOptions,
  COPIED_MIXIN,
  declarationOf,
  type FieldDeclaration,
  lineage,
  mixinIn,
} from './declaration.js';
import { assemble, readField } from './instances.js';
import type { Check, FieldLayout, Layout, RecordLayout } from './layout.js';
import { RENAME_STYLES, snakeCase } from './rename.js';
import { perRevision, watchDeclaration } from './revision.js';
import type { Class } from './type.js';

const CLASS_OPTIONS = 'renameAll denyUnknownFields transparent create tag content untagged repr discriminants';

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

function classMistakes(options: ClassOptions): string[] {
  const { renameAll, create } = options;
  const mistakes = unknownOptions(options, CLASS_OPTIONS.split(' '));
  if (renameAll !== undefined && !Object.hasOwn(RENAME_STYLES, renameAll)) {
    mistakes.push(`renameAll cannot be ${describe(renameAll)}; use ${Object.keys(RENAME_STYLES).join(', ')}`);
  }
  if (create !== undefined && typeof create !== 'function') mistakes.push('create must be a function');
  return mistakes;
}

/** Any object with fields will do, except an instance of a decorated subclass, whose own fields would be lost. */
function instanceCheck(Class: Class): Check {
  const expected = `an instance of ${nameOf(Class)}`;
  return (value) => {
    if ((value as object | undefined)?.constructor === Class && !Array.isArray(value)) return;
    checkHasFields(expected, value);
    if (!Object.prototype.isPrototypeOf.call(Class.prototype, value)) return;
    const classes = lineage(Object.getPrototypeOf(value).constructor);
    if (
      classes
        .slice(
          0,
          classes.findIndex(({ prototype }) => prototype === Class.prototype),
        )
        .some((Subclass) => declarationOf(Subclass)?.fields.length)
    ) {
      const remedy = "its own fields would be lost: put @NsonVariant('Name') on the subclass, or use union({ ... })";
      throw invalid(`exactly ${nameOf(Class)}`, value, remedy);
    }
  };
}

function recordOf(Class: Class): RecordLayout {
  const creator = creatorOf(Class);
  let created = 0;
  // A redeclared field takes the place of the one in its base. A #private one never meets another.
  const fields = new Map<unknown, FieldLayout>();
  const copied = copiedClassMistake(Class);
  const mistakes = copied ? [`${nameOf(Class)}: ${copied}`] : [];
  let denyUnknownFields = false;
  for (const Owner of lineage(Class).reverse()) {
    const { fields: declared = [], options = {} } = watchDeclaration(Owner) ?? {};
    const style =
      options.renameAll && Object.hasOwn(RENAME_STYLES, options.renameAll) && RENAME_STYLES[options.renameAll];
    denyUnknownFields = options.denyUnknownFields ?? denyUnknownFields;
    mistakes.push(...classMistakes(options).map((mistake) => `${nameOf(Owner)}: ${mistake}`));
    const isCreated = creator.Owner !== undefined && lineage(creator.Owner).includes(Owner);
    for (const field of inSourceOrder(declared)) {
      const layout = fieldLayout(Owner, field, (name) => (style ? style(snakeCase(name)) : name));
      const where = formatPath([nameOf(Owner), layout.step]);
      mistakes.push(
        ...fieldMistakes(Class, field, creator.serves && (isCreated || fields.has(field.property))).map(
          (mistake) => `${where}: ${mistake}`,
        ),
      );
      fields.set(field.access ? field : field.property, layout);
    }
    if (isCreated) created = fields.size;
  }
  const mixins = lineage(Class).flatMap(({ prototype }) => lineage(mixinIn(prototype) as Class));
  if (mixins.some((Mixin) => declarationOf(Mixin)?.fields.some(({ property }) => !fields.has(property)))) {
    mistakes.push(`${nameOf(Class)}: ${COPIED_MIXIN}`);
  }
  const all = [...fields.values()];
  return {
    kind: 'record',
    name: nameOf(Class),
    fields: all,
    check: instanceCheck(Class),
    Class: Class as new () => object,
    ...construction(Class, all, all.slice(created)),
    denyUnknownFields,
    mistakes,
  };
}

function transparentLayout(record: RecordLayout): Layout {
  const [field, another] = record.fields;
  const mistakes = [...(record.mistakes ?? [])];
  if (!field || another || field.optional || field.flatten || field.skipIf) {
    mistakes.push(`${record.name}: transparent needs exactly one field, without optional, flatten or skipIf`);
  }
  if (mistakes.length > 0) return { ...record, mistakes };
  return {
    kind: 'convert',
    record,
    inner: field.type,
    to(instance: unknown): unknown {
      record.check(instance);
      return readField(field, instance);
    },
    from: (value) => assemble(record, [value]),
  };
}

const layouts = perRevision(() => new WeakMap<Class, Layout>());

/** The layout of a class's own data, without the tag that it may carry as a variant. */
export function classBody(Class: Class): Layout {
  let layout = layouts().get(Class);
  if (!layout) {
    const record = recordOf(Class);
    const nearest = lineage(Class).map(declarationOf).find(Boolean);
    layout = nearest?.options?.transparent ? transparentLayout(record) : record;
    layouts().set(Class, layout);
  }
  return layout;
}
