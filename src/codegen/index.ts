import type { ArrayShape, Node, RecordShape } from '../compile/node.js';
import type { Refine } from '../compile/walk.js';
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
 * Puts generated functions in place of the closures of records and arrays. Closures made from one function share
 * their type feedback, while each generated function sees one class and one item type.
 */
export function codeGenerator(formatName: string, warmsUp: boolean): Refine {
  return (node) => {
    const shape = containerOf(node);
    if (!shape) return node;
    const generate = (): Node => generatedNode(shape, formatName) ?? node;
    return warmsUp ? afterWarmUp(node, generate) : generate();
  };
}
