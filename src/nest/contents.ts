import { classBody } from '../layout/class-layout.js';
import { isDecorated, lineage } from '../layout/declaration.js';
import type { StructLayout } from '../layout/layout.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { array } from '../types/array.js';

/** The class of an instance of a decorated class. */
export function decoratedClassOf(value: unknown): Class | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const Own: unknown = Object.getPrototypeOf(value)?.constructor;
  return Own !== Object && Own !== Array && isDecorated(Own) ? Own : undefined;
}

/** Whether a value is an object of no class. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The struct of a decorated class's own fields. */
export function structOf(Class: Class): StructLayout {
  const body = classBody(Class);
  return (body.kind === 'convert' ? body.struct : body) as StructLayout;
}

/** The type of a decorated instance, or of an array of one class or of the variants of one base. */
export function ownTypeOf(value: unknown, classOf = decoratedClassOf): AnyType | undefined {
  if (!Array.isArray(value)) return classOf(value);
  const First = classOf(value[0]);
  if (!First) return undefined;
  const classes = [...new Set(value.map(classOf))];
  if (classes.length === 1) return array(First);
  const Base = lineage(First).find((Ancestor) => classes.every((Own) => Own && lineage(Own).includes(Ancestor)));
  return Base && layoutOf(Base).kind === 'enum' ? array(Base) : undefined;
}

/** Whether `value`, or any object within it, passes `test`. Bytes are not looked into. */
export function holds(value: unknown, test: (object: object) => unknown): boolean {
  const seen = new Set<object>();
  for (const pending = [value]; pending.length > 0; ) {
    const next = pending.pop();
    if (typeof next !== 'object' || next === null || seen.has(next)) continue;
    if (test(next)) return true;
    if (ArrayBuffer.isView(next)) continue;
    seen.add(next);
    for (const part of next instanceof Map || next instanceof Set ? next.values() : Object.values(next)) {
      if (typeof part === 'object') pending.push(part);
    }
  }
  return false;
}

/** Every object in `value`, itself included. An object comes before those that are first found in it. */
export function objectsIn(value: unknown): Record<string, unknown>[] {
  const objects: Record<string, unknown>[] = [];
  holds(value, (object) => void objects.push(object as Record<string, unknown>));
  return objects;
}
