import { NsonError } from '../../errors.js';
import { nameOf } from '../../layout/class-record.js';
import { copiedClassMistake } from '../../layout/copied-class.js';
import { isDecorated, lineage } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';

/**
 * Nest keeps the sources of a mapped type in a closure. They show only in its constructor, which makes an instance of
 * each and lists its properties. So that one built-in is watched, for the length of one synchronous call.
 */
function hasDecoratedSource(Mapped: Class): boolean {
  const list = Object.getOwnPropertyNames;
  let found = false;
  Reflect.set(Object, 'getOwnPropertyNames', (object: object) => {
    found ||= isDecorated(object?.constructor);
    return list(object);
  });
  try {
    Reflect.construct(Mapped, []);
  } finally {
    Reflect.set(Object, 'getOwnPropertyNames', list);
  }
  return found;
}

const harmless = new WeakSet<object>();

/** Throws for a class that has lost fields to one of Nest's own mapped types. One without any layout is left alone. */
export function refuseStockMappedType(type: unknown): void {
  if (typeof type !== 'function' || harmless.has(type)) return;
  const mistake = copiedClassMistake(type);
  const Class = type as Class;
  if (mistake && (isDecorated(type) || hasDecoratedSource(lineage(Class).pop() as Class))) {
    throw new NsonError('INVALID_SCHEMA', `${nameOf(Class)}: ${mistake}`);
  }
  harmless.add(Class);
}
