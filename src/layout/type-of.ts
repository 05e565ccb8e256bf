import { isPromise } from '../brand.js';
import { scalarKindOf } from '../value/kind.js';
import { describe } from '../wire/describe.js';
import { Fault } from '../wire/fault.js';
import { copiedClassMistake } from './copied-class.js';
import { COPIED_MIXIN, isDecorated, mixinIn } from './declaration.js';
import { DYNAMIC_SCALARS } from './dynamic-scalars.js';
import { type AnyType, ownLayout } from './type.js';

/** Spares each call of `serialize` the walk up the class's bases. */
const ownTypes = new WeakMap<object, AnyType>();

/** The type of a value that brings its own. */
export function typeOf(value: unknown): AnyType {
  const prototype = typeof value === 'object' && value !== null && Object.getPrototypeOf(value);
  const known = ownTypes.get(prototype);
  if (known) return known;
  const Class: unknown = prototype ? prototype.constructor : undefined;
  if (isDecorated(Class) || ownLayout(Class)) {
    if (mixinIn(prototype)) throw new Fault('INVALID_SCHEMA', COPIED_MIXIN);
    ownTypes.set(prototype, Class as AnyType);
    return Class as AnyType;
  }
  const kind = scalarKindOf(value);
  if (kind) return DYNAMIC_SCALARS[kind];
  const example = Array.isArray(value) ? 'array(Reading)' : 'Reading';
  const remedy =
    (isPromise(value) ? 'await it' : copiedClassMistake(Class)) ??
    `pass it, as in serialize(value, { type: ${example} }), or use an instance of a class with @NsonField`;
  throw new Fault('INVALID_SCHEMA', `the type of ${describe(value)} is not known; ${remedy}`);
}
