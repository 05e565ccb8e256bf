import { perRevision } from '../layout/revision.js';
import type { AnyType } from '../layout/type.js';
import type { WireFormat } from './format.js';
import { codeGenerator } from './generate/index.js';
import type { Node } from './node.js';
import { compileType } from './walk.js';

/** Nodes by layout, and also by the type that was asked for. */
type Cache = WeakMap<object, Node>;

const caches = perRevision(() => new WeakMap<WireFormat, { generated: Cache; closures: Cache }>());

/** The compiled form of a type. Each is made once for each format and engine. */
export function nodeFor(type: AnyType, format: WireFormat, jit: boolean): Node {
  let engines = caches().get(format);
  if (!engines) {
    engines = { generated: new WeakMap(), closures: new WeakMap() };
    caches().set(format, engines);
  }
  const cache = jit ? engines.generated : engines.closures;
  let node = cache.get(type);
  if (!node) {
    node = compileType(type, format, cache, jit ? codeGenerator(format.name) : undefined);
    cache.set(type, node);
  }
  return node;
}
