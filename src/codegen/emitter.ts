import type { Node } from '../compile/node.js';
import type { ReadEmitter } from './read-code.js';
import type { WriteEmitter } from './write-code.js';

/** The generated form of one node. Its code must behave as the node's closures do. */
export interface Emitter extends WriteEmitter, ReadEmitter {
  /** What stack traces call the node's own functions. */
  readonly name: string;
  /** How much it adds to a function, in fields. With 0 it is always written out in place, and has no functions of its own. */
  readonly size: number;
}

/** A node that may carry its emitter. */
export interface EmittingNode extends Node {
  readonly emitter?: Emitter;
}

/** Gives a node its generated form. */
export function withEmitter({ write, read, shape }: Node, emitter: Emitter): EmittingNode {
  return { write, read, shape, emitter };
}
