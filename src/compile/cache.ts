import { codeGenerator } from '../codegen/index.js';
import type { WireFormat } from '../format/contract.js';
import { perRevision } from '../layout/revision.js';
import type { AnyType } from '../layout/type.js';
import type { Node } from './node.js';
import { compileType } from './walk.js';

/** Nodes by layout, and also by the type that was asked for. */
type Cache = WeakMap<object, Node>;

/** The option `jit`. Where nobody has set it, generated code is run once it is worth it. */
export type Jit = boolean | undefined;

const caches = perRevision(() => new WeakMap<WireFormat, Cache[]>());

/** The compiled form of a type. Each is made once for each format and engine. */
export function nodeFor(type: AnyType, format: WireFormat, jit: Jit): Node {
  let engines = caches().get(format);
  if (!engines) {
    engines = [new WeakMap(), new WeakMap(), new WeakMap()];
    caches().set(format, engines);
  }
  const cache = engines[jit === undefined ? 0 : jit ? 1 : 2];
  let node = cache.get(type);
  if (!node) {
    node = compileType(type, format, cache, (jit ?? true) ? codeGenerator(format.name, !jit) : undefined);
    cache.set(type, node);
  }
  return node;
}
