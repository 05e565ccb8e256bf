import { checkSurrogates } from '../compile/distinct-keys.js';
import { KeyTree, type KnownKey, type Maker } from '../compile/key-tree.js';
import { changedMeanwhile, compileMap } from '../compile/map.js';
import { costOf } from '../compile/memory.js';
import type { Compiler, MapShape, Node } from '../compile/node.js';
import { recordWriter } from '../compile/record.js';
import type { MapLayout } from '../layout/layout.js';
import { mayBeIndex, setOwn } from '../layout/properties.js';
import { checkName } from '../wire/collisions.js';
import { ENTRY, POINTER } from '../wire/memory-costs.js';
import { isWellFormed } from '../wire/well-formed.js';
import { withEmitter } from './emitter.js';
import { beforeValue, readEntries } from './map.js';
import type { ReadCode } from './read-code.js';
import type { WriteCode } from './write-code.js';

/** A sequence of keys gets a maker after so many objects, which together cost more than the maker does. */
const USES_FOR_MAKER = 256;
/** The most makers in one tree. */
const MAX_MAKERS = 16;

/** Functions of one text would share what the engine learns about their keys, so each has a number in its name. */
let makersLinked = 0;

/**
 * An object that grows key by key changes its shape each time, and soon becomes a hash table. A maker copies a blank
 * one instead, and has a statement for each key, where the engine learns its place. The keys come from the input, so
 * they are given as values and never enter the text.
 */
function linkMaker(keys: string[], link: ReadCode['link']): Maker | undefined {
  // A copy would make room for every index below a key such as "1000".
  if (keys.some(mayBeIndex)) return undefined;
  // Of all ways to make an object with these keys, only this one keeps every property inside it.
  const blank = JSON.parse(`{${keys.map((key) => `${JSON.stringify(key)}:null`)}}`);
  const stores = keys.map((_, index) => `object[keys[${index}]] = values[${index}];`);
  const body = `const object = { ...blank }; ${stores.join(' ')} return object;`;
  const given = new Map<unknown, string>().set(keys, 'keys').set(blank, 'blank');
  return link<Maker>({ text: `function make_record${++makersLinked}(values) { ${body} }`, given });
}

/** Gives the function that makes the object for a sequence of keys that the tree knows. */
function objectMaker(tree: KeyTree, link: ReadCode['link']): (last: KnownKey, values: unknown[]) => object {
  return (last, values) => {
    if (last.maker) return last.maker(values);
    if (tree.makers < MAX_MAKERS && ++last.uses === USES_FOR_MAKER) {
      tree.makers++;
      last.maker = linkMaker(last.keys(), link);
    }
    return last.fill({}, values);
  };
}

function writeRecord(code: WriteCode, shape: MapShape, object: string): void {
  const { layout, framing } = shape;
  const tree = code.use(new KeyTree(shape.key.write), 'keyTree');
  const [count, key, value] = [code.name(`${object}Count`), code.name('key'), code.name('item')];
  const hasSurrogate = code.name('hasSurrogate');
  const isCounted = framing.extent === 'count';
  code.add(`${code.use(layout.check, 'check_record')}(${object});`);
  code.add(`const ${count} = ${isCounted ? `Object.keys(${object}).length` : 0};`);
  code.framed(framing, count, () => {
    code.add(`let known = ${tree}.root; let index = 0; let ${hasSurrogate} = false;`);
    code.branch(`for (const ${key} in ${object})`, () => {
      code.add(`if (!Object.prototype.hasOwnProperty.call(${object}, ${key})) continue; try {`);
      code.add(`if (known !== undefined) known = ${tree}.follow(known, ${key});`);
      code.add('if (known !== undefined) { writer.pos = pos; known.literal.write(writer); pos = writer.pos; }');
      code.add(`else { ${code.call(code.use(shape.key.write, 'writeKey'), key)}`);
      code.add(`if (!${code.use(isWellFormed, 'isWellFormed')}(${key})) ${hasSurrogate} = true; }`);
      code.add(`const ${value} = ${object}[${key}];`);
      code.value(shape.value, value);
      code.settle();
      code.catchWithPath(key);
      code.add('index++;');
    });
    if (isCounted) code.add(`if (index !== ${count}) throw ${code.use(changedMeanwhile, 'changedMeanwhile')}();`);
    code.add(`if (${hasSurrogate}) ${code.use(checkSurrogates, 'checkSurrogates')}(Object.keys(${object}));`);
    code.add(`${tree}.note(known, index); view = writer.view;`);
  });
}

/** While the tree knows the keys, `known` is the last of them and the values wait in a list. After that they go into the object. */
function readRecord(code: ReadCode, shape: MapShape, target: string): void {
  const keyTree = new KeyTree(shape.key.write);
  const tree = code.use(keyTree, 'keyTree');
  const [object, values] = [code.name('record'), code.name('values')];
  const addKey = (key: string): void => {
    code.add('let next = known?.child; reader.pos = pos;');
    code.add('while (next !== undefined && !next.literal.take(reader, stop)) next = next.sibling;');
    code.add(`if (next !== undefined) { pos = reader.pos; ${key} = next.text; } else {`);
    code.add(`${code.call(code.use(shape.readKey, 'readKey'), '', key)}`);
    code.add(`${code.use(checkName, 'checkName')}(reader, ${key}, index); ${beforeValue(code, shape)}`);
    code.add(`if (known !== undefined && (next = ${tree}.follow(known, ${key})) === undefined)`);
    code.add(`${object} = known.fill({}, ${values}); } known = next;`);
  };
  const set = code.use(setOwn, 'setOwn');
  const store = (key: string, value: string): string =>
    `if (known !== undefined) ${values}[index] = ${value}; else ${set}(${object}, ${key}, ${value});`;
  code.add(`let known = ${tree}.root; let ${object}; const ${values} = new Array(${tree}.lastCount);`);
  readEntries(code, shape, addKey, store);
  // An object from a maker shares its keys with the others, and needs no hash table.
  code.add(`if (known?.maker !== undefined) reader.offHeap += index * ${ENTRY + costOf(shape.key) - POINTER};`);
  const make = code.use(objectMaker(keyTree, code.link), 'makeRecord');
  code.add(`${tree}.note(known, index); ${target} = known !== undefined ? ${make}(known, ${values}) : ${object};`);
}

/** Compiles a `record` to its closures, with its emitter beside them. */
export function compileEmittingRecord(layout: MapLayout, compiler: Compiler): Node {
  const node = compileMap(layout, compiler, recordWriter);
  const shape = node.shape as MapShape;
  return withEmitter(node, {
    name: 'record',
    size: 4,
    write: (code, value) => writeRecord(code, shape, value),
    read: (code, target) => code.entered(shape.framing, () => readRecord(code, shape, target)),
  });
}
