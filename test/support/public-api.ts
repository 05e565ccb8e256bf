// Reads the public API from the declarations that TypeScript emits for the source.
import { join } from 'node:path';
import ts from 'typescript';
import { entries } from '../../entries.js';
import { checkout } from './user-project.js';

const declarationFile = (source: string) => join(checkout, source).replace(/\.ts$/, '.d.ts');

function declarationsProgram() {
  const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile);
  const options = {
    ...ts.parseJsonConfigFileContent(config, ts.sys, checkout).options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
  };
  const emitted = new Map<string, string>();
  const sources = Object.values(entries).map((source) => join(checkout, source));
  const first = ts.createProgram(sources, options);
  first.emit(undefined, (file, text) => emitted.set(file, text));

  const host = ts.createCompilerHost(options);
  host.fileExists = (file) => emitted.has(file) || (file.includes('/node_modules/') && ts.sys.fileExists(file));
  host.getSourceFile = (file, version) =>
    emitted.has(file) ? ts.createSourceFile(file, emitted.get(file), version, true) : first.getSourceFile(file);
  const program = ts.createProgram(Object.values(entries).map(declarationFile), options, host);
  return { program, isOurs: (node: ts.Node) => emitted.has(node.getSourceFile().fileName) };
}

const isPrivate = (member) =>
  (member.name && ts.isPrivateIdentifier(member.name)) ||
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;

const printer = ts.createPrinter({ removeComments: true });

/** A declaration without comments, private members or the names of our files. */
function print(declaration: ts.Declaration) {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\(["']\..*?["']\)\./g, '')
    .replace(/\[\n([^{}]*?)\n *\]/g, (_, members) => `[${members.trim().replace(/\n */g, ' ')}]`)
    .replace(/^ +(#private|private (?!constructor)).*\n/gm, '');
}

const hasComment = (node) => ts.getJSDocCommentsAndTags(node).some((doc) => ts.isJSDoc(doc) && doc.comment);

/** Each entry's exports, the types that only they reach, and what lacks a doc comment. */
export function readPublicApi() {
  const { program, isOurs } = declarationsProgram();
  const checker = program.getTypeChecker();
  const unaliased = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  /** For `const a: typeof b`, the signatures are those of `b`. */
  const resolved = (symbol) => {
    const type = unaliased(symbol).valueDeclaration?.type;
    const isCopy = type && ts.isTypeQueryNode(type) && ts.isVariableDeclaration(type.parent);
    return isCopy ? resolved(checker.getSymbolAtLocation(type.exprName)) : unaliased(symbol);
  };
  const textOf = (symbol) => symbol.declarations.map(print).join('\n');
  const inOrder = (symbols) =>
    symbols
      .map((symbol) => `${symbol.name}\0${textOf(symbol)}`)
      .sort()
      .map((line) => line.split('\0')[1]);

  const undocumented = [];
  const exported = new Set<ts.Symbol>();
  const exports = Object.entries(entries).map(([entry, source]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(declarationFile(source)));
    const names = checker.getExportsOfModule(module);
    for (const name of names) {
      exported.add(resolved(name));
      if (!unaliased(name).declarations.every(hasComment)) undocumented.push(name.name);
    }
    const renamed = names.filter((name) => name.name !== resolved(name).name);
    const notes = renamed.map((name) => `export { ${resolved(name).name} as ${name.name} };`).sort();
    return [entry === 'index' ? 'nson' : `nson/${entry}`, [...inOrder(names.map(resolved)), ...notes]];
  });

  const reached = new Set(exported);
  const borrowed = new Set<string>();
  const follow = (node: ts.Node) => {
    if (ts.isClassElement(node) && isPrivate(node)) return;
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const [first] = symbol ? (resolved(symbol).declarations ?? []) : [];
    const imported = symbol?.declarations?.find(ts.isImportSpecifier);
    if (first && isOurs(first)) {
      if (ts.isSourceFile(first.parent) || ts.isVariableDeclaration(first)) reached.add(resolved(symbol));
    } else if (imported && isOurs(imported)) {
      const from = imported.parent.parent.parent.moduleSpecifier.text;
      borrowed.add(`${from}: ${imported.getText().replace(/^type /, '')}`);
    }
    ts.forEachChild(node, follow);
  };
  for (const symbol of reached) symbol.declarations.forEach(follow);

  for (const symbol of reached) {
    for (const declaration of symbol.declarations) {
      const members =
        ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration) ? declaration.members : [];
      // A constructor or a call signature is described by the comment of what holds it.
      for (const member of members.filter((member) => member.name && !isPrivate(member) && !hasComment(member))) {
        undocumented.push(`${symbol.name}.${member.name.getText()}`);
      }
    }
  }

  return {
    exports,
    unexported: inOrder([...reached].filter((symbol) => !exported.has(symbol))),
    borrowed: [...borrowed].sort(),
    undocumented,
  };
}
