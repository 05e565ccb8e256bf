import type { Layout } from './layout.js';

/** Describes how values of `T` travel. Its contents are private. */
export interface NsonType<T> {
  /** Carries `T` for the type checker. Use `Infer` rather than this. */
  readonly '~nson': { readonly value?: T };
}

export type Class<T = object> = abstract new (...args: never[]) => T;

/** Whatever can stand for a type: an `NsonType`, a decorated class, `Id`, `TimeStamp`, or an arrow that returns one. */
export type TypeLike<T = unknown> = NsonType<T> | Class<T> | (() => NsonType<T> | Class<T>);

export type AnyType = TypeLike<unknown>;

/** The TypeScript type of a type's values: `Infer<typeof Point>`. */
export type Infer<Type> =
  Type extends NsonType<infer T>
    ? T
    : Type extends Class<infer T>
      ? T
      : Type extends () => infer Returned
        ? Infer<Returned>
        : never;

/** A store such as MobX's rebuilds plain objects and wraps their functions, so a type has a prototype of its own. */
const TYPE = {};

export function defineType<T>(layout: Layout): NsonType<T> {
  return Object.assign(Object.create(TYPE), { '~nson': layout });
}

export function invalidType<T>(reason: string): NsonType<T> {
  return defineType({ kind: 'invalid', reason });
}

/** The layout that a type holds itself, which a class or an arrow does not. */
export function ownLayout(type: unknown): Layout | undefined {
  return (type as { '~nson'?: Layout } | undefined)?.['~nson'];
}

/** Gives one result for one argument, so that `{ type: array(Item) }` inside a loop compiles once. */
export function memoized<Result>(make: (argument: AnyType) => Result): (argument: AnyType) => Result {
  const made = new WeakMap<object, Result>();
  return (argument) => {
    if (Object(argument) !== argument) return make(argument);
    if (!made.has(argument)) made.set(argument, make(argument));
    return made.get(argument) as Result;
  };
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
