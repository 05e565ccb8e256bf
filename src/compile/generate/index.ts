import type { Node } from '../node.js';
import type { Refine } from '../walk.js';
import { containerOf } from './code.js';
import { ReadCode } from './read-code.js';
import { readContainer } from './read-containers.js';
import { afterWarmUp } from './warm-up.js';
import { WriteCode } from './write-code.js';
import { writeContainer } from './write-containers.js';

/**
 * Puts generated functions in place of the closures of records and arrays. Closures made from one function share
 * their type feedback, while each generated function sees one class and one item type. The code is made at once even
 * where it is run only later, because some runtimes allow that only while a module loads.
 */
export function codeGenerator(formatName: string, warmsUp: boolean): Refine {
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
      const generated: Node = { write: write.build(`write_${name}`), read: read.build(`read_${name}`), shape };
      return warmsUp ? afterWarmUp(node, generated) : generated;
    } catch (thrown) {
      // A syntax error is a bug in the generator. Anything else is the runtime refusing to generate code.
      if (thrown instanceof SyntaxError) throw thrown;
      refused = true;
      return node;
    }
  };
}
