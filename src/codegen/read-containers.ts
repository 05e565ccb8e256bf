import { fillGap } from '../compile/members.js';
import { arrayCost, costOf, recordCost } from '../compile/memory.js';
import type { ArrayShape, Node, RecordShape } from '../compile/node.js';
import { ABSENT, assemble, constructorFailed } from '../layout/instances.js';
import { POINTER } from '../wire/memory-costs.js';
import type { ReadCode } from './read-code.js';
import { inlineOf, Run } from './run.js';
import { isPlain, property } from './source.js';

/** Room for at most so many items is made on the word of counts and sizes. */
const TRUSTED_COUNT = 1024;

/** An expression: the number of items if all are as large as the first, or 0. That is cheaper than growing an array. */
function guessCount(code: ReadCode, { shape }: Node): string {
  const framing = 'framing' in shape && shape.kind !== 'option' ? shape.framing : undefined;
  if (!framing?.head) return '0';
  const run = new Run(code).prefix(framing.head);
  const size = `(length + ${run.size + (framing.tail === undefined ? 0 : 1)})`;
  return `${run.test()} && (stop - p) % ${size} === 0 ? (stop - p) / ${size} : 0`;
}

function readArray(code: ReadCode, { item, framing, min, max, resume }: ArrayShape, target: string): void {
  const inline = inlineOf(item);
  const [items, value] = [code.local(), code.local()];
  const limits = [...(framing.extent === 'count' ? ['extent'] : []), ...(Number.isFinite(max) ? [max] : [])];
  const make = (bound: string): string =>
    `const count = Math.min(${[bound, ...limits]}), ${items} = count > 0 ? new Array(count) : [];`;
  const itemCost = POINTER + costOf(item);
  code.add('let n = 0, step;');
  if (inline && framing.extent !== 'terminator') {
    // The bytes that are really there bound the count, so the array can have its size from the start.
    const run = new Run(code).value(inline, `${items}[n]`);
    code.add(make(`(stop - p) / ${run.size} | 0, Math.min(c.allowed - c.memory, 2e9) / ${itemCost} | 0`));
    code.add(`try { for (; n < count && ${run.test()}; n++) { step = n; ${run.take()} } c.memory += n * ${itemCost};`);
  } else {
    const bound = framing.extent === 'count' ? 'stop - p' : guessCount(code, item);
    code.add(`${make(`${bound}, ${TRUSTED_COUNT}`)} try {`);
  }
  code.add(
    `for (; step = undefined, ${Number.isFinite(max) ? `n < ${max} && ` : ''}${code.more(framing, 'n')}; n++) { step = n; const before = p; let ${value};`,
  );
  code.value(item, value);
  code.add(`if (p === before) { c.pos = p; c.countEmptyItems(1); } ${code.spend(itemCost)} ${items}[n] = ${value}; }`);
  code.catchWithPath('step', 'at');
  code.add(`if (n < count) ${items}.length = n;`);
  const isUnusual = `n < ${min}${Number.isFinite(max) ? ` || ${code.more(framing, 'n')}` : ''}`;
  code.add(`if (${isUnusual}) { ${code.call(resume, `extent, start, ${items}`, target)} }`);
  const spend = code.spend(`n ? ${arrayCost(framing, false)} : ${arrayCost(framing, true)}`);
  code.add(`else { ${code.leave(framing)} ${spend} ${target} = ${items}; }`);
}

/** At the first surprise it leaves the block `usual`, with the first `n` fields read. */
function readFields(code: ReadCode, { members, framing, keys }: RecordShape, values: string[], usual: string): void {
  const giveUp = (unless: string, count: number): string => `if (!(${unless})) { n = ${count}; break ${usual}; }`;
  let run = new Run(code);
  let firstInRun = 0;
  const endRun = (next: number): void => {
    if (run.size > 0) code.add(`${giveUp(run.test(), firstInRun)} ${run.take()}`);
    run = new Run(code);
    firstInRun = next;
  };
  for (const [index, { key, node, fill }] of members.entries()) {
    const inline = inlineOf(node);
    if (keys && fill) {
      endRun(index + 1);
      const keyRun = new Run(code).constant(key.bytes);
      code.add(`if (${keyRun.test()}) { ${keyRun.take()} n = ${index};`);
      code.value(node, values[index]);
      code.add(`} else ${values[index]} = ${code.use(ABSENT)};`);
    } else if (inline) {
      run.constant(key.bytes).value(inline, values[index], `n = ${index};`);
    } else {
      run.constant(key.bytes);
      endRun(index + 1);
      if (!keys && framing.head !== null) code.add(`n = -1; ${giveUp(code.more(framing, index), index)}`);
      code.add(`n = ${index};`);
      code.value(node, values[index]);
    }
  }
  endRun(members.length);
  // Keys are matched in line only, so a container that counts its entries instead has not been touched.
  if (framing.head !== null)
    code.add(`n = -1; ${giveUp(`!(${code.more(framing, keys ? 0 : members.length)})`, members.length)}`);
}

function makeRecord(code: ReadCode, { layout, members }: RecordShape, values: string[], target: string): void {
  const stored = [...members.entries()].filter(([, { field }]) => field.property !== undefined);
  const hasGaps = members.some(({ field }) => field.optional);
  code.add('n = -1;');
  if (layout.tuple) {
    code.add(`${target} = [${values}];`);
  } else if (
    layout.create ||
    layout.checkBlank ||
    !stored.every(([, { field }]) => isPlain(field)) ||
    (hasGaps && !layout.Class)
  ) {
    code.add(`${target} = ${code.use(assemble)}(${code.use(layout)}, [${values}], start);`);
  } else if (layout.Class) {
    code.add(`try { ${target} = new ${code.use(layout.Class)}(); }`);
    code.add(`catch (thrown) { throw ${code.use(constructorFailed)}(thrown, ${code.use(layout)}, start); }`);
    for (const [index, { field }] of stored) {
      const store = `n = ${index}; ${property(target, field.property as string)} = ${values[index]};`;
      code.add(field.optional ? `if (${values[index]} !== ${code.use(ABSENT)}) { ${store} }` : store);
    }
  } else {
    const entries = stored.map(
      ([index, { field }]) => `${property('', field.property as string).slice(1, -1)}: ${values[index]}`,
    );
    code.add(`${target} = { ${entries} };`);
  }
}

function readRecord(code: ReadCode, shape: RecordShape, target: string): void {
  const { members, framing, resume } = shape;
  const values = members.map(() => code.local());
  const [whole, usual] = [code.local(), code.local()];
  code.add(code.spend(recordCost(members)));
  code.add(`let ${[...values, 'n = -1']}; ${whole}: { ${usual}: try {`);
  readFields(code, shape, values, usual);
  code.add(`${code.leave(framing)} at = start;`);
  for (const [index, member] of members.entries()) {
    if (!member.fill) continue;
    const fill = `${code.use(fillGap)}(${code.use(member)}, start)`;
    code.add(`if (${values[index]} === ${code.use(ABSENT)}) { n = ${index}; ${values[index]} = ${fill}; }`);
  }
  makeRecord(code, shape, values, target);
  code.add(`break ${whole};`);
  code.catchWithPath(code.stepOf(shape), 'at');
  code.add(`${code.call(resume, `extent, start, [${values}], n`, target)} }`);
}

/** Adds the code that reads into the variable `target`. */
export function readContainer(code: ReadCode, shape: ArrayShape | RecordShape, target: string): void {
  code.entered(shape.framing, () =>
    shape.kind === 'array' ? readArray(code, shape, target) : readRecord(code, shape, target),
  );
}
