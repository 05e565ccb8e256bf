import type { Layout } from './layout.js';
import type { AnyType, NsonType } from './type.js';

/** A store such as MobX's rebuilds plain objects and wraps their functions, so a type has a prototype of its own. */
const TYPE = {};

/** Makes a type of a layout. */
export function defineType<T>(layout: Layout): NsonType<T> {
  return Object.assign(Object.create(TYPE), { '~nson': layout });
}

/** A type that is refused, with this reason, when it is first used. */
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
