import { codec } from 'nson';
import { layoutOf } from '../../../src/layout/resolve.js';
import type { AnyType } from '../../../src/layout/type.js';
import { isHashable } from '../../../src/rust/graph.js';
import { hex } from '../../support/bytes.js';
import { FORMATS, type FormatName } from './exchange.js';

/**
 * A copy of a type that writes as its generated Rust does. That differs in two ways: Rust has no `skipIf`, and its sets
 * keep the first of equal objects, where JavaScript's keep all. `onMerge` hears of the latter. The type must not hold itself.
 */
export function asRustWrites(root: AnyType, format: FormatName, onMerge: () => void): AnyType {
  function distinct(items: unknown[], type: AnyType) {
    const { encode } = codec(type, { format: FORMATS[format] });
    const messages = items.map((item) => hex(encode(item)));
    const kept = items.filter((_, index) => messages.indexOf(messages[index]) === index);
    if (kept.length < items.length) onMerge();
    return kept;
  }

  function changesTo(layout: ReturnType<typeof layoutOf>): object {
    switch (layout.kind) {
      case 'convert': {
        const inner = copy(layout.inner);
        const items = layoutOf(inner);
        // The other sets become a `Vec`, which keeps all.
        if (!layout.isSet || items.kind !== 'array' || format === 'oct' || !isHashable(items)) return { inner };
        return { inner, to: (value: unknown) => distinct(layout.to(value) as unknown[], items.item) };
      }
      case 'option':
        return { inner: copy(layout.inner) };
      case 'array':
        return { item: copy(layout.item) };
      case 'map':
        return { key: copy(layout.key), value: copy(layout.value) };
      case 'struct':
        return { fields: layout.fields.map((field) => ({ ...field, type: copy(field.type), skipIf: undefined })) };
      case 'enum':
        return { variants: layout.variants.map((one) => ({ ...one, payload: one.payload && copy(one.payload) })) };
      default:
        return {};
    }
  }

  function copy(type: AnyType): AnyType {
    const layout = layoutOf(type);
    return layout.kind === 'scalar' ? type : ({ '~nson': { ...layout, ...changesTo(layout) } } as AnyType);
  }

  return copy(root);
}
