// The rules for imports, over sources given as a map from path to text.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';

const MAY_NEED_NODE = /^src\/(nest|cli)\//;
const MAY_NEED_PEERS = /^src\/(nest|cli|validate)\//;
const SHARED_BY_FORMATS = 'src/formats/positional/';

/** The places that each row of the table of folders names, from the top. */
export function rowsOf(architecture: string) {
  const table = architecture.split('## Folders')[1].split('\n## ')[0];
  const cells = [...table.matchAll(/^\| (`.*?) \|/gm)].map(([, cell]) => cell);
  return cells.map((cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, place]) => place));
}

function placeOf(file: string, rows: string[][]) {
  // The list of the core's exports is a part of the main entry.
  const names = file === 'src/index.ts' ? ['decorators/'] : [file, `${posix.dirname(file)}/*.ts`];
  for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder)) {
    names.push(`${folder}/`, `${posix.dirname(folder)}/<name>/`);
  }
  const name = names.find((candidate) => rows.flat().includes(candidate));
  return name && { row: rows.findIndex((row) => row.includes(name)), name };
}

const formatOf = (file: string) => /^src\/formats\/[^/]+\//.exec(file)?.[0];

function read(file: string, text: string) {
  const imports = [];
  let makesCode = false;
  const add = (specifier: ts.Node, atLoad: boolean) => {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return;
    const own = specifier.text.startsWith('.');
    const target = own ? posix.join(posix.dirname(file), specifier.text).replace(/\.js$/, '.ts') : specifier.text;
    imports.push({ target, own, atLoad });
  };
  const onlyTypes = (names) => names?.elements?.length > 0 && names.elements.every((name) => name.isTypeOnly);
  const visit = (node: ts.Node) => {
    if (ts.isImportDeclaration(node)) {
      const clause = node.importClause;
      add(node.moduleSpecifier, !(clause?.isTypeOnly || (!clause?.name && onlyTypes(clause?.namedBindings))));
    } else if (ts.isExportDeclaration(node)) {
      add(node.moduleSpecifier, !(node.isTypeOnly || onlyTypes(node.exportClause)));
    } else if (ts.isImportTypeNode(node)) {
      add(node.argument.literal, false);
    } else if (ts.isCallExpression(node) && ['import', 'require'].includes(node.expression.getText())) {
      add(node.arguments[0], false);
    } else if (ts.isIdentifier(node) && ['Function', 'eval'].includes(node.text)) {
      makesCode ||= !ts.isTypeReferenceNode(node.parent);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return { imports, makesCode };
}

function objectionTo(file: string, { target, own }, rows: string[][]) {
  if (!own && isBuiltin(target)) return !MAY_NEED_NODE.test(file) && 'only nest and cli may need Node';
  if (!own) return !MAY_NEED_PEERS.test(file) && 'only nest, cli and validate may need a package';
  if (target === 'package.json') return false;
  if (file.startsWith('src/') && target.startsWith('decorators/')) return 'nothing in src may need the decorators';
  const [from, to] = [placeOf(file, rows), placeOf(target, rows)];
  if (!to) return 'that is not in the table';
  if (from && to.row < from.row) return 'that is higher in the table';
  const allowed = [undefined, formatOf(file), SHARED_BY_FORMATS];
  return formatOf(file) && !allowed.includes(formatOf(target)) && 'no format may need another';
}

/** Imports, at load time, that leave a folder and lead back to the file that makes them. */
function cyclesIn(modules) {
  const loadedBy = (file) => modules.get(file)?.imports.flatMap(({ target, atLoad }) => (atLoad ? [target] : [])) ?? [];
  const leadsTo = (start, goal) => {
    const reached = new Set([start]);
    for (const file of reached) for (const next of loadedBy(file)) reached.add(next);
    return reached.has(goal);
  };
  return [...modules.keys()].flatMap((file) =>
    loadedBy(file)
      .filter((target) => posix.dirname(target) !== posix.dirname(file) && leadsTo(target, file))
      .map((target) => `${file} imports ${target}: that makes a cycle`),
  );
}

/** One line for each breach of a rule. */
export function breaches(sources: Record<string, string>, rows: string[][]) {
  const modules = new Map(Object.entries(sources).map(([file, text]) => [file, read(file, text)]));
  const found = cyclesIn(modules);
  for (const [file, { imports }] of modules) {
    if (!placeOf(file, rows)) found.push(`${file} is not in the table`);
    for (const imported of imports) {
      const objection = objectionTo(file, imported, rows);
      if (objection) found.push(`${file} imports ${imported.target}: ${objection}`);
    }
  }
  const makers = [...modules.keys()].filter((file) => modules.get(file).makesCode);
  if (makers.length > 1 || makers.some((file) => !file.startsWith('src/compile/'))) {
    found.push(`only one file, in src/compile, may use Function or eval: ${makers.join(', ')}`);
  }
  return found;
}
