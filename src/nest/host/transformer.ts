// class-transformer has no public way to ask what it would hide, or to pass over a value. This file asks its executor.

import { lineage } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';
import { scalarKindOf } from '../../value/kind.js';
import { type Notes, newNotes } from '../notes.js';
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
  readonly enableCircularCheck?: boolean;
  readonly enableImplicitConversion?: boolean;
  readonly exposeUnsetFields?: boolean;
  readonly targetMaps?: unknown;
}

/** class-transformer's `PLAIN_TO_CLASS`. */
export const INWARD = 0;
/** class-transformer's `CLASS_TO_PLAIN`. */
export const OUTWARD = 1;
/** Which way a value is transformed. */
export type Direction = typeof INWARD | typeof OUTWARD;

type Transform = (
  source: unknown,
  value: unknown,
  Target?: unknown,
  List?: unknown,
  isMap?: boolean,
  level?: number,
) => unknown;

/** The members of class-transformer's `TransformOperationExecutor` that are used here. */
export interface Executor {
  readonly transformationType: Direction;
  readonly options: TransformOptions;
  transform: Transform;
  getKeys(Target: unknown, object: object, isMap: boolean): string[];
  applyCustomTransformations(value: unknown, Target: Class, key: string, object: object, direction: Direction): unknown;
}

/** Where class-transformer keeps `@Type` and `@Transform`. */
export const CONVERTING = ['_typeMetadatas', '_transformMetadatas'] as const;
const STORES = [...CONVERTING, '_exposeMetadatas', '_excludeMetadatas'] as const;

type Storage = Record<(typeof STORES)[number], Map<Class, Map<string | undefined, unknown>>> & {
  findTransformMetadatas(Target: Class, key: string, direction: Direction): { options?: { toPlainOnly?: boolean } }[];
  findExposeMetadata(Target: Class, key: string): { options?: { name?: string } } | undefined;
  getExposedProperties(Target: Class, direction: Direction): string[];
  getExcludedProperties(Target: Class, direction: Direction): string[];
};

/** One object on its way through class-transformer. `Target` is the class that `@Type` names. */
export interface Step {
  readonly executor: Executor;
  readonly value: object;
  readonly Target: unknown;
  /** What class-transformer itself makes of the object, or of another one in its place. */
  stock(Target?: unknown, value?: object): unknown;
}

/** Takes the place of class-transformer for an object. */
export interface Guide {
  transform(step: Step): unknown;
}

/** The objects that have a guide of their own. */
export const guides: Notes<Guide> = newNotes();
let guideOfAll: Guide | undefined;

/** Gives every object this guide, until the next call. */
export function guideAll(guide: Guide | undefined): void {
  guideOfAll = guide;
}

/** Runs class-transformer with a guide for every object. Within another such run, it does nothing. */
export function guidedBy(guide: Guide, run: () => unknown): unknown {
  if (guideOfAll) return undefined;
  guideAll(guide);
  try {
    return run();
  } finally {
    guideAll(undefined);
  }
}

/** Transforms an object that lies within the step's own. */
export function transformPart({ executor }: Step, part: unknown, Target?: unknown): unknown {
  return executor.transform(
    undefined,
    part,
    Target === Map || Target === Set ? undefined : Target,
    undefined,
    part instanceof Map,
  );
}

/** class-transformer would empty these, and take time by the square of their length for that. */
function isIndivisible(value: object): boolean {
  return ArrayBuffer.isView(value) || scalarKindOf(value) !== undefined;
}

const KEYS_AT_ONCE = 200;

/** `getKeys` takes time by the square of an object's keys. It judges each key alone, so it may get them in batches. */
function getKeysInBatches(this: Executor, Target: unknown, object: object, isMap: boolean): string[] {
  const { getKeys } = Object.getPrototypeOf(this) as Executor;
  // Batches may change the order of a class's keys, which a result would show.
  const keys = Target && this.transformationType !== INWARD ? [] : Object.keys(object);
  if (keys.length <= KEYS_AT_ONCE) return getKeys.call(this, Target, object, isMap);
  const kept = new Set<string>();
  for (let start = 0; start < keys.length; start += KEYS_AT_ONCE) {
    const batch = Object.fromEntries(keys.slice(start, start + KEYS_AT_ONCE).map((key) => [key, true]));
    for (const key of getKeys.call(this, Target, batch, isMap)) kept.add(key);
  }
  return [...kept];
}

