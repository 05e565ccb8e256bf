import type { Node } from '../node.js';
import type { Refine } from '../walk.js';
import { arrayReadCode, arrayWriteCode } from './array.js';
import { recordReadCode, recordWriteCode } from './record.js';
import type { Source } from './source.js';

function codeFor({ shape }: Node): { name: string; write: Source; read: Source } | undefined {
  if (shape.kind === 'array') return { name: 'array', write: arrayWriteCode(shape), read: arrayReadCode(shape) };
  if (shape.kind !== 'record' || shape.members.some(({ gather }) => gather)) return undefined;
  return { name: shape.layout.name, write: recordWriteCode(shape), read: recordReadCode(shape) };
}

/**
 * Puts generated functions in place of the closures of records and arrays. Closures made from one function share
 * their type feedback, while each generated function sees one class and one item type.
 */
export function codeGenerator(formatName: string): Refine {
  let refused = false;
  return (node) => {
    const code = refused ? undefined : codeFor(node);
    if (!code) return node;
    try {
      return {
        write: code.write.build(`write_${code.name}_${formatName}`, 'w, value'),
        read: code.read.build(`read_${code.name}_${formatName}`, 'r'),
        shape: node.shape,
      };
    } catch (thrown) {
      // A syntax error is a bug in the generator. Anything else is the runtime refusing to generate code.
      if (thrown instanceof SyntaxError) throw thrown;
      refused = true;
      return node;
    }
  };
}
