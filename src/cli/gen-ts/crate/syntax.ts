import type { SyntaxNode } from '@lezer/common';
import type { Place } from '../problem.js';

/** The text that a tree was parsed from. */
export interface Source {
  readonly text: string;
  placeOf(offset: number): Place;
}

/** A node of the syntax tree, with its text. The kinds are those of @lezer/rust's grammar. */
export class Syntax {
  constructor(
    private readonly node: SyntaxNode,
    readonly source: Source,
  ) {}

  get kind(): string {
    return this.node.name;
  }

  get text(): string {
    return this.source.text.slice(this.node.from, this.node.to);
  }

  /** An identifier without the `r#` of a raw one. */
  get word(): string {
    return this.text.replace(/^r#/, '').normalize();
  }

  get place(): Place {
    return this.source.placeOf(this.node.from);
  }

  get isComment(): boolean {
    return this.kind.endsWith('Comment');
  }

  get childrenAndComments(): Syntax[] {
    const children: Syntax[] = [];
    for (let next = this.node.firstChild; next; next = next.nextSibling) children.push(new Syntax(next, this.source));
    return children;
  }

  get children(): Syntax[] {
    return this.childrenAndComments.filter((child) => !child.isComment);
  }

  /** The children but for punctuation, keywords and lifetimes. */
  get parts(): Syntax[] {
    return this.children.filter(({ kind }) => /^[A-Z]/.test(kind) && kind !== 'Lifetime');
  }

  child(...kinds: string[]): Syntax | undefined {
    return this.children.find(({ kind }) => kinds.includes(kind));
  }

  /** The child that follows a token, such as `=`. */
  after(token: string): Syntax | undefined {
    const { children } = this;
    const index = children.findIndex(({ kind }) => kind === token);
    return index < 0 ? undefined : children[index + 1];
  }

  /** The names in a path, without type arguments. A leading `::` gives an empty first name. */
  get path(): string[] {
    if (this.kind === 'GenericType' || this.kind === 'GenericFunction') return this.children[0].path;
    const { children } = this;
    if (!this.kind.startsWith('Scoped') && this.kind !== 'UseWildcard') return [this.word];
    const names = children.filter(({ kind }) => !['::', 'TypeArgList', 'UseList'].includes(kind));
    return [...(children[0]?.kind === '::' ? [''] : []), ...names.flatMap((name) => name.path)];
  }

  get isPath(): boolean {
    return /^(Scoped|Generic(?!Function))?(Type)?(Identifier)?$/.test(this.kind);
  }
}
