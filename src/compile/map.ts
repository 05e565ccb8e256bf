import { Fault, type Step, within } from '../errors/fault.js';
import type { Leaves, TextLeaf } from '../format/contract.js';
import { entriesInOrder } from '../layout/in-order.js';
import type { MapLayout } from '../layout/layout.js';
import { keyTextReader } from '../wire/key-cache.js';
import { ENTRY } from '../wire/memory-costs.js';
import type { Reader } from '../wire/reader.js';
import { isWellFormed } from '../wire/well-formed.js';
import type { Writer } from '../wire/writer.js';
import { checkSurrogates, KeyBytes, mergingOf } from './distinct-keys.js';
import { flattenMap } from './flatten/map.js';
import { costOf } from './memory.js';
import type { Compiler, MapShape, Node, Read, Write } from './node.js';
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

/** Strings come from the cache of keys. */
function keyReader({ shape, read }: Node): Read {
  if (shape.kind !== 'leaf' || shape.name !== 'string') return read;
  const leaf = shape.leaf as TextLeaf;
  const toText = keyTextReader();
  return (reader) => leaf.read(reader, toText);
}

/** The record of one map's keys, if its keys can merge in any way. */
function newKeyBytes({ merging }: MapShape): KeyBytes | undefined {
  return merging === 'possible' ? new KeyBytes() : undefined;
}

/** The memory that a map spends for each entry. */
export function entryCost({ key, value }: MapShape): number {
  return ENTRY + costOf(key) + costOf(value);
}

/** The fault for a collection whose entries are no longer as many as its count said. */
export function changedMeanwhile(): Fault {
  return new Fault('INVALID_VALUE', 'a getter or converter changed the collection while it was written; pass a copy');
}

function writeEntry(
  writer: Writer,
  shape: MapShape,
  key: unknown,
  value: unknown,
  index: number,
  keys?: KeyBytes,
): void {
  const before = writer.pos;
  try {
    shape.key.write(writer, key);
    keys?.addWritten(writer.view, before, writer.pos);
    shape.value.write(writer, value);
    if (writer.pos === before) writer.countEmptyItems(1);
  } catch (thrown) {
    throw within(thrown, stepFor(key, index));
  }
}

function writeEntries(writer: Writer, shape: MapShape, entries: (readonly [unknown, unknown])[]): void {
  const keys = newKeyBytes(shape);
  const isText = shape.merging === 'loneSurrogates';
  let hasSurrogate = false;
  for (let index = 0; index < entries.length; index++) {
    const key = entries[index][0];
    writeEntry(writer, shape, key, entries[index][1], index, keys);
    hasSurrogate ||= isText && !isWellFormed(key as string);
  }
  if (hasSurrogate) checkSurrogates(entries.map(([key]) => key));
}

/** Writes any collection, from the list of its entries. */
export function listWriter(shape: MapShape, entriesOf = shape.layout.entries): Write {
  return (writer, collection) => {
    const entries = entriesOf(collection);
    writer.descend();
    const token = shape.framing.open(writer, entries.length);
    writeEntries(writer, shape, entries);
    shape.framing.close(writer, token);
    writer.ascend();
  };
}

/** Checks a `Map`. One of another class is copied, since its `size` need not count what it yields. */
export function plainMap(layout: MapLayout, collection: unknown): Map<unknown, unknown> {
  layout.check?.(collection);
  const map = collection as Map<unknown, unknown>;
  return map.constructor === Map ? map : new Map(map);
}

/** Writes a `Map` without such a list. */
export function mapWriter(shape: MapShape): Write {
  const { layout, framing } = shape;
  const isText = shape.merging === 'loneSurrogates';
  return (writer, collection) => {
    const map = plainMap(layout, collection);
    const count = map.size;
    writer.descend();
    const token = framing.open(writer, count);
    const keys = newKeyBytes(shape);
    let hasSurrogate = false;
    let index = 0;
    for (const [key, value] of map) {
      if (index === count) throw changedMeanwhile();
      writeEntry(writer, shape, key, value, index++, keys);
      hasSurrogate ||= isText && !isWellFormed(key as string);
    }
    if (hasSurrogate) checkSurrogates([...map.keys()]);
    if (index !== count) throw changedMeanwhile();
    framing.close(writer, token);
    writer.ascend();
  };
}

/** Refuses a key that the map has already, unless the input simply repeats it. */
export function checkReadKey(
  reader: Reader,
  map: Map<unknown, unknown>,
  key: unknown,
  keys: KeyBytes,
  index: number,
): void {
  if (map.has(key)) keys.expectRepeat(reader.view, index);
}

/** Compiles a map of any kind. `writerOf` may know a faster way through its collection. */
export function compileMap(
  layout: MapLayout,
  compiler: Compiler,
  writerOf: (shape: MapShape) => Write = listWriter,
): Node {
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
    readKey: keyReader(keyNode),
    merging: mergingOf(layout.key),
    value: compiler.compile(layout.value),
    framing,
    flatten: flattenMap,
    writeEntries: (writer, entries) => writeEntries(writer, shape, entriesInOrder(layout, entries)),
  };
  const costOfEntry = entryCost(shape);
  return {
    write: writerOf(shape),
    read(reader) {
      reader.descend();
      const extent = framing.enter(reader);
      reader.spend(layout.cost);
      const collection = layout.create();
      const keys = newKeyBytes(shape);
      for (let index = 0; framing.more(reader, extent, index); index++) {
        const before = reader.pos;
        let key: unknown;
        try {
          key = shape.readKey(reader);
          layout.checkKey?.(reader, key, index);
          if (keys) checkReadKey(reader, collection as Map<unknown, unknown>, key, keys, keys.add(before, reader.pos));
          framing.beforeValue?.(reader, extent);
          layout.add(collection, key, shape.value.read(reader));
          if (reader.pos === before) reader.countEmptyItems(1);
          reader.spend(costOfEntry);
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
