import type { FieldLayout, StructLayout } from '../layout/layout.js';
import type { Class } from '../layout/type.js';
import { isPlain } from './contents.js';
import {
  excludedKeys,
  executorFor,
  exposedName,
  hasTransform,
  INWARD,
  OUTWARD,
  type TransformOptions,
} from './transformer.js';

/** What class-transformer would do with one field of a result. */
export interface FieldRule {
  readonly field: FieldLayout;
  /** Its key in plain data. */
  readonly key: PropertyKey;
  /** Hidden under these options. */
  readonly hidden: boolean;
  /** Hidden in an instance of the class too, and not merely kept from data that is to become one. */
  readonly withheld: boolean;
  /** Hidden by `@Exclude`, and so under all options. */
  readonly excluded: boolean;
  /** The class whose `@Transform` applies. */
  readonly TransformedBy: Class | undefined;
}

/** The rules for a struct's fields, in an object whose own class is `Own`. */
export type RuleBook = (struct: StructLayout, Own: Class) => FieldRule[];

/** Those of a class's properties that class-transformer would send. */
export function shownKeys(Target: Class, keys: string[], options: TransformOptions): string[] {
  const shown = executorFor(OUTWARD, options)?.getKeys(Target, Object.fromEntries(keys.map((key) => [key, 1])), false);
  return keys.filter((key) => shown?.includes(key) ?? true);
}

/** The properties that may go out of an object without a layout, whose class can have an `@Exclude` too. */
export function visibleEntries(object: object, options: TransformOptions = {}): [string, unknown][] {
  if (isPlain(object)) return Object.entries(object);
  return shownKeys(object.constructor as Class, Object.keys(object), options).map((key) => [key, object[key as never]]);
}

/** An object that stands for a class, such as an entity, obeys that class's decorators and its own. */
function makeRules(struct: StructLayout, Own: Class, options: TransformOptions): FieldRule[] {
  const { Class } = struct;
  const standsIn = Class !== undefined && Own !== Class && !(Own.prototype instanceof Class);
  const Target: Class = standsIn ? Class : Own;
  const keys = struct.fields.map(({ property }) => String(property));
  const shown = shownKeys(Target, keys, options);
  const shownByOwn = standsIn ? shownKeys(Own, keys, { groups: options.groups, version: options.version }) : shown;
  const neverTaken = standsIn ? excludedKeys(Class, INWARD) : [];
  const owners = options.ignoreDecorators ? [] : [Target, Own];
  return struct.fields.map((field) => {
    const { property } = field;
    const key = String(property);
    const isShown = shown.includes(key) && shownByOwn.includes(key) && !neverTaken.includes(key);
    return {
      field,
      key: typeof property === 'string' ? exposedName(Own === Object ? Target : Own, key) : (property as symbol),
      hidden: property !== undefined && !isShown,
      withheld: !shown.includes(key),
      excluded: owners.some((Owner) => excludedKeys(Owner, OUTWARD).includes(key)),
      TransformedBy: owners.find((Owner) => hasTransform(Owner, key, OUTWARD)),
    };
  });
}

function newBook(options: TransformOptions): RuleBook {
  const known = new WeakMap<StructLayout, Map<Class, FieldRule[]>>();
  return (struct, Own) => {
    let rules = known.get(struct)?.get(Own);
    if (!rules) {
      rules = makeRules(struct, Own, options);
      known.set(struct, (known.get(struct) ?? new Map()).set(Own, rules));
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
