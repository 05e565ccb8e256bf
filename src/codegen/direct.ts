import type { Node, Read, Write } from '../compile/node.js';
import { withEmitter } from './emitter.js';

/**
 * Gives a conversion's node a shorter way between value and bytes, which generated code calls too.
 * `write` and `read` leave whatever is unusual to `general`, so that it alone decides on errors.
 */
export function directNode(general: Node, name: string, write: Write, read: Read): Node {
  return withEmitter(
    { write, read, shape: general.shape },
    {
      name,
      size: 0,
      write(code, value) {
        code.settle();
        code.add(code.call(code.use(write, `write_${name}`), value));
      },
      read: (code, target) => code.add(code.call(code.use(read, `read_${name}`), '', target)),
    },
  );
}
