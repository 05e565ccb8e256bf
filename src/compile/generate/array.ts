import { within } from '../../wire/fault.js';
import type { ArrayShape } from '../node.js';
import { inlineOf, ReadCode, Run } from './read-code.js';
import { WriteCode } from './write-code.js';

export function arrayWriteCode({ item, container, min, max, check }: ArrayShape): WriteCode {
  const code = new WriteCode();
  const usual = min === 0 && max === Number.POSITIVE_INFINITY ? 'Array.isArray(value)' : 'false';
  code.add(`if (!${usual}) ${code.use(check)}(value);`);
  code.add(`const count = value.length; w.descend(); const token = ${code.use(container.open)}(w, count);`);
  code.add('let p = w.pos, v, n = 0; try { for (; n < count; n++) { const item = value[n], before = p;');
  code.value(item, 'item');
  code.settle();
  if (!inlineOf(item)) code.add('if (p === before) w.countEmptyItems(1);');
  code.add(`} } catch (thrown) { throw ${code.use(within)}(thrown, n); }`);
  code.add(`w.pos = p; ${code.use(container.close)}(w, token); w.depth--;`);
  return code;
}

export function arrayReadCode({ item, container, min, max, resume }: ArrayShape): ReadCode {
  const code = new ReadCode(container);
  const inline = inlineOf(item);
  const addStep = `catch (thrown) { throw ${code.use(within)}(thrown, n, at); }`;
  if (inline && container.extent !== 'terminator') {
    // The bytes that are really there bound the count, so the array can have its size from the start.
    const run = new Run(code).value(inline, 'items[n]');
    const fitting = `Math.max(0, Math.floor((stop - p) / ${run.size}))`;
    code.add(`const count = Math.min(${fitting}, ${container.extent === 'count' ? 'extent, ' : ''}${max});`);
    code.add('const items = new Array(count); let n = 0;');
    code.add(`try { for (; n < count && ${run.test()}; n++) { ${run.take()} } } ${addStep}`);
    code.add('if (n < count) items.length = n;');
  } else {
    code.add('const items = []; let n = 0;');
  }
  code.add(`for (; ${code.more('n')}; n++) {`);
  const handOver = `{ r.pos = p; return ${code.use(resume)}(r, extent, start, items); }`;
  if (Number.isFinite(max)) code.add(`if (n >= ${max}) ${handOver}`);
  code.add('const before = p; let item; try {');
  code.value(item, 'item');
  code.add(`if (p === before) { r.pos = p; r.countEmptyItems(1); } } ${addStep} items.push(item); }`);
  if (min > 0) code.add(`if (n < ${min}) ${handOver}`);
  code.add(`${code.leave()} return items;`);
  return code;
}
