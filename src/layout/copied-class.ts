import { declarationOf, lineage } from './declaration.js';
import type { Class } from './type.js';

/** What to do about a class that stems from one of Nest's mapped types. */
export const COPIED_CLASS =
  "it stems from one of Nest's mapped types, which drop every @NsonField; " +
  "import PartialType, PickType, OmitType or IntersectionType from 'nson/nest/mapped-types'";

/** The names under which Nest declares the classes that its mapped types return. */
const COPY_NAME = /(Partial|Pick|Omit|Intersection)(ClassType|TypeClass)/;

/** How the `name` of such a class begins. The names of its sources often follow. */
export const COPY_PREFIX = /^(DeepPartial|Partial|Pick|Omit|Intersection)/;

/** Nest overwrites `name`, but the engine gives the declared one when it refuses to call a class. No code runs. */
function refusalToCall(Class: Class): string {
  const isClass = Object.getOwnPropertyDescriptor(Class, 'prototype')?.writable === false;
  try {
    if (isClass) Reflect.apply(Class, undefined, []);
  } catch (thrown) {
    return String(thrown);
  }
  return '';
}

/** The class made by one of Nest's mapped types that this one is or extends. Such a copy has no declaration. */
export function copyBeneath(value: unknown): Class | undefined {
  const Root = typeof value === 'function' ? lineage(value as Class).pop() : undefined;
  if (!Root || declarationOf(Root) || typeof Root.name !== 'string') return undefined;
  // The name alone could be that of a user's class, such as PartialResult.
  return COPY_PREFIX.test(Root.name) && COPY_NAME.test(refusalToCall(Root)) ? Root : undefined;
}

/** The mistake in a class that stems from such a copy. */
export function copiedClassMistake(value: unknown): string | undefined {
  return copyBeneath(value) && COPIED_CLASS;
}
