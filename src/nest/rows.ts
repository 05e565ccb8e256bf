// A serializer meets a result before the interceptors outside it have had their turn, and a list item by item.
import { isObject } from '../layout/properties.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import { exposedName } from './transformer.js';

/** Whether data has the outline of a type. For a struct, that is one of its fields, and each that is required. */
function hasShapeOf(type: AnyType, data: unknown): boolean {
  const layout = layoutOf(type);
  const allHave = (item: AnyType, parts: Iterable<unknown>): boolean =>
    [...parts].every((part) => typeof part !== 'object' || part === null || hasShapeOf(item, part));
  switch (layout.kind) {
    case 'option':
      return hasShapeOf(layout.inner, data);
    case 'convert':
      return Boolean(layout.isSet ?? layout.compact) && hasShapeOf(layout.inner, data);
    case 'array':
      return Array.isArray(data) && allHave(layout.item, data);
    case 'map':
      return isObject(data) && allHave(layout.value, data instanceof Map ? data.values() : Object.values(data));
    case 'enum':
      return layout.variants.some(({ payload, unwrap }) => payload && hasShapeOf(payload, unwrap(data)));
    case 'struct': {
      if (layout.tuple) return Array.isArray(data) && data.length === layout.fields.length;
      if (!isObject(data)) return false;
      const missing = layout.fields.filter(({ property }) => !((property as string) in data));
      const mayLack = missing.every(({ optional, type }) => optional || layoutOf(type).kind === 'option');
      return mayLack && missing.length < layout.fields.length;
    }
    default:
      return false;
  }
}

function itemTypesOf(type: AnyType): AnyType[] {
  const layout = layoutOf(type);
  if (layout.kind === 'option' || (layout.kind === 'convert' && layout.isSet)) return itemTypesOf(layout.inner);
  if (layout.kind === 'struct' && layout.tuple) return layout.fields.map(({ type }) => type);
  return layout.kind === 'array' ? [layout.item] : [];
}

/** The type of what a serializer meets in a result of `type`, if its shape tells: an item of the list, or else the whole. */
export function typeOfRow(type: AnyType, data: object): AnyType | undefined {
  const items = new Set(itemTypesOf(type).filter((item) => hasShapeOf(item, data)));
  if (items.size > 0) return items.size === 1 ? [...items][0] : undefined;
  return hasShapeOf(type, data) ? type : undefined;
}

/** Whether an instance, such as an entity, is sent as a class that it does not belong to, under that class's property names. */
export function standsInFor(type: AnyType, instance: object): boolean {
  const layout = layoutOf(type);
  if (layout.kind === 'option') return standsInFor(layout.inner, instance);
  if (layout.kind !== 'struct' || !layout.Class || instance instanceof layout.Class) return false;
  const Own = instance.constructor as Class;
  return layout.fields.every(({ property }) => exposedName(Own, String(property)) === property);
}
