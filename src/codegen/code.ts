import type { Node } from '../compile/node.js';
import { within } from '../errors/fault.js';
import type { FieldLayout } from '../layout/layout.js';
import { Source } from './source.js';
import { plus } from './syntax.js';

/** So many fields of nested types may be written out in one function, which spares a call for each of them. */
const NESTED_FIELDS = 48;

/**
 * The body of a function that writes or reads bytes.
 * It keeps its place in `pos`, and brings the cursor up to date only before a call.
 */
export abstract class Code<Emitter extends { readonly size: number }> extends Source {
  /** The framings that are open at this point of the code. */
  level = 0;
  private budget = NESTED_FIELDS;

  constructor(
    private readonly cursor: 'reader' | 'writer',
    private readonly emitterOf: (node: Node) => Emitter | undefined,
  ) {
    super();
    this.add(`const depth = ${cursor}.depth; const levelsLeft = ${cursor}.freeDepth - depth;`);
    this.add(`let pos = ${cursor}.pos; let view = ${cursor}.view;`);
  }

  /** A new name for a field's value. The `$` keeps it apart from keywords, globals and the generator's words. */
  nameField({ step }: FieldLayout): string {
    return this.name(`$${step ?? 'field'}`);
  }

  /** Statements that bring the cursor up to date. */
  handOver(): string {
    return `${this.cursor}.pos = pos; ${this.cursor}.depth = ${plus('depth', this.level)};`;
  }

  /** Statements that call `callee` with the cursor and `rest`, and go on from where it ends. */
  call(callee: string, rest = '', target = ''): string {
    const { cursor } = this;
    return `${this.handOver()} ${target && `${target} = `}${callee}(${cursor}${rest && `, ${rest}`}); pos = ${cursor}.pos;`;
  }

  /** Ends a `try` around the parts of a value. `place` is the step that a fault gains, and perhaps its offset. */
  catchWithPath(place: string): void {
    this.add(`} catch (thrown) { throw ${this.use(within, 'within')}(thrown, ${place}); }`);
  }

  /** Adds code that is one level deeper, in a scope of its own. */
  descend(addContents: () => void): void {
    const isNested = this.level > 0;
    if (isNested) this.add('{');
    this.add(`if (levelsLeft <= ${this.level}) { ${this.handOver()} ${this.cursor}.descend(); }`);
    this.level++;
    addContents();
    this.level--;
    if (isNested) this.add('}');
  }

  /** The node's emitter, if this function still has room for its code. */
  protected admit(node: Node): Emitter | undefined {
    const emitter = this.emitterOf(node);
    if (!emitter || emitter.size > this.budget) return undefined;
    this.budget -= emitter.size;
    return emitter;
  }
}
