import type { Compiler, Node } from '../compile/node.js';
import { convertNode } from '../compile/simple-nodes.js';
import { blockAccess, typedArrayReader } from '../compile/typed-array.js';
import type { ConvertLayout } from '../layout/layout.js';
import type { BlockClass } from '../wire/blocks.js';
import { directNode } from './direct.js';
import { withEmitter } from './emitter.js';

/** Compiles a typed array for a format that has no form of its own for it. Both engines read it with the same loops. */
export function compileTypedArray(
  Class: Parameters<typeof typedArrayReader>[0],
  layout: ConvertLayout,
  compiler: Compiler,
): Node {
  const array = compiler.compile(layout.inner);
  const itemByItem = convertNode(array, layout);
  // An array that was refused has a stand-in.
  if (array.shape.kind !== 'array') return itemByItem;
  const block = blockAccess(Class as unknown as BlockClass, array.shape, layout.to);
  if (block) return directNode(itemByItem, 'typedArray', block.write, block.read);
  const node = { ...itemByItem, read: typedArrayReader(Class, array.shape, itemByItem.read) };
  if (node.read === itemByItem.read) return itemByItem;
  return withEmitter(node, {
    name: 'typedArray',
    size: 0,
    write: (code, value) => code.value(itemByItem, value),
    read: (code, target) => code.add(code.byNode(node, target)),
  });
}
