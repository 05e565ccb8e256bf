import { classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { decoratedClassOf, objectsIn } from './contents.js';
import {
  executorFor,
  hasTransform,
  INWARD,
  isHiddenInward,
  loadTransformer,
  type TransformOptions,
} from './transformer.js';

/** Gives each field that `plainToInstance` would not set the value that its class gives it. */
function resetHidden(type: AnyType, value: unknown, options: TransformOptions): void {
  for (const { Class, fields, create } of classesIn(layoutOf(type))) {
    const keys = fields.map(({ property }) => String(property)).filter((key) => isHiddenInward(Class, key, options));
    for (const object of keys.length > 0 ? objectsIn(value).filter((part) => part.constructor === Class) : []) {
      const fresh = create ? {} : new Class();
      for (const key of keys) object[key] = Reflect.get(fresh, key);
    }
  }
}

/** Runs each `@Transform` of a decoded value's fields in place, the innermost first, as `plainToInstance` would. */
export async function applyTransforms(
  type: AnyType,
  value: unknown,
  options: TransformOptions = {},
  strips = false,
): Promise<void> {
  await loadTransformer();
  if (strips) resetHidden(type, value, options);
  const keysByClass = new Map<unknown, string[]>();
  for (const { Class, fields } of classesIn(layoutOf(type))) {
    const keys = fields.map(({ property }) => String(property)).filter((key) => hasTransform(Class, key, INWARD));
    if (keys.length > 0) keysByClass.set(Class, keys);
  }
  if (keysByClass.size === 0) return;

  const executor = executorFor(INWARD, options);
  for (const object of objectsIn(value).reverse()) {
    const Own = decoratedClassOf(object);
    const keys = keysByClass.get(Own);
    if (!Own || !keys) continue;
    const before = { ...object };
    for (const key of keys.filter((key) => object[key] !== undefined)) {
      object[key] = executor?.applyCustomTransformations(object[key], Own, key, before, INWARD);
    }
  }
}
