import type { WireFormat } from '../format/contract.js';
import { perRevision } from '../layout/revision.js';
import type { AnyType } from '../layout/type.js';
import type { Node } from './node.js';
import { compileType } from './walk.js';

/** A way to run compiled types. It sees each node as it is made, and may put one that behaves alike in its place. */
export type Engine = (node: Node, format: WireFormat) => Node;

/** The engine that runs the nodes as they are. */
export const closures: Engine = (node) => node;

/** The nodes of one format and engine: by layout, and also by the type that was asked for. */
interface Cache {
  readonly format: WireFormat;
  readonly engine: Engine;
  readonly nodes: WeakMap<object, Node>;
}

/** An app has a handful of these, and mostly uses the first. */
const caches = perRevision((): Cache[] => []);

/** The compiled form of a type. Each is made once for each format and engine. */
export function nodeFor(type: AnyType, format: WireFormat, engine: Engine): Node {
  const all = caches();
  let index = 0;
  while (index < all.length && (all[index].format !== format || all[index].engine !== engine)) index++;
  if (index === all.length) all.push({ format, engine, nodes: new WeakMap() });
  const { nodes } = all[index];
  return nodes.get(type) ?? compileAndKeep(type, format, engine, nodes);
}

function compileAndKeep(type: AnyType, format: WireFormat, engine: Engine, nodes: Cache['nodes']): Node {
  const node = compileType(type, format, nodes, (made) => engine(made, format));
  nodes.set(type, node);
  return node;
}
