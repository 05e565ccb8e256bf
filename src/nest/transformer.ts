// class-transformer has no public way to ask what it would hide or change, so this file asks its executor.
import type { Class } from '../layout/type.js';
import { ifInstalled } from './optional.js';

/** The options of class-transformer, and the `type` that `@SerializeOptions` adds. */
export interface TransformOptions {
  readonly type?: Class;
  readonly groups?: string[];
  readonly version?: number;
  readonly strategy?: 'excludeAll' | 'exposeAll';
  readonly excludePrefixes?: string[];
  readonly excludeExtraneousValues?: boolean;
  readonly ignoreDecorators?: boolean;
}

/** class-transformer's `PLAIN_TO_CLASS`. */
export const INWARD = 0;
/** class-transformer's `CLASS_TO_PLAIN`. */
export const OUTWARD = 1;
/** Which way a value is transformed. */
export type Direction = typeof INWARD | typeof OUTWARD;

/** The members of class-transformer's `TransformOperationExecutor` that are used here. */
export interface Executor {
  transform(source: unknown, value: unknown, ...rest: unknown[]): unknown;
  getKeys(Target: unknown, object: object, isMap: boolean): string[];
  applyCustomTransformations(value: unknown, Target: Class, key: string, object: object, direction: Direction): unknown;
}

interface Transformer {
  readonly TransformOperationExecutor: new (direction: Direction, options: object) => Executor;
  readonly defaultMetadataStorage: {
    findTransformMetadatas(Target: Class, key: string, direction: Direction): unknown[];
    getExcludedProperties(Target: Class, direction: Direction): string[];
  };
}

let transformer: Transformer | undefined;
let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  if (!(await ifInstalled(import('class-transformer')))) return;
  const parts = await Promise.all([
    // @ts-expect-error The package has no types at this path.
    import('class-transformer/cjs/TransformOperationExecutor.js'),
    // @ts-expect-error As above.
    import('class-transformer/cjs/storage.js'),
  ]);
  transformer = Object.assign({}, ...parts.map((part) => part.default ?? part));
}

/** Must have finished before anything else in this file is used. */
export function loadTransformer(): Promise<void> {
  loading ??= load();
  return loading;
}

/** `undefined` when class-transformer is not installed. */
export function executorFor(direction: Direction, options: TransformOptions): Executor | undefined {
  return transformer && new transformer.TransformOperationExecutor(direction, { exposeUnsetFields: true, ...options });
}

/** Whether the property has a `@Transform` for that direction. */
export function hasTransform(Target: Class, key: string, direction: Direction): boolean {
  return Boolean(transformer?.defaultMetadataStorage.findTransformMetadatas(Target, key, direction).length);
}

/** The properties that have an `@Exclude` for that direction. */
export function excludedKeys(Target: Class, direction: Direction): string[] {
  return transformer?.defaultMetadataStorage.getExcludedProperties(Target, direction) ?? [];
}
