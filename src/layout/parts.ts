import type { ResolvedLayout } from './resolve.js';
import type { AnyType } from './type.js';

/** The types that lie directly within a layout. */
export function partsOf(layout: ResolvedLayout): AnyType[] {
  switch (layout.kind) {
    case 'option':
      return [layout.inner];
    case 'convert':
      return layout.compact ? [layout.inner, layout.compact] : [layout.inner];
    case 'array':
      return [layout.item];
    case 'map':
      return [layout.key, layout.value];
    case 'struct':
      return layout.fields.map(({ type }) => type);
    case 'enum':
      return layout.variants.flatMap(({ payload }) => payload ?? []);
    default:
      return [];
  }
}
