import type { Engine } from '../compile/cache.js';
import type { ArrayShape, Node, RecordShape } from '../compile/node.js';
import { containerOf } from './code.js';
import { ReadCode } from './read-code.js';
import { readContainer } from './read-containers.js';
import { isRefused } from './source.js';
import { afterWarmUp } from './warm-up.js';
import { WriteCode } from './write-code.js';
import { writeContainer } from './write-containers.js';

function generatedNode(shape: ArrayShape | RecordShape, formatName: string): Node | undefined {
  if (isRefused) return undefined;
  const name = `${shape.kind === 'record' ? shape.layout.name : 'array'}_${formatName}`;
  const write = new WriteCode(writeContainer);
  writeContainer(write, shape, 'value');
  write.settle();
  write.add(write.handOver());
  const read = new ReadCode(readContainer);
  readContainer(read, shape, 'value');
  read.add(`${read.handOver()}; return value;`);
  const writes = write.build<Node['write']>(`write_${name}`);
  const reads = writes && read.build<Node['read']>(`read_${name}`);
  return writes && reads && { write: writes, read: reads, shape };
}

/**
 * The engine that puts generated functions in place of the closures. Closures made from one function share their type
 * feedback, while each generated function sees one class and one item type.
 */
export const generatedAtOnce: Engine = (node, format) => {
  const shape = containerOf(node);
  return (shape && generatedNode(shape, format.name)) ?? node;
};

/** The engine that begins with the closures, and changes to generated functions where they pay. */
export const generatedWhenHot: Engine = (node, format) =>
  containerOf(node) ? afterWarmUp(node, () => generatedAtOnce(node, format)) : node;
