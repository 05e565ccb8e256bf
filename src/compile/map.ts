import { type Step, within } from '../errors/fault.js';
import type { Leaves } from '../format/contract.js';
import type { MapLayout } from '../layout/layout.js';
import { ENTRY } from '../wire/memory-costs.js';
import type { Writer } from '../wire/writer.js';
import { costOf, mapCost } from './memory.js';
import type { Compiler, MapShape, Node } from './node.js';
import { convertNode, leafNode } from './simple-nodes.js';

/** The same node on the leaves that a format has for keys, if it ends in one of them. */
function asKey({ shape }: Node, keys: Leaves): Node | undefined {
  if (shape.kind === 'convert') {
    const inner = asKey(shape.inner, keys);
    return inner && convertNode(inner, shape.conversion);
  }
  if (shape.kind !== 'leaf') return undefined;
  const leaf = keys[shape.name];
  return leaf && leafNode(shape.name, shape.check, leaf);
}

/** An entry is known by its key where a path can show that, and else by its place. */
export function stepFor(key: unknown, index: number): Step {
  return typeof key === 'string' || typeof key === 'number' || typeof key === 'bigint' ? key : index;
}

function writeEntries(writer: Writer, shape: MapShape, entries: (readonly [unknown, unknown])[]): void {
  for (let index = 0; index < entries.length; index++) {
    const [key, value] = entries[index];
    const before = writer.pos;
    try {
      shape.key.write(writer, key);
      shape.value.write(writer, value);
      if (writer.pos === before) writer.countEmptyItems(1);
    } catch (thrown) {
      throw within(thrown, stepFor(key, index));
    }
  }
}

export function compileMap(layout: MapLayout, compiler: Compiler): Node {
  const { format } = compiler;
  const { name, map: framing } = format;
  let keyNode = compiler.compile(layout.key);
  if (format.keyed && format.keys) {
    keyNode =
      asKey(keyNode, format.keys) ??
      compiler.refuse(`${name} cannot carry this type as a map's key; use string keys, or array(tuple(key, value))`);
  }
  const shape: MapShape = {
    kind: 'map',
    layout,
    key: keyNode,
    value: compiler.compile(layout.value),
    framing,
    writeEntries: (writer, entries) => writeEntries(writer, shape, entries),
  };
  const cost = mapCost(layout);
  const entryCost = ENTRY + costOf(keyNode) + costOf(shape.value);
  return {
    write(writer, collection) {
      const entries = layout.entries(collection);
      writer.descend();
      const token = framing.open(writer, entries.length);
      writeEntries(writer, shape, entries);
      framing.close(writer, token);
      writer.ascend();
    },
    read(reader) {
      reader.descend();
      const extent = framing.enter(reader);
      reader.spend(cost);
      const collection = layout.create();
      for (let index = 0; framing.more(reader, extent, index); index++) {
        const before = reader.pos;
        let key: unknown;
        try {
          key = shape.key.read(reader);
          framing.beforeValue?.(reader, extent);
          layout.add(collection, key, shape.value.read(reader));
          if (reader.pos === before) reader.countEmptyItems(1);
          reader.spend(entryCost);
        } catch (thrown) {
          throw within(thrown, stepFor(key, index), before);
        }
      }
      framing.leave(reader, extent);
      reader.ascend();
      return collection;
    },
    shape,
  };
}
