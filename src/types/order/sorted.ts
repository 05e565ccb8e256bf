// The option `sorted` of maps, records and sets.

import { type Emitter, type EmittingNode, withEmitter } from '../../codegen/emitter.js';
import { listWriter, stepFor } from '../../compile/map.js';
import type { Compiler, MapShape, Node } from '../../compile/node.js';
import { Fault, within } from '../../errors/fault.js';
import { defineType, invalidType, ownLayout } from '../../layout/define.js';
import type { Rank } from '../../layout/forms.js';
import type { MapLayout, Order } from '../../layout/layout.js';
import { unknownOptions } from '../../layout/option-names.js';
import type { AnyType, NsonType } from '../../layout/type.js';
import type { Writer } from '../../wire/writer.js';
import { compareRanks, rankerFor } from './rank.js';

/** Chooses between the two forms of the collection `name`. */
export function bySorting(
  name: string,
  options: { sorted?: boolean } | undefined,
  plain: NsonType<never>,
  sorted: (plain: AnyType) => NsonType<never>,
): NsonType<never> {
  const [mistake] = unknownOptions(options, ['sorted']);
  const isSorted = options?.sorted ?? false;
  if (mistake || typeof isSorted !== 'boolean') return invalidType(`${name}: ${mistake ?? 'sorted is true or false'}`);
  return isSorted ? sorted(plain) : plain;
}

/** The order of a `BTreeMap` or `BTreeSet` with this type of key. */
export function orderOf(type: AnyType): Order {
  return (keys) => {
    const rank = rankerFor(type);
    const ranks: Rank[] = [];
    let isInOrder = true;
    let index = 0;
    try {
      for (; index < keys.length; index++) {
        ranks.push(rank(keys[index]));
        isInOrder &&= index === 0 || compareRanks(ranks[index - 1], ranks[index]) < 0;
      }
    } catch (thrown) {
      throw within(thrown, stepFor(keys[index], index));
    }
    if (isInOrder) return undefined;
    const places = ranks.map((_, place) => place).sort((one, other) => compareRanks(ranks[one], ranks[other]));
    const repeat = places.find((place, at) => at > 0 && compareRanks(ranks[places[at - 1]], ranks[place]) === 0);
    if (repeat === undefined) return places;
    const fault = new Fault('INVALID_VALUE', 'in Rust this key equals an earlier one; keep only one of them');
    throw within(fault, stepFor(keys[repeat], repeat));
  };
}

/** A collection that is in order already takes the way of one that is not sorted. */
function sortingNode(node: EmittingNode, keysOf: (collection: never) => unknown[]): Node {
  const shape = node.shape as MapShape;
  const emitter = node.emitter as Emitter;
  const { check, order, entries } = shape.layout as Required<MapLayout>;
  function placesOf(collection: unknown): number[] | undefined {
    check(collection);
    return order(keysOf(collection as never));
  }
  const writeList = listWriter(shape, (moved) => moved as [unknown, unknown][]);
  function writeMoved(writer: Writer, collection: unknown, places: number[]): void {
    const all = entries(collection);
    const moved = places.map((place) => all[place]);
    writeList(writer, moved);
  }
  function write(writer: Writer, collection: unknown): void {
    const places = placesOf(collection);
    if (places) writeMoved(writer, collection, places);
    else node.write(writer, collection);
  }
  return withEmitter(
    { ...node, write },
    {
      ...emitter,
      write(code, value) {
        const places = code.name('places');
        code.add(`const ${places} = ${code.use(placesOf, 'placesOf')}(${value});`);
        code.branch(`if (${places} === undefined)`, () => emitter.write(code, value));
        code.branch('else', () => code.add(code.call(code.use(writeMoved, 'writeMoved'), `${value}, ${places}`)));
      },
    },
  );
}

/** The sorted form of a map or a record. `keysOf` lists its keys as `entries` does. */
export function sortedMap(plain: AnyType, keysOf: (collection: never) => unknown[]): NsonType<never> {
  const unsorted = ownLayout(plain) as MapLayout;
  const compile = unsorted.compile as (layout: MapLayout, compiler: Compiler) => Node;
  return defineType({
    ...unsorted,
    order: orderOf(unsorted.key),
    compile(layout: MapLayout, compiler: Compiler): Node {
      const node = compile(layout, compiler);
      rankerFor(layout.key);
      return sortingNode(node, keysOf);
    },
  });
}
