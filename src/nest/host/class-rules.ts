// What the decorators of class-transformer and class-validator say of a class. Each answer is worked out once.

import { structOf } from '../../layout/class-layout.js';
import { isDecorated } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';
import {
  CONVERTING,
  type Direction,
  excludedKeys,
  executorFor,
  exposedKeys,
  exposedName,
  INWARD,
  loadTransformer,
  OUTWARD,
  ruledKeys,
  type Step,
  type TransformOptions,
  transformPart,
  transformsOf,
} from './transformer.js';
import { loadValidator, validatedKeys } from './validator.js';

let loading: Promise<unknown> | undefined;

/** Must have finished before the first call of `rulesOf`. */
export function loadRules(): Promise<unknown> {
  loading ??= Promise.all([loadTransformer(), loadValidator()]);
  return loading;
}

/** An app may make its groups from the request, so there is no end to the sets of options. */
const MOST_OPTION_SETS = 256;
type Choice = string[] | string | number | boolean | undefined;

/** A serializer makes new options for each item of a list, so the last ones are kept to compare with. */
let last: { readonly choices: Choice[]; readonly key: string } | undefined;

function isSame(given: Choice, earlier: Choice): boolean {
  if (!Array.isArray(given) || !Array.isArray(earlier)) return given === earlier;
  return given.length === earlier.length && given.every((item, index) => item === earlier[index]);
}

/** A text that is the same for all options that choose the same fields. */
function keyOfOptions(options: TransformOptions): string {
  const { groups, version, strategy, excludePrefixes, excludeExtraneousValues, ignoreDecorators } = options;
  const choices = [groups, version, strategy, excludePrefixes, excludeExtraneousValues, ignoreDecorators];
  if (!last?.choices.every((earlier, index) => isSame(choices[index], earlier))) {
    last = {
      choices: choices.map((one) => (Array.isArray(one) ? [...one] : one)),
      key: JSON.stringify([...choices, String(version)]),
    };
  }
  return last.key;
}

export class ClassRules {
  /** Whether the class has any of class-transformer's decorators. */
  readonly isRuled: boolean;
  readonly validated: ReadonlySet<string>;
  /** The properties under `@ValidateNested`. */
  readonly nested: ReadonlySet<string>;
  /** The properties that a validator or `@Expose` declares, but no `@NsonField`. They travel as they are. */
  readonly extras: readonly string[];
  /** The fields and the extras, and the keys that they have in plain data. */
  readonly sent: ReadonlySet<string>;
  readonly sentKeys: ReadonlySet<string>;
  /** Every property that has a decorator, and its key in plain data. */
  readonly declared: ReadonlySet<string>;
  /** The properties with a `@Transform` for results: any, and one that is for results alone. */
  readonly transformed: readonly string[];
  readonly masked: readonly string[];
  /** Its decorators neither rename nor convert a property. */
  readonly #onlyHides: boolean;
  readonly #exposed: readonly string[];
  /** The declared properties that are neither accessors nor methods. */
  readonly #ordinary: ReadonlySet<string>;
  readonly #names = new Map<string, string>();
  readonly #hidden = [new Map<string, Set<string>>(), new Map<string, Set<string>>()];

  constructor(private readonly Class: Class) {
    const ruled = ruledKeys(Class);
    const properties = ruled.filter((key) => key !== undefined);
    this.isRuled = ruled.length > 0;
    const fields = new Set(isDecorated(Class) ? structOf(Class).fields.map(({ property }) => String(property)) : []);
    this.validated = new Set(validatedKeys(Class));
    this.nested = new Set(validatedKeys(Class, 'nestedValidation'));
    this.#exposed = exposedKeys(Class, OUTWARD);
    this.extras = [...new Set([...this.validated, ...this.#exposed])].filter((key) => !fields.has(key));
    for (const property of properties) this.#names.set(property, exposedName(Class, property));
    this.sent = new Set([...fields, ...this.extras]);
    this.sentKeys = new Set([...this.sent].map((property) => this.keyOf(property)));
    this.declared = new Set([...fields, ...this.validated, ...properties, ...this.#names.values()]);

    this.#ordinary = new Set([...this.declared].filter((key) => !(key in Class.prototype)));
    const isRenamed = (key: string | undefined): boolean => key === undefined || this.keyOf(key) !== key;
    this.#onlyHides = ruledKeys(Class, CONVERTING).length === 0 && !ruled.some(isRenamed);
    this.transformed = [...new Set(properties)].filter((key) => transformsOf(Class, key, OUTWARD).length > 0);
    this.masked = this.transformed.filter((key) =>
      transformsOf(Class, key, OUTWARD).some(({ options }) => options?.toPlainOnly),
    );
  }

  /** The key that a property has in plain data. */
  keyOf(property: string): string {
    return this.#names.get(property) ?? property;
  }

  /** Whether class-transformer would leave the property out under these options. */
  hides(property: string, direction: Direction, options: TransformOptions): boolean {
    if (!this.declared.has(property)) return this.#ask(property, direction, options);
    return this.#hiddenUnder(direction, options).has(property);
  }

  #hiddenUnder(direction: Direction, options: TransformOptions): ReadonlySet<string> {
    const [byOptions, key] = [this.#hidden[direction], keyOfOptions(options)];
    let hidden = byOptions.get(key);
    if (!hidden) {
      if (byOptions.size >= MOST_OPTION_SETS) byOptions.clear();
      hidden = new Set([...this.declared].filter((property) => this.#ask(property, direction, options)));
      byOptions.set(key, hidden);
    }
    return hidden;
  }

  /**
   * Copies an object as class-transformer would, but faster: class-transformer looks up every decorator again for each key.
   * Gives `undefined` if a decorator or an option needs more than copying.
   */
  copied(step: Step): object | undefined {
    const { value, executor } = step;
    const { options, transformationType: direction } = executor;
    const { strategy, excludeExtraneousValues, enableCircularCheck, enableImplicitConversion, targetMaps } = options;
    if (strategy || excludeExtraneousValues || enableCircularCheck || enableImplicitConversion || targetMaps)
      return undefined;
    if (!this.#onlyHides || (this.isRuled && direction === INWARD) || !options.exposeUnsetFields) return undefined;
    const keys = Object.keys(value);
    if (!keys.every((key) => this.#ordinary.has(key) && typeof Reflect.get(value, key) !== 'function'))
      return undefined;
    if (!this.#exposed.every((key) => keys.includes(key))) return undefined;
    const copy: Record<string, unknown> = direction === INWARD ? Reflect.construct(this.Class, []) : {};
    const hidden = this.isRuled || options.excludePrefixes ? this.#hiddenUnder(direction, options) : undefined;
    for (const key of keys) {
      if (hidden?.has(key) || (direction === INWARD && typeof copy[key] === 'function')) continue;
      const part = (value as typeof copy)[key];
      copy[key] = typeof part === 'object' ? transformPart(step, part) : part;
    }
    return copy;
  }

  /** Whether `@Exclude` hides the property, under all options. */
  excludes(property: string, direction: Direction): boolean {
    return excludedKeys(this.Class, direction).includes(property);
  }

  #ask(property: string, direction: Direction, options: TransformOptions): boolean {
    const key = direction === INWARD ? this.keyOf(property) : property;
    const shown = executorFor(direction, options)?.getKeys(this.Class, { [key]: true }, false);
    return shown?.includes(key) === false;
  }
}

const known = new WeakMap<Class, ClassRules>();

export function rulesOf(Class: Class): ClassRules {
  let rules = known.get(Class);
  if (!rules) {
    rules = new ClassRules(Class);
    known.set(Class, rules);
  }
  return rules;
}
