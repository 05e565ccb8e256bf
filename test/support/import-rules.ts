// The rules for imports, over sources given as a map from path to text.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';

const MAY_NEED_NODE = /^src\/(nest|cli)\//;
const MAY_NEED_PEERS = /^src\/(nest|cli|validate)\//;
const SHARED_CODE = /^src\/(api|types|codegen|compile|format|layout|wire|stream)\//;
const LINKER = 'src/codegen/link.ts';
const DEFAULT_FORMAT = { importer: 'src/api/options.ts', folder: 'src/formats/nson/' };

/** The places that each row of the table of folders names, from the top. */
export function rowsOf(architecture: string) {
  const table = architecture.split('## Folders')[1].split('\n## ')[0];
  const cells = [...table.matchAll(/^\| (`.*?) \|/gm)].map(([, cell]) => cell);
  return cells.map((cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, place]) => place));
}

function placeOf(file: string, rows: string[][]) {
  // The list of the core's exports is a part of the main entry.
  const names = file === 'src/index.ts' ? ['decorators/'] : [];
  for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder)) {
    names.push(`${folder}/`, `${posix.dirname(folder)}/<name>/`);
  }
  const name = names.find((candidate) => rows.flat().includes(candidate));
  return name && { row: rows.findIndex((row) => row.includes(name)), name };
}

const formatOf = (file: string) => /^src\/formats\/[^/]+\//.exec(file)?.[0];

/** `readOctTag` and `'nson/oct'` both hold the word `oct`, and `octet` does not. */
const wordsOf = (text: string) => (text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());

function read(file: string, text: string) {
  const imports = [];
  const words = new Set<string>();
  let makesCode = false;
  const add = (specifier: ts.Node) => {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return;
    const own = specifier.text.startsWith('.');
    const target = own ? posix.join(posix.dirname(file), specifier.text).replace(/\.js$/, '.ts') : specifier.text;
    imports.push({ target, own });
  };
  const visit = (node: ts.Node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
      add(node.moduleSpecifier);
    } else if (ts.isImportTypeNode(node)) {
      add(node.argument.literal);
    } else if (ts.isCallExpression(node) && ['import', 'require'].includes(node.expression.getText())) {
      add(node.arguments[0]);
    } else if (ts.isIdentifier(node) && ['Function', 'eval'].includes(node.text)) {
      makesCode ||= !ts.isTypeReferenceNode(node.parent);
    }
    if (ts.isMemberName(node) || ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) {
      for (const word of wordsOf(node.text)) words.add(word);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return { imports, words, makesCode };
}

function objectionTo(file: string, { target, own }, rows: string[][]) {
  if (!own && isBuiltin(target)) return !MAY_NEED_NODE.test(file) && 'only nest and cli may need Node';
  if (!own) return !MAY_NEED_PEERS.test(file) && 'only nest, cli and validate may need a package';
  if (target === 'package.json') return false;
  if (file.startsWith('src/') && target.startsWith('decorators/')) return 'nothing in src may need the decorators';
  const [from, to] = [placeOf(file, rows), placeOf(target, rows)];
  if (!to) return 'that is not in the table';
  if (from && to.row < from.row) return 'that is higher in the table';
  const format = formatOf(target);
  if (!format || format === formatOf(file)) return false;
  if (formatOf(file)) return 'no format may need another';
  const isDefault = file === DEFAULT_FORMAT.importer && format === DEFAULT_FORMAT.folder;
  return SHARED_CODE.test(file) && !isDefault && 'shared code may need no format';
}

/** Each import that closes a circle, with the files on the way. Imports of types count. */
function circlesIn(modules) {
  const circles = [];
  const seen = new Set();
  const follow = (file, way) => {
    if (way.includes(file)) circles.push(`a circle: ${[...way.slice(way.indexOf(file)), file].join(' -> ')}`);
    if (seen.has(file)) return;
    seen.add(file);
    for (const target of new Set(modules.get(file)?.imports.map(({ target }) => target)))
      follow(target, [...way, file]);
  };
  for (const file of modules.keys()) follow(file, []);
  return circles;
}

/** One line for each breach of a rule. `formats` are the names, in lower case, that shared code must not hold. */
export function breaches(sources: Record<string, string>, rows: string[][], formats: string[]) {
  const modules = new Map(Object.entries(sources).map(([file, text]) => [file, read(file, text)]));
  const found = circlesIn(modules);
  for (const [file, { imports, words, makesCode }] of modules) {
    if (!placeOf(file, rows)) found.push(`${file} is in no folder of the table`);
    if (makesCode && file !== LINKER) found.push(`${file}: only ${LINKER} may use Function or eval`);
    for (const format of SHARED_CODE.test(file) ? formats : []) {
      if (words.has(format)) found.push(`${file} names the format ${format}`);
    }
    for (const imported of imports) {
      const objection = objectionTo(file, imported, rows);
      if (objection) found.push(`${file} imports ${imported.target}: ${objection}`);
    }
  }
  return found;
}
