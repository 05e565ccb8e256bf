import { describe } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { constructorCheck } from './constructor-check.js';
import { type ClassOptions, declarationOf, lineage } from './declaration.js';
import { readField } from './instances.js';
import type { FieldLayout, StructLayout } from './layout.js';
import type { Class } from './type.js';

/** The nearest class, from this one up, that has a `create`. */
export function creatorOf(Class: Class): Class | undefined {
  return lineage(Class).find((ancestor) => typeof declarationOf(ancestor)?.options?.create === 'function');
}

/** Makes a struct use the `create` of its class or of a base. `added` are the fields that this base does not have. */
export function withCreate(struct: StructLayout, Class: Class, added: readonly FieldLayout[]): StructLayout {
  const Creator = creatorOf(Class);
  if (!Creator) return struct;
  const create = declarationOf(Creator)?.options?.create as NonNullable<ClassOptions['create']>;
  const Made = Class as new () => object;
  if (Creator === Class) return { ...struct, checkConstructor: undefined, create: (values) => create(values, Made) };

  function createSubclass(values: Record<PropertyKey, unknown>): object {
    const instance = create(values, Made) as Record<PropertyKey, unknown>;
    if (!(instance instanceof Class)) {
      const remedy = 'write it as (fields, Class) => new Class(...), or give the subclass its own create';
      throw new Fault(
        'INVALID_SCHEMA',
        `the create that ${struct.name} inherits gave ${describe(instance)}; ${remedy}`,
      );
    }
    for (const field of added) {
      const key = field.property as PropertyKey;
      if (!Object.hasOwn(values, key) || Object.is(readField(field, instance), values[key])) continue;
      if (field.access) field.access.set(instance, values[key]);
      else instance[key] = values[key];
    }
    return instance;
  }
  const created = { ...struct, create: createSubclass };
  return { ...created, checkConstructor: constructorCheck(created, Creator) };
}
