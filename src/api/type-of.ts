import { isPromise } from '../errors/brand.js';
import { describe } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { copiedClassMistake } from '../layout/copied-class.js';
import { COPIED_MIXIN, isDecorated, mixinIn } from '../layout/declaration.js';
import { ownLayout } from '../layout/define.js';
import { type AnyType } from '../layout/type.js';
import { dynamicScalar } from '../types/dynamic-scalars.js';
import { scalarKindOf } from '../value/kind.js';
import { Sized } from '../value/sized-number.js';

/** Spares each call of `serialize` the walk up the class's bases. */
const ownTypes = new WeakMap<object, AnyType>();

/**
 * The type of a value that brings its own. A bare string, number or the like counts only if the message will say what it
 * holds, since a reader would otherwise take a wrong guess for a value of its own type.
 */
export function typeOf(value: unknown, isSelfDescribing = true): AnyType {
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
  if (kind && (isSelfDescribing || value instanceof Sized)) return dynamicScalar(kind);
  const example = kind ? 'Type' : Array.isArray(value) ? 'array(Reading)' : 'Reading';
  const remedy =
    (isPromise(value) ? 'await it' : copiedClassMistake(Class)) ??
    `pass it, as in serialize(value, { type: ${example} }), or use an instance of a class with @NsonField`;
  throw new Fault('INVALID_SCHEMA', `the type of ${describe(value)} is not known; ${remedy}`);
}
