import { NsonError } from '../errors.js';
import type { FieldLayout, RecordLayout } from '../layout/layout.js';
import type { Class } from '../layout/type.js';
import { excludedKeys, executorFor, hasTransform, INWARD, OUTWARD, type TransformOptions } from './transformer.js';

/** What class-transformer would do with one field of a result. */
export interface FieldRule {
  readonly field: FieldLayout;
  readonly hidden: boolean;
  /** The class whose `@Transform` applies. */
  readonly TransformedBy: Class | undefined;
}

/** The rules for a record's fields, in an object whose own class is `Own`. */
export type RuleBook = (record: RecordLayout, Own: Class) => FieldRule[];

function hiddenButRequired(record: RecordLayout, { step }: FieldLayout): NsonError {
  const reason = `${record.name}.${step} is hidden by @Exclude, a group or a serializer option, but its layout requires it`;
  const remedy = 'make it optional: @NsonField(type, { optional: true })';
  return new NsonError('INVALID_SCHEMA', `${reason}; ${remedy}`, { path: String(step) });
}

/** An object that stands for a class, such as an entity, obeys that class's decorators and its own. */
function makeRules(record: RecordLayout, Own: Class, options: TransformOptions): FieldRule[] {
  const { Class } = record;
  const standsIn = Class !== undefined && Own !== Class && !(Own.prototype instanceof Class);
  const Target: Class = standsIn ? Class : Own;
  const keys = Object.fromEntries(record.fields.map(({ property }) => [String(property), true]));
  const shown = executorFor(OUTWARD, options)?.getKeys(Target, keys, false) ?? Object.keys(keys);
  const ownExecutor = executorFor(OUTWARD, { groups: options.groups, version: options.version });
  const shownByOwn = (standsIn && ownExecutor?.getKeys(Own, keys, false)) || shown;
  const neverTaken = standsIn ? excludedKeys(Class, INWARD) : [];
  const transformers = options.ignoreDecorators ? [] : [Target, Own];
  return record.fields.map((field) => {
    const key = String(field.property);
    const isShown = shown.includes(key) && shownByOwn.includes(key) && !neverTaken.includes(key);
    const hidden = field.property !== undefined && !isShown;
    if (hidden && !field.optional) throw hiddenButRequired(record, field);
    return { field, hidden, TransformedBy: transformers.find((Owner) => hasTransform(Owner, key, OUTWARD)) };
  });
}

function newBook(options: TransformOptions): RuleBook {
  const known = new WeakMap<RecordLayout, Map<Class, FieldRule[]>>();
  return (record, Own) => {
    let rules = known.get(record)?.get(Own);
    if (!rules) {
      rules = makeRules(record, Own, options);
      known.set(record, (known.get(record) ?? new Map()).set(Own, rules));
    }
    return rules;
  };
}

/** An app may make its groups from the request, so there is no end to the sets of options. */
const MOST_BOOKS = 256;
const books = new Map<string, RuleBook>();

/** The rules under one set of options, which are worked out once for each class. */
export function ruleBookFor(options: TransformOptions): RuleBook {
  const { groups, version, strategy, excludePrefixes, excludeExtraneousValues, ignoreDecorators } = options;
  const isDefault =
    (groups ?? version ?? strategy ?? excludePrefixes ?? excludeExtraneousValues ?? ignoreDecorators) === undefined;
  const key = isDefault
    ? ''
    : JSON.stringify([groups, String(version), strategy, excludePrefixes, excludeExtraneousValues, ignoreDecorators]);
  let book = books.get(key);
  if (!book) {
    if (books.size >= MOST_BOOKS) books.clear();
    // A copy, since the app may change its arrays later.
    book = newBook(
      structuredClone({ groups, version, strategy, excludePrefixes, excludeExtraneousValues, ignoreDecorators }),
    );
    books.set(key, book);
  }
  return book;
}
