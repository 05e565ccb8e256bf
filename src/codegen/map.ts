import { checkSurrogates, KeyBytes } from '../compile/distinct-keys.js';
import { changedMeanwhile, checkReadKey, compileMap, entryCost, mapWriter, plainMap, stepFor } from '../compile/map.js';
import type { Compiler, MapShape, Node } from '../compile/node.js';
import type { MapLayout } from '../layout/layout.js';
import { checkCollisions } from '../wire/collisions.js';
import { isWellFormed } from '../wire/well-formed.js';
import { withEmitter } from './emitter.js';
import type { ReadCode } from './read-code.js';
import type { WriteCode } from './write-code.js';

/** Declares the record of one map's keys, if they can merge in any way, and returns its name. */
function declareKeyBytes(code: ReadCode | WriteCode, { merging }: MapShape): string | undefined {
  if (merging !== 'possible') return undefined;
  const keys = code.name('keyBytes');
  code.add(`const ${keys} = new ${code.use(KeyBytes, 'KeyBytes')}();`);
  return keys;
}

function writeMap(code: WriteCode, shape: MapShape, given: string): void {
  const { layout, key: keyNode, value: valueNode, framing } = shape;
  const map = code.name('map');
  const [count, key, value] = [code.name(`${map}Count`), code.name('key'), code.name('item')];
  const changed = `throw ${code.use(changedMeanwhile, 'changedMeanwhile')}();`;
  code.add(`const ${map} = ${code.use(plainMap, 'plainMap')}(${code.use(layout, 'layout_map')}, ${given});`);
  code.add(`const ${count} = ${map}.size;`);
  const keys = declareKeyBytes(code, shape);
  const hasSurrogate = shape.merging === 'loneSurrogates' && code.name('hasSurrogate');
  if (hasSurrogate) code.add(`let ${hasSurrogate} = false;`);
  code.framed(framing, count, () => {
    code.add('let index = 0;');
    code.branch(`for (const [${key}, ${value}] of ${map})`, () => {
      code.add(`if (index === ${count}) ${changed} const before = pos; try {`);
      code.value(keyNode, key);
      if (hasSurrogate) code.add(`if (!${code.use(isWellFormed, 'isWellFormed')}(${key})) ${hasSurrogate} = true;`);
      if (keys) {
        code.settle();
        code.add(`${keys}.addWritten(writer.view, before, pos);`);
      }
      code.value(valueNode, value);
      code.settle();
      code.add('if (pos === before) writer.countEmptyItems(1);');
      code.catchWithPath(`${code.use(stepFor, 'stepFor')}(${key}, index)`);
      code.add('index++;');
    });
    if (hasSurrogate)
      code.add(`if (${hasSurrogate}) ${code.use(checkSurrogates, 'checkSurrogates')}(Array.from(${map}.keys()));`);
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
  code.add(`${code.spend(shape.layout.cost)} let index = 0;`);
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
  const keys = declareKeyBytes(code, shape);
  const addKey = (key: string): void => {
    // A conversion that fails must leave `key` unset, as the path shows it.
    const read = code.name('keyRead');
    code.add(`let ${read};`);
    if (shape.readKey === shape.key.read) code.value(shape.key, read);
    else code.add(code.call(code.use(shape.readKey, 'readKey'), '', read));
    code.add(`${key} = ${read};`);
    if (keys) {
      const check = code.use(checkReadKey, 'checkReadKey');
      code.add(`offset = before; ${check}(reader, ${map}, ${key}, ${keys}, ${keys}.add(before, pos));`);
    }
    code.add(beforeValue(code, shape));
  };
  code.add(`const ${map} = new Map();`);
  const check = code.use(checkCollisions, 'checkCollisions');
  const store = (key: string, value: string): string =>
    `offset = before; ${check}(${map}, ${key}); ${map}.set(${key}, ${value});`;
  readEntries(code, shape, addKey, store);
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
