import type { ArrayShape, Node, RecordShape } from '../compile/node.js';
import { within } from '../errors/fault.js';
import { Source } from './source.js';

/** So many fields of nested containers may be written out in one function, which spares a call for each container. */
const NESTED_FIELDS = 48;

/** A record with a flattened field stays with its closures. */
export function containerOf({ shape }: Node): ArrayShape | RecordShape | undefined {
  const isPlainRecord = shape.kind === 'record' && !shape.members.some(({ gather }) => gather);
  return isPlainRecord || shape.kind === 'array' ? shape : undefined;
}

/**
 * What reading and writing code share. `c` is the reader or writer and `p` its position. Both are brought up to date
 * only before a call. Each container is a block of its own, in which `n` is the number of the part at hand.
 */
export abstract class Code extends Source {
  /** The containers that are open at this point of the code. */
  private level = 0;
  private budget = NESTED_FIELDS;

  constructor() {
    super();
    this.add('const depth = c.depth, levels = c.freeDepth - depth; let p = c.pos, v = c.view;');
  }

  /** Whether the code has reached the container for which the function is made, and no other. */
  protected get isOutermost(): boolean {
    return this.level === 1;
  }

  /** An expression that hands the cursor to other code. */
  handOver(): string {
    return `c.pos = p, c.depth = depth + ${this.level}`;
  }

  /** A statement that calls `action`, or a method of it, with the cursor, and goes on from where that ends. */
  call(action: unknown, rest = '', target = '', method = ''): string {
    return `${this.handOver()}; ${target && `${target} = `}${this.use(action)}${method}(c${rest && `, ${rest}`}); p = c.pos;`;
  }

  /** Adds a container's block. */
  block(addContents: () => void): void {
    this.add(`{ if (levels <= ${this.level}) { ${this.handOver()}; c.descend(); }`);
    this.level++;
    addContents();
    this.level--;
    this.add('}');
  }

  /** Ends a `try` around the parts. The two expressions give the step that a fault gains, and its offset. */
  catchWithPath(step: string, offset: string): void {
    this.add(`} catch (thrown) { throw ${this.use(within)}(thrown, ${step}, ${offset}); }`);
  }

  /** An expression: the step of the field `n`. */
  stepOf({ members }: RecordShape): string {
    return `${this.use(members.map(({ field }) => field.step))}[n]`;
  }

  /** The node's container, if this function still has room to write it out. */
  protected nested(node: Node): ArrayShape | RecordShape | undefined {
    const shape = containerOf(node);
    const size = shape?.kind === 'record' ? 1 + shape.members.length : 2;
    if (!shape || size > this.budget) return undefined;
    this.budget -= size;
    return shape;
  }
}
