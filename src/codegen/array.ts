import { compileArray } from '../compile/array.js';
import { arrayCost, costOfItem } from '../compile/memory.js';
import type { ArrayShape, Compiler, Node } from '../compile/node.js';
import { numberRunOf } from '../compile/number-runs.js';
import type { Framing } from '../format/contract.js';
import type { ArrayLayout } from '../layout/layout.js';
import { withEmitter } from './emitter.js';
import type { ReadCode } from './read-code.js';
import type { WriteCode } from './write-code.js';

/** Room for at most so many items is made on the word of counts and sizes. */
const TRUSTED_COUNT = 1024;

function writeArray(code: WriteCode, { item, itemSize, framing, min, max, check }: ArrayShape, items: string): void {
  const [count, value] = [code.name(`${items}Count`), code.name('item')];
  const anyLength = min === 0 && !Number.isFinite(max);
  code.add(`${anyLength ? `if (!Array.isArray(${items})) ` : ''}${code.use(check, 'check_array')}(${items});`);
  code.add(`const ${count} = ${items}.length;`);
  code.framed(framing, count, () => {
    const isReserved = itemSize > 0;
    code.settle();
    if (isReserved) code.add(code.reserve(itemSize > 1 ? `${count} * ${itemSize}` : count));
    code.add('let index = 0; try {');
    code.branch(`for (; index < ${count}; index++)`, () => {
      code.add(`const ${value} = ${items}[index]; ${isReserved ? '' : 'const before = pos;'}`);
      code.value(item, value);
      code.settle(isReserved);
      if (!isReserved) code.add('if (pos === before) writer.countEmptyItems(1);');
    });
    code.catchWithPath('index');
  });
}

/** An expression, if items state their size: their number if all are as large as the first, or 0. It spares growing the array. */
function guessCount(code: ReadCode, { shape }: Node): string | undefined {
  if (!('framing' in shape && 'head' in shape.framing && shape.framing.head)) return undefined;
  const run = code.run().prefix(shape.framing.head);
  const size = `(length + ${run.size + (shape.framing.tail === undefined ? 0 : 1)})`;
  return `${run.test()} && (stop - pos) % ${size} === 0 ? (stop - pos) / ${size} : 0`;
}

function readArray(code: ReadCode, { item, framing, min, max, resume }: ArrayShape, target: string): void {
  const [items, value] = [code.name('items'), code.name('item')];
  const [isCounted, isBounded] = [framing.extent === 'count', Number.isFinite(max)];
  const itemCost = costOfItem(item, framing);
  const more = code.more(framing, 'index');
  const run = code.fitsRun(item) && framing.extent !== 'terminator' && code.run().value(item, `${items}[index]`);
  const guess = isCounted ? 'stop - pos' : guessCount(code, item);
  // The bytes that are really there bound the count of a run, so that array can have its size from the start.
  const bound = run
    ? `(stop - pos) / ${run.size} | 0, Math.min(reader.allowed - reader.memory, 2e9) / ${itemCost} | 0`
    : guess && `${guess}, ${TRUSTED_COUNT}`;
  if (bound) code.add(`const room = Math.min(${bound}${isCounted ? ', extent' : ''}${isBounded ? `, ${max}` : ''});`);
  code.add(`const ${items} = ${bound ? 'room > 0 ? new Array(room) : ' : ''}[]; let index = 0; let step; try {`);
  if (run) {
    code.add(`for (; index < room && ${run.test()}; index++) { step = index; ${run.take()} }`);
    code.add(`reader.memory += index * ${itemCost};`);
  }
  code.add(`for (; step = undefined, ${isBounded ? `index < ${max} && ` : ''}${more}; index++) {`);
  code.add(`step = index; const before = pos; let ${value};`);
  code.value(item, value);
  code.add(`if (pos === before) { reader.pos = pos; reader.countEmptyItems(1); }`);
  code.add(`${code.spend(itemCost)} ${items}[index] = ${value}; }`);
  code.catchWithPath('step, offset');
  if (bound) code.add(`if (index < room) ${items}.length = index;`);

  const spend = code.spend(`index > 0 ? ${arrayCost(framing, false)} : ${arrayCost(framing, true)}`);
  const finish = `${code.leave(framing)} ${spend} ${target} = ${items};`;
  if (!isBounded) return void code.add(finish);
  const refuse = code.call(code.use(resume, 'resume_array'), `extent, start, ${items}`, target);
  code.add(`if (${min > 0 ? `index < ${min} || ` : ''}${more}) { ${refuse} } else { ${finish} }`);
}

/** Compiles an array to its closures, with its emitter beside them. */
export function compileEmittingArray(layout: ArrayLayout, compiler: Compiler, ownFraming?: Framing): Node {
  const node = compileArray(layout, compiler, ownFraming);
  const shape = node.shape as ArrayShape;
  // Packed numbers are the closures' fastest case, and generated code would write each with its tag first.
  if (shape.framing.packing && numberRunOf(shape.item)) return node;
  return withEmitter(node, {
    name: 'array',
    size: 2,
    write: (code, value) => writeArray(code, shape, value),
    read: (code, target) => code.entered(shape.framing, () => readArray(code, shape, target)),
  });
}
