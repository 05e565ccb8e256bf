// class-transformer has no public way to ask what it would hide, or to pass over a value. This file asks its executor.
import { lineage } from '../layout/declaration.js';
import type { Class } from '../layout/type.js';
import { ifInstalled } from './optional.js';
import { patch, unsupported } from './patch.js';

/** The options of class-transformer, and the `type` that `@SerializeOptions` adds. */
export interface TransformOptions {
  readonly type?: Class;
  readonly groups?: string[];
  readonly version?: number;
  readonly strategy?: 'excludeAll' | 'exposeAll';
  readonly excludePrefixes?: string[];
  readonly excludeExtraneousValues?: boolean;
  readonly ignoreDecorators?: boolean;
  readonly targetMaps?: unknown[];
}

/** class-transformer's `PLAIN_TO_CLASS`. */
export const INWARD = 0;
/** class-transformer's `CLASS_TO_PLAIN`. */
export const OUTWARD = 1;
/** Which way a value is transformed. */
export type Direction = typeof INWARD | typeof OUTWARD;

/** The members of class-transformer's `TransformOperationExecutor` that are used here. */
export interface Executor {
  readonly transformationType: Direction;
  readonly options: TransformOptions;
  /** `level` is absent for the outermost value. */
  transform(
    source: unknown,
    value: unknown,
    Target?: unknown,
    List?: unknown,
    isMap?: boolean,
    level?: number,
  ): unknown;
  getKeys(Target: unknown, object: object, isMap: boolean): string[];
  applyCustomTransformations(value: unknown, Target: Class, key: string, object: object, direction: Direction): unknown;
}

const STORES = ['_typeMetadatas', '_transformMetadatas', '_exposeMetadatas', '_excludeMetadatas'] as const;

interface Transformer {
  readonly TransformOperationExecutor: new (direction: Direction, options: object) => Executor;
  readonly defaultMetadataStorage: Record<(typeof STORES)[number], Map<Class, unknown>> & {
    findTransformMetadatas(Target: Class, key: string, direction: Direction): unknown[];
    findExposeMetadata(Target: Class, key: string): { options?: { name?: string } } | undefined;
    getExcludedProperties(Target: Class, direction: Direction): string[];
  };
}

/** One object on its way through class-transformer. `Target` is the class that `@Type` names. */
export interface Step {
  readonly executor: Executor;
  readonly value: object;
  readonly Target: unknown;
  readonly isOutermost: boolean;
  /** What class-transformer itself makes of it. */
  stock(): unknown;
}

/** The key of an option that takes over each step of one transformation. */
export const STEER = Symbol('nson.steer');

const wholes = new WeakSet<object>();

/** Keeps class-transformer from taking an object apart. A map or a set stays one, and its values are transformed. */
export function keepWhole(object: object): void {
  wholes.add(object);
}

/** Transforms an object that lies within the step's own. */
export function transformPart({ executor }: Step, part: unknown, Target?: unknown): unknown {
  return executor.transform(
    undefined,
    part,
    Target === Map || Target === Set ? undefined : Target,
    undefined,
    false,
    1,
  );
}

function keptWhole(step: Step): object {
  const { value, Target } = step;
  const within = (part: unknown): unknown => transformPart(step, part, Target);
  let kept = value;
  if (value instanceof Set) kept = new Set([...value].map(within));
  if (value instanceof Map) kept = new Map([...value].map(([key, part]) => [key, within(part)]));
  keepWhole(kept);
  return kept;
}

function steered(stock: Executor['transform']): Executor['transform'] {
  return function (this: Executor, ...args) {
    const [, value, Target, , , level] = args;
    if (typeof value !== 'object' || value === null) return stock.apply(this, args);
    const steer: ((step: Step) => unknown) | undefined = wholes.has(value)
      ? keptWhole
      : Reflect.get(this.options, STEER);
    if (!steer) return stock.apply(this, args);
    return steer({ executor: this, value, Target, isOutermost: !level, stock: () => stock.apply(this, args) });
  };
}

let transformer: Transformer | undefined;
let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  const library = await ifInstalled(import('class-transformer'));
  if (!library) return;
  const parts = await Promise.all([
    // @ts-expect-error The package has no types at this path.
    import('class-transformer/cjs/TransformOperationExecutor.js'),
    // @ts-expect-error As above.
    import('class-transformer/cjs/storage.js'),
  ]);
  const found: Transformer = Object.assign({}, ...parts.map((part) => part.default ?? part));
  patch(found.TransformOperationExecutor?.prototype ?? {}, "class-transformer's executor", 'transform', steered);
  const isReached = library.instanceToPlain({}, { [STEER]: () => STEER } as object) === (STEER as unknown);
  if (!isReached || !STORES.every((store) => found.defaultMetadataStorage[store] instanceof Map)) {
    throw unsupported('it cannot read the decorators of this class-transformer');
  }
  transformer = found;
}

/** Must have finished before anything below is used. */
export function loadTransformer(): Promise<void> {
  loading ??= load();
  return loading;
}

/** `undefined` when class-transformer is not installed. */
export function executorFor(direction: Direction, options: TransformOptions): Executor | undefined {
  return transformer && new transformer.TransformOperationExecutor(direction, { exposeUnsetFields: true, ...options });
}

const ruled = new WeakMap<Class, boolean>();

/** Whether a class, or a base of it, has any of class-transformer's decorators. */
export function hasRules(Target: Class): boolean {
  let answer = ruled.get(Target);
  if (answer === undefined) {
    const storage = transformer?.defaultMetadataStorage;
    answer = lineage(Target).some((Owner) => STORES.some((store) => storage?.[store].has(Owner)));
    ruled.set(Target, answer);
  }
  return answer;
}

/** Whether the property has a `@Transform` for that direction. */
export function hasTransform(Target: Class, key: string, direction: Direction): boolean {
  return Boolean(transformer?.defaultMetadataStorage.findTransformMetadatas(Target, key, direction).length);
}

/** The properties that have an `@Exclude` for that direction. */
export function excludedKeys(Target: Class, direction: Direction): string[] {
  return transformer?.defaultMetadataStorage.getExcludedProperties(Target, direction) ?? [];
}

/** The key that a property has in plain data, which `@Expose({ name })` changes. */
export function exposedName(Target: Class | undefined, property: string): string {
  return (
    (Target && transformer?.defaultMetadataStorage.findExposeMetadata(Target, property)?.options?.name) || property
  );
}

/** Whether `plainToInstance` with these options would leave the property as the class sets it. */
export function isHiddenInward(Target: Class, property: string, options: TransformOptions): boolean {
  const key = exposedName(Target, property);
  return (
    executorFor(INWARD, options)
      ?.getKeys(Target, { [key]: true }, false)
      .includes(key) === false
  );
}
