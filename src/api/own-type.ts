import { isDecorated, lineage } from '../layout/declaration.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { array } from '../types/array.js';

/** The class of an instance of a decorated class. */
export function decoratedClassOf(value: unknown): Class | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const Own: unknown = Object.getPrototypeOf(value)?.constructor;
  return Own !== Object && Own !== Array && isDecorated(Own) ? Own : undefined;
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
