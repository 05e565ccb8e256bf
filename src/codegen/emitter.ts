import type { Node } from '../compile/node.js';
import type { ReadCode } from './read-code.js';
import type { WriteCode } from './write-code.js';

/** The generated form of one node. Its code must behave as the node's closures do. */
export interface Emitter {
  /** What stack traces call the node's own functions. */
  readonly name: string;
  /** How much it adds to a function, in fields. With 0 it is always written out in place, and has no functions of its own. */
  readonly size: number;
  /** Adds the code that writes the variable `value`. */
  write(code: WriteCode, value: string): void;
  /** Adds the code that reads into the variable `target`. */
  read(code: ReadCode, target: string): void;
}

/** A node that may carry its emitter. */
export interface EmittingNode extends Node {
  readonly emitter?: Emitter;
}

/** Gives a node its generated form. */
export function withEmitter({ write, read, shape }: Node, emitter: Emitter): EmittingNode {
  return { write, read, shape, emitter };
}
