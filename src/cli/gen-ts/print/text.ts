// The only ways for the crate's text to enter the module.
import { printable } from '../../printable.js';
import type { Code } from './code.js';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

export function quoted(text: string): Code {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found);
  return [`'${printable(escaped)}'`];
}

/** A key in an object literal. A plain `__proto__` would set the prototype. */
export function key(name: string): Code {
  if (name === '__proto__') return ["['__proto__']"];
  return IDENTIFIER.test(name) ? [name] : quoted(name);
}

/** The nearest identifier to a name. */
export function identifier(name: string): string {
  const cleaned = name.replace(/[^\p{ID_Continue}$]/gu, '_');
  return IDENTIFIER.test(cleaned) ? cleaned : `_${cleaned}`;
}

/** A doc comment and its line break, or nothing. It cannot end early, and has no tag that a compiler would obey. */
export function docComment(docs: readonly string[]): Code {
  const lines = docs.map((line) => printable(line.replaceAll('\t', '    ').trimEnd()));
  const margin = Math.min(...lines.filter(Boolean).map((line) => line.search(/\S/)));
  const text = lines
    .map((line) => line.slice(margin))
    .join('\n')
    .trim()
    .replaceAll('*/', '*\\/')
    .replace(/(?<!\w)@(?=\w)/g, '\\@');
  if (text === '') return [];
  return [text.includes('\n') ? `/**\n${text.replace(/^/gm, ' * ').replace(/ +$/gm, '')}\n */\n` : `/** ${text} */\n`];
}
