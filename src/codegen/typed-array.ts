import type { ArrayShape, Compiler, Node } from '../compile/node.js';
import { convertNode } from '../compile/simple-nodes.js';
import { typedArrayReader } from '../compile/typed-array.js';
import type { ConvertLayout } from '../layout/layout.js';
import { withEmitter } from './emitter.js';

/** Compiles a typed array for a format that has no form of its own for it. Both engines read it with the same loops. */
export function compileTypedArray(
  Class: Parameters<typeof typedArrayReader>[0],
  layout: ConvertLayout,
  compiler: Compiler,
): Node {
  const array = compiler.compile(layout.inner);
  const itemByItem = convertNode(array, layout);
  const node = { ...itemByItem, read: typedArrayReader(Class, array.shape as ArrayShape, itemByItem.read) };
  if (node.read === itemByItem.read) return itemByItem;
  return withEmitter(node, {
    name: 'typedArray',
    size: 0,
    write: (code, value) => code.value(itemByItem, value),
    read: (code, target) => code.add(code.byNode(node, target)),
  });
}
