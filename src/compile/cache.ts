import type { WireFormat } from '../format/contract.js';
import { perRevision } from '../layout/revision.js';
import type { AnyType } from '../layout/type.js';
import type { Node } from './node.js';
import { compileType } from './walk.js';

/** A way to run compiled types. It sees each node as it is made, and may put one that behaves alike in its place. */
export type Engine = (node: Node, format: WireFormat) => Node;

/** The engine that runs the nodes as they are. */
export const closures: Engine = (node) => node;

/** Nodes by layout, and also by the type that was asked for. */
type Cache = WeakMap<object, Node>;

const caches = perRevision(() => new WeakMap<WireFormat, Map<Engine, Cache>>());

/** The compiled form of a type. Each is made once for each format and engine. */
export function nodeFor(type: AnyType, format: WireFormat, engine: Engine): Node {
  return caches().get(format)?.get(engine)?.get(type) ?? compileAndKeep(type, format, engine);
}

function compileAndKeep(type: AnyType, format: WireFormat, engine: Engine): Node {
  const byEngine = caches().get(format) ?? new Map<Engine, Cache>();
  const cache = byEngine.get(engine) ?? new WeakMap();
  caches().set(format, byEngine.set(engine, cache));
  const node = compileType(type, format, cache, (made) => engine(made, format));
  cache.set(type, node);
  return node;
}
