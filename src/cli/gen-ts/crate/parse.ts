import type { SyntaxNode, Tree } from '@lezer/common';
import { parser } from '@lezer/rust';
import type { Place, Report } from '../problem.js';
import { type Source, Syntax } from './syntax.js';

type Span = readonly [from: number, to: number];

const MACROS = ['MacroInvocation', 'MacroDefinition'];

/** The grammar's identifiers are narrower than Rust's, and it takes `crate::` at the head of a tuple field for `pub`. */
function forGrammar(text: string): string {
  return text
    .replace(/(?![\0-\x7f])(?=[\0-\uffff])\p{XID_Continue}/gu, 'x')
    .replace(/\bcrate(?=\s*::)/g, 'xxxxx')
    .replace(/\bpub(?=\s+\((?!\s*(crate|self|super|in\b[^)]*)\s*\)))/g, '   ');
}

function firstError(tree: Tree): SyntaxNode | undefined {
  const cursor = tree.cursor();
  while (cursor.next()) if (cursor.type.isError) return cursor.node;
  return undefined;
}

/** The inside of the braces that open at `from`. */
function insideBraces(tree: Tree, from: number): Span | undefined {
  let depth = 0;
  for (const cursor = tree.cursor(); cursor.next(); ) {
    if (cursor.from < from || cursor.from === cursor.to) continue;
    if (cursor.name === '{') depth++;
    if (cursor.name === '}' && --depth === 0) return [from + 1, cursor.from];
  }
  return undefined;
}

/** The outermost body of a function or a macro around an error. No type depends on what it holds. */
function bodyAround(error: SyntaxNode, tree: Tree): Span | undefined {
  let body: SyntaxNode | null = null;
  for (let node = error.parent; node; node = node.parent) {
    if (node.name === 'FunctionItem') body = node.getChild('Block') ?? body;
    if (MACROS.includes(node.name)) body = node.getChild('BracedTokens') ?? node.getChild('{') ?? body;
  }
  return body && body.from < error.from ? insideBraces(tree, body.from) : undefined;
}

/** The `::` of `Option::<u8>`, which the grammar knows in expressions only. */
function turbofishBefore(error: SyntaxNode): Span | undefined {
  const colons = error.prevSibling?.name === 'TypeArgList' && error.prevSibling.prevSibling;
  return colons && colons.name === '::' ? [colons.from, colons.to] : undefined;
}

function lineFinder(file: string, text: string): Source['placeOf'] {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file, line: high };
  };
}

/** Parses a file, or reports its first syntax error. */
export function parseFile(file: string, text: string, report: Report): Syntax | undefined {
  const source = { text, placeOf: lineFinder(file, text) };
  for (let input = forGrammar(text); ; ) {
    const tree = parser.parse(input);
    const error = firstError(tree);
    if (!error) return new Syntax(tree.topNode, source);
    const place = source.placeOf(Math.min(error.from, text.trimEnd().length));
    // The grammar lags behind the language, so an error in a body may be no error at all.
    const body = bodyAround(error, tree);
    const [from, to] = body ?? turbofishBefore(error) ?? [0, 0];
    if (input.slice(from, to).trim() === '') {
      const found = text.slice(error.from).trimStart().split('\n', 1)[0].slice(0, 40);
      report.problem(place, `syntax error ${found ? `at ${JSON.stringify(found)}` : 'at the end of the file'}`);
      return undefined;
    }
    if (body)
      report.warning(place, 'this does not parse, so the body of the function or macro around it is passed over');
    input = input.slice(0, from) + ' '.repeat(to - from) + input.slice(to);
  }
}

function parseItem(text: string, place: Place): Syntax | undefined {
  const tree = parser.parse(forGrammar(text));
  const items = new Syntax(tree.topNode, { text, placeOf: () => place }).children;
  return firstError(tree) || items.length !== 1 ? undefined : items[0].after('=');
}

/** A type in an attribute's string. */
export function parseType(text: string, place: Place): Syntax | undefined {
  return parseItem(`type T = ${text.replaceAll('::<', '<')};`, place);
}

/** An expression in an attribute's string, or among a macro's tokens. */
export function parseExpression(text: string, place: Place): Syntax | undefined {
  return parseItem(`const C: T = ${text};`, place);
}
