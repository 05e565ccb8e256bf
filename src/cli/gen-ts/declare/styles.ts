// serde's `rename_all`. It changes the case of ASCII letters only.
import { RENAME_STYLES, type RenameStyle } from '../../../layout/rename.js';

const lower = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const upper = (text: string): string => text.replace(/[a-z]/g, (letter) => letter.toUpperCase());
const lowerFirst = (text: string): string => lower(text.slice(0, 1)) + text.slice(1);

export function isStyle(style: string | undefined): style is RenameStyle {
  return style !== undefined && Object.hasOwn(RENAME_STYLES, style);
}

export function styledField(name: string, style: string | undefined): string {
  if (style === 'PascalCase') return name.replace(/(?:^_*|_+)(.?)/g, (_, first: string) => upper(first));
  if (style === 'camelCase') return lowerFirst(styledField(name, 'PascalCase'));
  const cased = /^(UPPER|SCREAMING)/.test(style ?? '') ? upper(name) : name;
  return /kebab/i.test(style ?? '') ? cased.replaceAll('_', '-') : cased;
}

export function styledVariant(name: string, style: string | undefined): string {
  if (style === undefined || style === 'PascalCase') return name;
  if (style === 'camelCase') return lowerFirst(name);
  if (style === 'lowercase') return lower(name);
  return style === 'UPPERCASE' ? upper(name) : styledField(lower(name.replace(/(?<=.)\p{Uppercase}/gu, '_$&')), style);
}
