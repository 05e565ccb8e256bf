import { NsonField } from 'nson';

type FieldArguments = Parameters<typeof NsonField>;

/** Decorates by hand, for names and layouts that are only known at run time. */
export function decorate<C extends { prototype: object }>(Class: C, fields: Record<string, FieldArguments>): C {
  for (const [key, field] of Object.entries(fields)) NsonField(...field)(Class.prototype, key);
  return Class;
}

/** An instance with some fields set. */
export const make = <T extends object>(Class: new () => T, fields: Partial<T>): T => Object.assign(new Class(), fields);
