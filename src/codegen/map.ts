import { changedMeanwhile, compileMap, entryCost, mapWriter, plainMap, stepFor } from '../compile/map.js';
import { mapCost } from '../compile/memory.js';
import type { Compiler, MapShape, Node } from '../compile/node.js';
import type { MapLayout } from '../layout/layout.js';
import { withEmitter } from './emitter.js';
import type { ReadCode } from './read-code.js';
import type { WriteCode } from './write-code.js';

function writeMap(code: WriteCode, { layout, key: keyNode, value: valueNode, framing }: MapShape, given: string): void {
  const map = code.name('map');
  const [count, key, value] = [code.name(`${map}Count`), code.name('key'), code.name('item')];
  const changed = `throw ${code.use(changedMeanwhile, 'changedMeanwhile')}();`;
  code.add(`const ${map} = ${code.use(plainMap, 'plainMap')}(${code.use(layout, 'layout_map')}, ${given});`);
  code.add(`const ${count} = ${map}.size;`);
  code.framed(framing, count, () => {
    code.add('let index = 0;');
    code.branch(`for (const [${key}, ${value}] of ${map})`, () => {
      code.add(`if (index === ${count}) ${changed} const before = pos; try {`);
      code.value(keyNode, key);
      code.value(valueNode, value);
      code.settle();
      code.add('if (pos === before) writer.countEmptyItems(1);');
      code.catchWithPath(`${code.use(stepFor, 'stepFor')}(${key}, index)`);
      code.add('index++;');
    });
    code.add(`if (index !== ${count}) ${changed}`);
  });
}

/** Statements that ready the reader for a value, after a key that was not read in line. */
export function beforeValue(code: ReadCode, { framing }: MapShape): string {
  return framing.beforeValue ? `${code.use(framing.beforeValue, 'beforeValue')}(reader, extent);` : '';
}

/** Adds the loop over the entries, and the end of the framing. `addKey` reads a key, and `store` is the statement that keeps an entry. */
export function readEntries(
  code: ReadCode,
  shape: MapShape,
  addKey: (key: string) => void,
  store: (key: string, value: string) => string,
): void {
  const [key, value] = [code.name('key'), code.name('item')];
  code.add(`${code.spend(mapCost(shape.layout))} let index = 0;`);
  code.add(`for (; ${code.more(shape.framing, 'index')}; index++) {`);
  code.add(`const before = offset = pos; let ${key}, ${value}; try {`);
  addKey(key);
  code.value(shape.value, value);
  code.add(`${store(key, value)} if (pos === before) { reader.pos = pos; reader.countEmptyItems(1); }`);
  code.add(code.spend(entryCost(shape)));
  code.catchWithPath(`${code.use(stepFor, 'stepFor')}(${key}, index), offset`);
  code.add(`} ${code.leave(shape.framing)}`);
}

function readMap(code: ReadCode, shape: MapShape, target: string): void {
  const map = code.name('map');
  const addKey = (key: string): void => {
    // A conversion that fails must leave `key` unset, as the path shows it.
    const read = code.name('keyRead');
    code.add(`let ${read};`);
    if (shape.readKey === shape.key.read) code.value(shape.key, read);
    else code.add(code.call(code.use(shape.readKey, 'readKey'), '', read));
    code.add(`${key} = ${read}; ${beforeValue(code, shape)}`);
  };
  code.add(`const ${map} = new Map();`);
  readEntries(code, shape, addKey, (key, value) => `${map}.set(${key}, ${value});`);
  code.add(`${target} = ${map};`);
}

/** Compiles a `Map` to its closures, with its emitter beside them. */
export function compileEmittingMap(layout: MapLayout, compiler: Compiler): Node {
  const node = compileMap(layout, compiler, mapWriter);
  const shape = node.shape as MapShape;
  return withEmitter(node, {
    name: 'map',
    size: 3,
    write: (code, value) => writeMap(code, shape, value),
    read: (code, target) => code.entered(shape.framing, () => readMap(code, shape, target)),
  });
}
