import { ABSENT, assemble, constructorFailed, readField } from '../../layout/instances.js';
import type { FieldLayout } from '../../layout/layout.js';
import { within } from '../../wire/fault.js';
import { fillGap, isUndefined } from '../members.js';
import type { Member, RecordShape } from '../node.js';
import { inlineOf, ReadCode, Run } from './read-code.js';
import { property, type Source } from './source.js';
import { WriteCode } from './write-code.js';

/** Whether `object[property]` reaches the field. */
function isPlain(field: FieldLayout): field is FieldLayout & { property: string | number } {
  return !field.access && (typeof field.property === 'string' || typeof field.property === 'number');
}

/** Ends the `try` in which `n` is the number of the field at hand. */
function catchWithPath(code: Source, members: readonly Member[], offset: string): void {
  const steps = code.use(members.map(({ field }) => field.step));
  code.add(`} catch (thrown) { throw ${code.use(within)}(thrown, ${steps}[n], ${offset}); }`);
}

export function recordWriteCode({ layout, members, container, keys }: RecordShape): WriteCode {
  const code = new WriteCode();
  const usual = layout.Class ? `value?.constructor === ${code.use(layout.Class)} && !Array.isArray(value)` : 'false';
  code.add(`if (!(${usual})) ${code.use(layout.check)}(value);`);
  code.add(`w.descend(); const token = ${code.use(container.open)}(w, ${keys ? 0 : members.length});`);
  code.add('let p = w.pos, v, n = 0; try {');
  for (const [index, { field, key, node, omit }] of members.entries()) {
    const value = code.local();
    const load = isPlain(field)
      ? property('value', field.property)
      : `${code.use(readField)}(${code.use(field)}, value)`;
    code.add(`n = ${index}; const ${value} = ${load};`);
    if (omit) {
      code.settle();
      code.add(omit === isUndefined ? `if (${value} !== undefined) {` : `if (!${code.use(omit)}(${value})) {`);
    }
    code.constant(key.bytes);
    // An optional field that was not left out has a value.
    code.value(omit && node.shape.kind === 'option' && node.shape.empty === ABSENT ? node.shape.inner : node, value);
    if (omit) {
      code.settle();
      code.add('}');
    }
  }
  code.settle();
  catchWithPath(code, members, 'undefined');
  code.add(`w.pos = p; ${code.use(container.close)}(w, token); w.depth--;`);
  return code;
}

/** Reads field `i` into `f<i>`. At the first surprise it leaves the block `usual`, with the first `n` fields read. */
function readFields(code: ReadCode, members: readonly Member[], hasKeys: boolean): void {
  let run = new Run(code);
  let firstInRun = 0;
  const endRun = (next: number): void => {
    if (run.size > 0) code.add(`if (!(${run.test()})) { n = ${firstInRun}; break usual; } ${run.take()}`);
    run = new Run(code);
    firstInRun = next;
  };
  for (const [index, { key, node, fill }] of members.entries()) {
    const inline = inlineOf(node);
    if (hasKeys && fill) {
      endRun(index + 1);
      const keyRun = new Run(code).constant(key.bytes);
      code.add(`if (${keyRun.test()}) { ${keyRun.take()} n = ${index};`);
      code.value(node, `f${index}`);
      code.add(`} else f${index} = ${code.use(ABSENT)};`);
    } else if (inline) {
      run.constant(key.bytes).value(inline, `f${index}`, `n = ${index};`);
    } else {
      run.constant(key.bytes);
      endRun(index + 1);
      if (!hasKeys) code.add(`n = -1; if (!(${code.more(index)})) { n = ${index}; break usual; }`);
      code.add(`n = ${index};`);
      code.value(node, `f${index}`);
    }
  }
  endRun(members.length);
  // Keys are matched in line only, so a container that counts its entries instead has not been touched.
  code.add(`n = -1; if (${code.more(hasKeys ? 0 : members.length)}) { n = ${members.length}; break usual; }`);
}

function returnValue(code: ReadCode, { layout, members }: RecordShape, values: string): void {
  const stored = [...members.entries()].filter(([, { field }]) => field.property !== undefined);
  const hasGaps = members.some(({ field }) => field.optional);
  code.add('n = -1;');
  if (layout.tuple) {
    code.add(`return ${values};`);
  } else if (layout.create || !stored.every(([, { field }]) => isPlain(field)) || (hasGaps && !layout.Class)) {
    code.add(`return ${code.use(assemble)}(${code.use(layout)}, ${values}, start);`);
  } else if (layout.Class) {
    code.add(`let made; try { made = new ${code.use(layout.Class)}(); }`);
    code.add(`catch (thrown) { throw ${code.use(constructorFailed)}(thrown, ${code.use(layout)}, start); }`);
    for (const [index, { field }] of stored) {
      const store = `n = ${index}; ${property('made', field.property as string)} = f${index};`;
      code.add(field.optional ? `if (f${index} !== ${code.use(ABSENT)}) { ${store} }` : store);
    }
    code.add('return made;');
  } else {
    const entries = stored.map(
      ([index, { field }]) => `${property('', field.property as string).slice(1, -1)}: f${index}`,
    );
    code.add(`return { ${entries.join(', ')} };`);
  }
}

export function recordReadCode(shape: RecordShape): ReadCode {
  const { members, container, keys, resume } = shape;
  const code = new ReadCode(container);
  const names = members.map((_, index) => `f${index}`);
  const values = `[${names.join(', ')}]`;
  code.add(`let ${[...names, 'n = -1'].join(', ')}; usual: try {`);
  readFields(code, members, keys !== undefined);
  code.add(`${code.leave()} at = start;`);
  for (const [index, member] of members.entries()) {
    if (!member.fill) continue;
    const fill = `${code.use(fillGap)}(${code.use(member)}, start)`;
    code.add(`if (f${index} === ${code.use(ABSENT)}) { n = ${index}; f${index} = ${fill}; }`);
  }
  returnValue(code, shape, values);
  catchWithPath(code, members, 'at');
  code.add(`r.pos = p; return ${code.use(resume)}(r, extent, start, ${values}.slice(0, n));`);
  return code;
}
