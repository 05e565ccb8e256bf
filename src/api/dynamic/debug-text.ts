import { isBytes } from '../../errors/brand.js';
import { attached } from '../../wire/attached.js';
import { toHex } from '../../wire/hex.js';
import { type AnyContainer, Container } from './container.js';
import { mapNested } from './nesting.js';

const ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '"': '\\"',
  '\\': '\\\\',
};

/** Rust escapes what does not print, and what would combine with the character before it. */
function quoted(text: string): string {
  const escaped = text.replace(/["\\\p{C}\p{Grapheme_Extend}]|(?! )\p{Z}/gu, (character) => {
    return ESCAPES[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`;
  });
  return `"${escaped}"`;
}

/** The text of Rust's `Debug` for a dynamic value. */
export function debugText(value: unknown, depth = 0): string {
  if (value === null) return 'Null';
  if (typeof value === 'string') return `String(${quoted(value)})`;
  if (typeof value === 'boolean') return `Bool(${value})`;
  if (isBytes(value)) return `Binary(0x${toHex(attached(value))})`;
  if (!(value instanceof Container)) return String(value);
  const parts = mapNested((value as AnyContainer).entries(), depth, (item, key) => {
    return `${typeof key === 'string' ? `${quoted(key)}: ` : ''}${debugText(item, depth + 1)}`;
  });
  return value.kind === 'map' ? `Map{${parts.join(', ')}}` : `Array([${parts.join(', ')}])`;
}
