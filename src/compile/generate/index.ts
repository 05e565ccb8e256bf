import type { Refine } from '../walk.js';
import { containerOf } from './code.js';
import { ReadCode } from './read-code.js';
import { readContainer } from './read-containers.js';
import { WriteCode } from './write-code.js';
import { writeContainer } from './write-containers.js';

/**
 * Puts generated functions in place of the closures of records and arrays. Closures made from one function share
 * their type feedback, while each generated function sees one class and one item type.
 */
export function codeGenerator(formatName: string): Refine {
  let refused = false;
  return (node) => {
    const shape = refused ? undefined : containerOf(node);
    if (!shape) return node;
    const name = `${shape.kind === 'record' ? shape.layout.name : 'array'}_${formatName}`;
    const write = new WriteCode(writeContainer);
    writeContainer(write, shape, 'value');
    write.settle();
    write.add(write.handOver());
    const read = new ReadCode(readContainer);
    readContainer(read, shape, 'value');
    read.add(`${read.handOver()}; return value;`);
    try {
      return { write: write.build(`write_${name}`), read: read.build(`read_${name}`), shape };
    } catch (thrown) {
      // A syntax error is a bug in the generator. Anything else is the runtime refusing to generate code.
      if (thrown instanceof SyntaxError) throw thrown;
      refused = true;
      return node;
    }
  };
}
