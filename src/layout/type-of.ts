import { scalarKindOf } from '../value/kind.js';
import { describe } from '../wire/describe.js';
import { Fault } from '../wire/fault.js';
import { copiedClassMistake } from './copied-class.js';
import { isDecorated } from './declaration.js';
import { DYNAMIC_SCALARS } from './dynamic-scalars.js';
import { type AnyType, ownLayout } from './type.js';

/** Spares each call of `serialize` the walk up the class's bases. */
const ownTypes = new WeakSet<object>();

/** The type of a value that brings its own. */
export function typeOf(value: unknown): AnyType {
  const Class: unknown = typeof value === 'object' && value !== null && Object.getPrototypeOf(value)?.constructor;
  if (ownTypes.has(Class as object)) return Class as AnyType;
  if (isDecorated(Class) || ownLayout(Class)) {
    ownTypes.add(Class as object);
    return Class as AnyType;
  }
  const kind = scalarKindOf(value);
  if (kind) return DYNAMIC_SCALARS[kind];
  const example = Array.isArray(value) ? 'array(Reading)' : 'Reading';
  const remedy =
    copiedClassMistake(Class) ??
    `pass it, as in serialize(value, { type: ${example} }), or use an instance of a class with @NsonField`;
  throw new Fault('INVALID_SCHEMA', `the type of ${describe(value)} is not known; ${remedy}`);
}
