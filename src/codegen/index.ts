import type { Engine } from '../compile/cache.js';
import type { Read, Write } from '../compile/node.js';
import { Fault, isStackFull } from '../errors/fault.js';
import { emit, emitterOf } from './emit.js';
import { withEmitter } from './emitter.js';
import { isRefused, link } from './link.js';
import { afterWarmUp } from './warm-up.js';

function generatorFailed(cause: unknown): Fault {
  const fault = new Fault('INVALID_SCHEMA', `a bug in nson's code generator (${cause}); report it, and set jit: false`);
  fault.cause = cause;
  return fault;
}

/**
 * The engine that puts generated functions in place of the closures. Closures made from one function share their type
 * feedback, while each generated function sees one class and one item type.
 */
export const generatedAtOnce: Engine = (node, format) => {
  const emitter = emitterOf(node);
  if (!emitter?.size || isRefused) return node;
  try {
    const programs = emit(emitter, format.name);
    const write = link<Write>(programs.write);
    const read = write && link<Read>(programs.read);
    return write && read ? withEmitter({ write, read, shape: node.shape }, emitter) : node;
  } catch (thrown) {
    throw isStackFull(thrown) ? thrown : generatorFailed(thrown);
  }
};

/** The engine that begins with the closures, and changes to generated functions where they pay. */
export const generatedWhenHot: Engine = (node, format) =>
  emitterOf(node)?.size ? afterWarmUp(node, () => generatedAtOnce(node, format)) : node;
