import { type Fault, within } from '../errors/fault.js';
import type { FieldLayout, StructLayout } from './layout.js';
import { setOwn } from './properties.js';

/** Stands for a field that has no value, where `undefined` could be one. */
export const ABSENT: unique symbol = Symbol.for('nson.absent');

/** Quicker than the comparison alone, which has to allow for numbers and strings. */
export function isAbsent(value: unknown): boolean {
  return typeof value === 'symbol' && value === ABSENT;
}

export function readField({ access, property }: FieldLayout, object: unknown): unknown {
  return access ? access.get(object) : (object as Record<PropertyKey, unknown>)[property as PropertyKey];
}

export function constructorFailed(thrown: unknown, { name, Class }: StructLayout, offset?: number): Fault {
  const fault = within(thrown, undefined, offset);
  if (fault.code === 'LIMIT_EXCEEDED') return fault;
  if (Class?.length) fault.code = 'INVALID_SCHEMA';
  const remedy = `if it needs arguments, add @NsonClass({ create: (fields) => new ${name}(...) })`;
  fault.reason = `new ${name}() failed: ${fault.reason}; ${remedy}`;
  return fault;
}

function blankFor(struct: StructLayout, offset: number | undefined): object {
  if (!struct.Class || struct.create) return struct.Blank ? new struct.Blank() : {};
  try {
    return new struct.Class();
  } catch (thrown) {
    throw constructorFailed(thrown, struct, offset);
  }
}

/** Makes a struct's value from one value for each field. `offset` is where the struct began. */
export function assemble(struct: StructLayout, values: unknown[], offset?: number): unknown {
  if (struct.tuple) return values;
  const { fields, create } = struct;
  struct.checkConstructor?.();
  const object = blankFor(struct, offset) as Record<PropertyKey, unknown>;
  let index = 0;
  try {
    for (; index < fields.length; index++) {
      const { property, access, optional, computed } = fields[index];
      const value = values[index];
      if (isAbsent(value) || property === undefined || computed) continue;
      // An explicit none clears an initial value, but adds no property that the constructor left out.
      if (value === undefined && optional && !create && readField(fields[index], object) === undefined) continue;
      if (!access) object[property] = value;
      else if (create) setOwn(object, property, value);
      else access.set(object, value);
    }
    return create ? create(object) : object;
  } catch (thrown) {
    throw within(thrown, fields[index]?.step, offset);
  }
}
