import type { Definition } from '../crate/model.js';
import { bracketed, type Code, code, core, type Imported, type Piece, typeOnly } from './code.js';
import { type Declaration, declarationText } from './declaration.js';
import type { Names } from './names.js';
import { identifier, quoted } from './text.js';

const GENERIC = code`/** Makes a generic type once for the same arguments, so that it can hold itself, and is compiled once. */
function ${{ kind: 'generic' }}<Signature>(make: (...parts: never[]) => unknown): Signature {
  type Made = { type?: unknown; byType: WeakMap<object, Made>; byNumber: Made[] };
  const none = (): Made => ({ byType: new WeakMap(), byNumber: [] });
  const all = none();
  return ((...parts: never[]): unknown => {
    let made = all;
    for (const part of parts as (object | number)[]) {
      if (typeof part === 'number') made = made.byNumber[part] ??= none();
      else made = made.byType.get(part) ?? (made.byType.set(part, none()).get(part) as Made);
    }
    made.type ??= make(...parts);
    return made.type;
  }) as Signature;
}`;

/** A further name under which the module exports a definition. */
export type Renaming = readonly [definition: Definition, name: string];

/** Spells the pieces of one module, from the top down. */
class Speller {
  readonly declared = new Set<Definition>();
  private readonly imports = new Map<string, Map<string, { local: string; isType: boolean }>>();
  private readonly innerNames = new Map<Definition, string>();
  private genericName: string | undefined;

  constructor(
    private readonly names: Names,
    private readonly classes: ReadonlySet<Definition>,
    private readonly shadowed: ReadonlySet<string>,
  ) {}

  get hasGenerics(): boolean {
    return this.genericName !== undefined;
  }

  text(pieces: Code, within?: Definition): string {
    return pieces.map((piece) => this.spell(piece, within)).join('');
  }

  importLines(): string[] {
    const order = (from: string): number => ['nson/std', 'nson'].indexOf(from);
    return [...this.imports]
      .sort(([first], [second]) => order(second) - order(first))
      .map(([from, names]) => {
        const sorted = [...names].sort(([first], [second]) => first.localeCompare(second, 'en', { numeric: true }));
        const list = sorted.map(([name, { local, isType }]) => [
          `${isType ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`,
        ]);
        return this.text(code`import ${bracketed('{', list, 100)} from ${quoted(from)};`);
      });
  }

  private spell(piece: Piece, within: Definition | undefined): string {
    if (typeof piece === 'string') return piece;
    switch (piece.kind) {
      case 'import':
        return this.imported(piece);
      case 'global':
        return this.shadowed.has(piece.name) ? `globalThis.${piece.name}` : piece.name;
      case 'generic':
        this.genericName ??= this.names.fresh('generic');
        return this.genericName;
      case 'arrow':
        return this.declared.has(piece.of) ? '' : '() => ';
      case 'name':
        return this.names.localOf(piece.of);
      case 'inner': {
        const name = this.innerNames.get(piece.of) ?? this.names.fresh(`${this.names.exportOf(piece.of)}Of`);
        this.innerNames.set(piece.of, name);
        return name;
      }
      case 'instance': {
        const name = this.names.localOf(piece.of);
        const isEarly = this.classes.has(piece.of) && !this.declared.has(piece.of) && piece.of !== within;
        return isEarly ? `${this.imported(typeOnly(core('Infer')))}<typeof ${name}>` : name;
      }
      default:
        return this.names.parameter(piece.name);
    }
  }

  private imported({ from, name, isType = false }: Imported): string {
    const names = this.imports.get(from) ?? new Map<string, { local: string; isType: boolean }>();
    const prefixed = /^[A-Z]/.test(name) ? `Nson${name}` : `${name}Type`;
    const known = names.get(name) ?? { local: this.names.fresh(name, prefixed), isType };
    this.imports.set(from, names.set(name, { local: known.local, isType: known.isType && isType }));
    return known.local;
  }
}

/** The text of the module. Each declaration comes after those that it holds, unless they hold it too. */
export function moduleText(
  crateName: string,
  declarations: readonly Declaration[],
  names: Names,
  renamings: readonly Renaming[],
): string {
  const definitions = declarations.flatMap(({ definition, shape }) => [
    definition,
    ...((shape.kind === 'constant' && shape.numbers && [shape.numbers.of]) || []),
  ]);
  const locals = definitions.map((definition) => names.localOf(definition));
  const exports = [
    ...definitions
      .map((definition): Renaming => [definition, names.exportOf(definition)])
      .filter(([definition, name]) => names.localOf(definition) !== name),
    ...renamings.filter(
      ([definition, name]) => definitions.includes(definition) && !names.has(name) && names.fresh(name) === name,
    ),
  ];
  const parameters = declarations.flatMap((declaration) => declaration.parameters);
  const shadowed = new Set([...locals, ...parameters.map(({ name }) => names.parameter(identifier(name)))]);

  const classes = new Set(
    declarations.filter(({ shape }) => shape.kind === 'class').map(({ definition }) => definition),
  );
  const speller = new Speller(names, classes, shadowed);
  const keywordFor = (definition: Definition): string =>
    names.localOf(definition) === names.exportOf(definition) ? 'export ' : '';
  const blocks = declarations.map((declaration) => {
    const text = speller.text(declarationText(declaration, keywordFor), declaration.definition);
    speller.declared.add(declaration.definition);
    return text;
  });
  if (exports.length > 0)
    blocks.push(exports.map(([definition, name]) => `export { ${names.localOf(definition)} as ${name} };`).join('\n'));
  if (speller.hasGenerics) blocks.push(speller.text(GENERIC));
  const header = `// Generated by \`nson gen-ts\` from ${speller.text(quoted(crateName))}. Change the Rust, and generate it again.`;
  return `${[[header, ...speller.importLines()].join('\n'), ...blocks].join('\n\n')}\n`;
}
