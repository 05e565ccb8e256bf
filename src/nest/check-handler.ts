import { codec } from '../api/codec.js';
import { NsonError } from '../errors/error.js';
import { isDecorated } from '../layout/declaration.js';
import { classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import type { HandlerTypes } from './decorators.js';
import { excludedKeys, INWARD, OUTWARD } from './transformer.js';

/** A body arrives whole, so a field that its class means to keep clients from setting would be set. */
function refuseInwardExclusions(type: AnyType): void {
  for (const { Class, name, fields } of classesIn(layoutOf(type))) {
    const outward = excludedKeys(Class, OUTWARD);
    const key = excludedKeys(Class, INWARD).find(
      (key) => !outward.includes(key) && fields.some(({ property }) => property === key),
    );
    if (key === undefined) continue;
    const remedy = `take OmitType(${name}, ['${key}']) from nson/nest/mapped-types as the body, or remove its @NsonField`;
    throw new Error(`${name}.${key} has @Exclude({ toClassOnly: true }), but a client could set it; ${remedy}`);
  }
}

/** The types that a handler decodes: that of its whole body, or else those of its parts. */
export function takenBy({ bodyType, parameters }: HandlerTypes): AnyType[] {
  return bodyType ? [bodyType] : parameters.map(({ declared }) => declared).filter(isDecorated);
}

/** Runs a check, and names the handler in its error. */
export function inHandler<T>(Host: Class, method: string, check: () => T): T {
  try {
    return check();
  } catch (cause) {
    throw new NsonError('INVALID_SCHEMA', `${Host.name}.${method}: ${(cause as Error).message}`, { cause });
  }
}

/** Throws for types that could only fail later. */
export function checkTypes(types: HandlerTypes): void {
  for (const type of [...takenBy(types), types.responseType]) if (type) codec(type);
  const wholes = types.parameters.filter(({ key, declared }) => key === undefined && isDecorated(declared));
  if (new Set(wholes.map(({ declared }) => declared)).size > 1) {
    throw new Error('it takes the whole body as two classes; keep one, or join them with IntersectionType');
  }
}

/** Throws for a handler that the layout governs, and that could only fail or do harm later. */
export function checkHandler(Host: Class, method: string, types: HandlerTypes): void {
  inHandler(Host, method, () => {
    checkTypes(types);
    takenBy(types).forEach(refuseInwardExclusions);
  });
}
