import { Id } from '../value/id.js';
import { TimeStamp } from '../value/time-stamp.js';
import { describe } from '../wire/describe.js';
import { Fault } from '../wire/fault.js';
import { isDecorated } from './declaration.js';
import type { AnyType } from './type.js';

/** The type of a value that brings its own. */
export function typeOf(value: unknown): AnyType {
  if (value instanceof Id) return Id;
  if (value instanceof TimeStamp) return TimeStamp;
  const Class: unknown = typeof value === 'object' && value !== null && Object.getPrototypeOf(value)?.constructor;
  if (isDecorated(Class)) return Class;
  const example = Array.isArray(value) ? 'array(Reading)' : 'Reading';
  const remedy = `pass it, as in serialize(value, { type: ${example} }), or use an instance of a decorated class`;
  throw new Fault('INVALID_SCHEMA', `the type of ${describe(value)} is not known; ${remedy}`);
}
