import type { Syntax } from './syntax.js';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', 0: '\0' };

/** The value of a string or a character. */
export function textOf({ kind, text }: Syntax): string | undefined {
  if (kind === 'RawString') return text.slice(text.indexOf('"') + 1, text.lastIndexOf('"'));
  if (kind !== 'String' && kind !== 'Char') return undefined;
  return text
    .replace(/^[bc]?./, '')
    .slice(0, -1)
    .replace(/\\(?:x(\w\w)|u\{(\w+)\}|\n\s*|(.))/gs, (_, byte?: string, point?: string, other = '') => {
      const digits = byte ?? point?.replaceAll('_', '');
      return digits ? String.fromCodePoint(Number.parseInt(digits, 16)) : (ESCAPES[other] ?? other);
    });
}

/** The value of an integer or a character. */
export function integerOf(syntax: Syntax): bigint | undefined {
  if (syntax.kind === 'Char') return BigInt(textOf(syntax)?.codePointAt(0) ?? 0);
  return syntax.kind === 'Integer' ? BigInt(syntax.text.replace(/_|[ui](\d+|size)$/g, '')) : undefined;
}

/** The text of a comment that documents what follows it. */
export function docOf({ text }: Syntax): string | undefined {
  if (/^\/\/\/(?!\/)/.test(text)) return text.slice(3);
  return /^\/\*\*(?![*/])/.test(text) ? text.slice(3, -2).replace(/\n[ \t]*\*/g, '\n') : undefined;
}
