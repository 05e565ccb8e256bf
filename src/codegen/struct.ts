import { fillGap, isUndefined } from '../compile/members.js';
import { structCost } from '../compile/memory.js';
import type { StructShape } from '../compile/node.js';
import { ABSENT, assemble, constructorFailed, readField } from '../layout/instances.js';
import type { Emitter } from './emitter.js';
import type { ReadCode } from './read-code.js';
import { isPlain, keyOf, propertyOf, unless } from './syntax.js';
import type { WriteCode } from './write-code.js';

// In the code of a struct, `field` is the number of the field at hand, or -1 where a fault belongs to none.

/** An expression: the step that a fault gains. */
function stepOf(code: ReadCode | WriteCode, { layout, members }: StructShape): string {
  const steps = members.map(({ field }) => field.step);
  return `${code.use(steps, `steps_${layout.name}`)}[field]`;
}

function writeStruct(code: WriteCode, shape: StructShape, object: string): void {
  const { layout, members, framing, keys } = shape;
  const { Class, check, name } = layout;
  const fits = Class ? code.use(Class, `$${name}`) : `Object && typeof ${object}.then !== 'function'`;
  const isObject = !layout.tuple && (!!Class || !layout.create);
  const surelyFits = isObject && `${object}?.constructor === ${fits} && !Array.isArray(${object})`;
  code.add(unless(surelyFits, `${code.use(check, `check_${name}`)}(${object});`));
  code.framed(framing, `${keys ? 0 : members.length}`, () => {
    code.add('let field = 0; try {');
    for (const [index, { field, key, node, omit }] of members.entries()) {
      const value = code.nameField(field);
      const load = isPlain(field)
        ? propertyOf(object, field.property)
        : `${code.use(readField, 'readField')}(${code.use(field, `${value}Field`)}, ${object})`;
      const own = node.shape;
      const addField = (): void => {
        code.constant(key.bytes);
        // An optional field that was not left out has a value.
        code.value(omit && own.kind === 'option' && own.empty === ABSENT ? own.inner : node, value);
      };
      code.add(`${index > 0 ? `field = ${index};` : ''} const ${value} = ${load};`);
      if (!omit) addField();
      else if (omit === isUndefined) code.branch(`if (${value} !== undefined)`, addField);
      else code.branch(`if (!${code.use(omit, `${value}IsSkipped`)}(${value}))`, addField);
    }
    code.catchWithPath(stepOf(code, shape));
  });
}

/** At the first surprise it leaves the block `expected`, and `field` is the number of fields that are read. */
function readFields(code: ReadCode, { members, framing, keys }: StructShape, values: string[], expected: string): void {
  const giveUp = (count: number): string => `{ field = ${count}; break ${expected}; }`;
  let run = code.run();
  let firstInRun = 0;
  const endRun = (next: number): void => {
    if (run.size > 0) code.add(`${unless(run.test(), giveUp(firstInRun))} ${run.take()}`);
    run = code.run();
    firstInRun = next;
  };
  for (const [index, { key, node, fill }] of members.entries()) {
    const value = values[index];
    if (keys && fill) {
      endRun(index + 1);
      const keyRun = code.run().constant(key.bytes);
      code.add(`if (${keyRun.test()}) { ${keyRun.take()} field = ${index};`);
      code.value(node, value);
      code.add(`} else { ${value} = ${code.use(ABSENT, 'ABSENT')}; }`);
    } else if (code.fitsRun(node)) {
      run.constant(key.bytes).value(node, value, `field = ${index};`);
    } else {
      run.constant(key.bytes);
      endRun(index + 1);
      if (!keys && framing.head !== null) code.add(`field = -1; ${unless(code.more(framing, index), giveUp(index))}`);
      code.add(`field = ${index};`);
      code.value(node, value);
    }
  }
  endRun(members.length);
  code.add('field = -1;');
  // Keys are matched in line only, so a framing that counts its entries instead has not been touched.
  if (framing.head !== null)
    code.add(`if (${code.more(framing, keys ? 0 : members.length)}) ${giveUp(members.length)}`);
}

function makeStruct(code: ReadCode, { layout, members }: StructShape, values: string[], target: string): void {
  const { Class, name } = layout;
  const all = `[${values.join(', ')}]`;
  const stored = members.flatMap(({ field }, index) => (field.property === undefined ? [] : { field, index }));
  const hasGaps = members.some(({ field }) => field.optional);
  const useLayout = (): string => code.use(layout, `layout_${name}`);
  if (layout.tuple) {
    code.add(`${target} = ${all};`);
  } else if (
    layout.create ||
    layout.checkBlank ||
    !stored.every(({ field }) => isPlain(field)) ||
    (hasGaps && !Class)
  ) {
    code.add(`${target} = ${code.use(assemble, 'assemble')}(${useLayout()}, ${all}, start);`);
  } else if (Class) {
    code.add(`try { ${target} = new ${code.use(Class, `$${name}`)}(); }`);
    code.add(
      `catch (thrown) { throw ${code.use(constructorFailed, 'constructorFailed')}(thrown, ${useLayout()}, start); }`,
    );
    for (const { field, index } of stored) {
      const store = `field = ${index}; ${propertyOf(target, field.property as string)} = ${values[index]};`;
      code.add(field.optional ? `if (${values[index]} !== ${code.use(ABSENT, 'ABSENT')}) { ${store} }` : store);
    }
  } else {
    const entries = stored.map(({ field, index }) => `${keyOf(field.property as string)}: ${values[index]}`);
    code.add(`${target} = { ${entries.join(', ')} };`);
  }
}

function readStruct(code: ReadCode, shape: StructShape, target: string): void {
  const { layout, members, framing, resume } = shape;
  const values = members.map(({ field }) => code.nameField(field));
  const [done, expected] = [code.name('done'), code.name('expected')];
  code.add(code.spend(structCost(members)));
  code.add(`let ${[...values, 'field = -1'].join(', ')}; ${done}: { ${expected}: try {`);
  readFields(code, shape, values, expected);
  code.add(`${code.leave(framing)} offset = start;`);
  for (const [index, member] of members.entries()) {
    if (!member.fill) continue;
    const value = values[index];
    const fill = `${code.use(fillGap, 'fillGap')}(${code.use(member, `${value}Member`)}, start)`;
    code.add(`if (${value} === ${code.use(ABSENT, 'ABSENT')}) { field = ${index}; ${value} = ${fill}; field = -1; }`);
  }
  makeStruct(code, shape, values, target);
  code.add(`break ${done};`);
  code.catchWithPath(`${stepOf(code, shape)}, offset`);
  const soFar = `extent, start, [${values.join(', ')}], field`;
  code.add(`${code.call(code.use(resume, `resume_${layout.name}`), soFar, target)} }`);
}

/** A struct with a flattened field has no emitter, and stays with its closures. */
export function structEmitter(shape: StructShape): Emitter | undefined {
  if (shape.members.some(({ gather }) => gather)) return undefined;
  return {
    name: shape.layout.name,
    size: 1 + shape.members.length,
    write: (code, value) => writeStruct(code, shape, value),
    read: (code, target) => code.entered(shape.framing, () => readStruct(code, shape, target)),
  };
}
