import type { SyntaxNode, Tree } from '@lezer/common';
import { parser } from '@lezer/rust';
import type { Place, Report } from '../problem.js';
import { type Source, Syntax } from './syntax.js';

type Span = readonly [from: number, to: number];

const MACROS = ['MacroInvocation', 'MacroDefinition'];
const HAS_CODE = ['FunctionItem', 'ConstItem', 'StaticItem'];
const OPENING = ['{', '(', '['];
const CLOSING = ['}', ')', ']'];

/** Valid Rust that the grammar does not know, and text of the same length that it does. Names are read from the source. */
const STAND_INS: readonly [RegExp, string][] = [
  // Its identifiers are narrower.
  [/(?![\0-\x7f])(?=[\0-\uffff])\p{XID_Continue}/gu, 'x'],
  // At the head of a tuple field it takes `crate::` for `pub`, and a tuple after `pub` for its scope.
  [/\bcrate(?=\s*::)/g, 'xxxxx'],
  [/(?<!\w)pub(?=\s*\((?!\s*(crate|self|super|in\b[^)]*)\s*\)))/g, '   '],
  // The macro `try!`, a raw C string, and the pattern `1..`.
  [/\btry(?=!|\s*\{\s*\(\$)/g, 'xxx'],
  [/\bcr(?=#*")/g, 'br'],
  [/(?<=\w)\.\.(?=\s*(=>|\)|if\b))/g, '  '],
];

function forGrammar(text: string): string {
  return STAND_INS.reduce((input, [pattern, standIn]) => input.replace(pattern, standIn), text);
}

function firstError(tree: Tree): SyntaxNode | undefined {
  const cursor = tree.cursor();
  while (cursor.next()) if (cursor.type.isError) return cursor.node;
  return undefined;
}

/** The inside of the brackets that open at `from`. */
function insideBrackets(tree: Tree, from: number): Span | undefined {
  let depth = 0;
  for (const cursor = tree.cursor(); cursor.next(); ) {
    if (cursor.from < from || cursor.from === cursor.to) continue;
    if (OPENING.includes(cursor.name)) depth++;
    if (CLOSING.includes(cursor.name) && --depth === 0) return [from + 1, cursor.from];
  }
  return undefined;
}

/** The outermost body around an error that declares no type of the module. Any tokens may stand in one that is not code. */
function bodyAround(error: SyntaxNode): { from: number; isCode: boolean } | undefined {
  let body: { from: number; isCode: boolean } | undefined;
  let block: SyntaxNode | undefined;
  for (let node = error.parent; node; node = node.parent) {
    if (node.name === 'Block') block = node;
    if (block && HAS_CODE.includes(node.name)) body = { from: block.from, isCode: true };
    if (!MACROS.includes(node.name) && node.name !== 'ForeignModItem') continue;
    let tokens = node.firstChild;
    while (tokens && !/^[{([]$|Tokens$|^DeclarationList$/.test(tokens.name)) tokens = tokens.nextSibling;
    if (tokens) body = { from: tokens.from, isCode: false };
  }
  return body && body.from < error.from ? body : undefined;
}

/** The last attribute between `from` and an error. The grammar knows attributes on some expressions only. */
function attributeBefore(error: SyntaxNode, from: number, tree: Tree): Span | undefined {
  let found: Span | undefined;
  tree.iterate({
    from,
    to: error.to,
    enter({ node }) {
      if (node.name === 'Attribute' && node.from > from && node.lastChild?.name === ']') found = [node.from, node.to];
    },
  });
  return found;
}

/** The `::` of `Option::<u8>`, which the grammar knows in expressions only, or the `where` of a unit struct. */
function needlessBefore({ prevSibling: last, from }: SyntaxNode, input: string): Span | undefined {
  if (last?.name === 'WhereClause' && /^\s*;/.test(input.slice(from))) return [last.from, last.to];
  const colons = last?.name === 'TypeArgList' && last.prevSibling;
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
    const body = bodyAround(error);
    const attribute = body?.isCode ? attributeBefore(error, body.from, tree) : undefined;
    const [from, to] = attribute ?? (body ? insideBrackets(tree, body.from) : needlessBefore(error, input)) ?? [0, 0];
    if (input.slice(from, to).trim() === '') {
      const found = text.slice(error.from).trimStart().split('\n', 1)[0].slice(0, 40);
      report.problem(place, `syntax error ${found ? `at ${JSON.stringify(found)}` : 'at the end of the file'}`);
      return undefined;
    }
    if (body?.isCode && !attribute) report.warning(place, 'this does not parse, so the block around it is passed over');
    // The attribute may be a `cfg`. A statement in its place keeps the block from being taken for one plain value.
    input = input.slice(0, from) + (attribute ? '0;' : '').padEnd(to - from) + input.slice(to);
  }
}

/** The items between a macro's braces. */
export function parseBlock({ text, place }: Syntax, report: Report): Syntax | undefined {
  return parseFile(place.file, '\n'.repeat(place.line - 1) + text.slice(1, -1), report);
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