function guided(stock: Transform): Transform {
  return function (this: Executor, source, value, Target, List, isMap, level) {
    const isObject = typeof value === 'object' && value !== null;
    const guide = isObject && (guideOfAll ?? guides.get(value));
    if (isObject) this.getKeys = getKeysInBatches;
    const isInward = isObject && this.transformationType === INWARD;
    if (isInward && !guide && isIndivisible(value) && !Buffer.isBuffer(value)) return value;
    if (!guide) return stock.call(this, source, value, Target, List, isMap, level);
    const run = (Other = Target, other = value): unknown => stock.call(this, source, other, Other, List, isMap, level);
    return guide.transform({ executor: this, value, Target, stock: run });
  };
}

let storage: Storage | undefined;
let StockExecutor: (new (direction: Direction, options: object) => Executor) | undefined;

/** Must have finished before anything below is used. Where class-transformer is not installed, no class has rules. */
export async function loadTransformer(): Promise<void> {
  const library = await ifInstalled(import('class-transformer'));
  if (!library) return;
  const parts = await Promise.all([
    // @ts-expect-error The package has no types at this path.
    import('class-transformer/cjs/TransformOperationExecutor.js'),
    // @ts-expect-error As above.
    import('class-transformer/cjs/storage.js'),
  ]);
  const found = Object.assign({}, ...parts.map((part) => part.default ?? part));
  ({ defaultMetadataStorage: storage, TransformOperationExecutor: StockExecutor } = found);
  patch(StockExecutor?.prototype ?? {}, "class-transformer's executor", 'transform', guided);
  const probe = {};
  guides.set(probe, { transform: () => probe });
  if (library.instanceToPlain(probe) !== probe || !STORES.every((store) => storage?.[store] instanceof Map)) {
    throw unsupported('it cannot read the decorators of this class-transformer');
  }
}

/** `undefined` when class-transformer is not installed. */
export function executorFor(direction: Direction, options: TransformOptions): Executor | undefined {
  return StockExecutor && new StockExecutor(direction, { exposeUnsetFields: true, ...options });
}

/** The properties that have any of class-transformer's decorators. `undefined` stands for the class itself. */
export function ruledKeys(Target: Class, stores: readonly (typeof STORES)[number][] = STORES): (string | undefined)[] {
  return lineage(Target).flatMap((Owner) =>
    stores.flatMap((store) => [...(storage?.[store].get(Owner)?.keys() ?? [])]),
  );
}

/** The `@Transform`s of a property for one direction. */
export function transformsOf(
  Target: Class,
  key: string,
  direction: Direction,
): ReturnType<Storage['findTransformMetadatas']> {
  return storage?.findTransformMetadatas(Target, key, direction) ?? [];
}

/** The properties that have an `@Expose` for that direction. */
export function exposedKeys(Target: Class, direction: Direction): string[] {
  return storage?.getExposedProperties(Target, direction) ?? [];
}

/** The properties that have an `@Exclude` for that direction. */
export function excludedKeys(Target: Class, direction: Direction): string[] {
  return storage?.getExcludedProperties(Target, direction) ?? [];
}

/** The key that a property has in plain data, which `@Expose({ name })` changes. */
export function exposedName(Target: Class | undefined, property: string): string {
  return (Target && storage?.findExposeMetadata(Target, property)?.options?.name) || property;
}

/** A subclass inherits every rule, except the `@Exclude` or `@Expose` of the class itself. This hands that on too. */
export function shareClassRules(Base: Class, Subclass: Class): void {
  for (const store of storage ? [storage._excludeMetadatas, storage._exposeMetadatas] : []) {
    const rule = store.get(Base)?.get(undefined);
    if (rule) store.set(Subclass, new Map([[undefined, rule]]));
  }
}
