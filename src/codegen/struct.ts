import { withinAll } from '../compile/keyed-reader.js';
import { cellsOf, fillGap, isUndefined } from '../compile/members.js';
import { structCost } from '../compile/memory.js';
import type { Fields, Member, StructShape } from '../compile/node.js';
import { within } from '../errors/fault.js';
import { ABSENT, assemble, constructorFailed, readField } from '../layout/instances.js';
import type { StructLayout } from '../layout/layout.js';
import type { Emitter } from './emitter.js';
import type { ReadCode } from './read-code.js';
import type { Source } from './source.js';
import { isPlain, keyOf, propertyOf, unless } from './syntax.js';
import type { WriteCode } from './write-code.js';

// In the code of a struct, `field` is the number of the field at hand, or -1 where a fault belongs to none.

/** An expression: the step that a fault gains. */
function stepOf(code: ReadCode | WriteCode, { layout, members }: Fields): string {
  const steps = members.map(({ field }) => field.step);
  return `${code.use(steps, `steps_${layout.name}`)}[field]`;
}

function checkStruct(code: WriteCode, layout: StructLayout, object: string): void {
  const { Class, check, name } = layout;
  const fits = Class ? code.use(Class, `$${name}`) : `Object && typeof ${object}.then !== 'function'`;
  const isObject = !layout.tuple && (!!Class || !layout.create);
  const surelyFits = isObject && `${object}?.constructor === ${fits} && !Array.isArray(${object})`;
  code.add(unless(surelyFits, `${code.use(check, `check_${name}`)}(${object});`));
}

function writeMember(
  code: WriteCode,
  { key, node, omit, gather, flattened }: Member,
  value: string,
  outermost: string,
): void {
  const own = node.shape;
  code.constant(key.bytes);
  if (flattened) {
    checkStruct(code, flattened.layout, value);
    code.add('{');
    writeFields(code, flattened, value, outermost);
    code.add('}');
  } else if (gather) {
    code.settle();
    code.add(code.call(code.use(node.write, `${value}Entries`), `${value}, ${outermost}`));
  } else {
    // An optional field that was not left out has a value.
    code.value(omit && own.kind === 'option' && own.empty === ABSENT ? own.inner : node, value);
  }
}

function writeFields(code: WriteCode, fields: Fields, object: string, outermost = object): void {
  code.add('let field = 0; try {');
  for (const [index, member] of fields.members.entries()) {
    const { field, omit } = member;
    const value = code.nameField(field);
    const load = isPlain(field)
      ? propertyOf(object, field.property)
      : `${code.use(readField, 'readField')}(${code.use(field, `${value}Field`)}, ${object})`;
    const addField = (): void => writeMember(code, member, value, outermost);
    code.add(`${index > 0 ? `field = ${index};` : ''} const ${value} = ${load};`);
    if (!omit) addField();
    else if (omit === isUndefined) code.branch(`if (${value} !== undefined)`, addField);
    else code.branch(`if (!${code.use(omit, `${value}IsSkipped`)}(${value}))`, addField);
  }
  code.catchWithPath(stepOf(code, fields));
}

function writeStruct(code: WriteCode, shape: StructShape, object: string): void {
  checkStruct(code, shape.layout, object);
  code.framed(shape.framing, `${shape.keys ? 0 : shape.members.length}`, () => writeFields(code, shape, object));
}

/** At the first surprise it leaves the block `expected`, and `field` is the number of fields that are read. */
function readFields(code: ReadCode, shape: StructShape, values: string[], expected: string): void {
  const { framing, keys } = shape;
  const members = cellsOf(shape);
  const giveUp = (count: number): string => `{ field = ${count}; break ${expected}; }`;
  let run = code.run();
  let firstInRun = 0;
  const endRun = (next: number): void => {
    if (run.size > 0) code.add(`${unless(run.test(), giveUp(firstInRun))} ${run.take()}`);
    run = code.run();
    firstInRun = next;
  };
  for (const [index, member] of members.entries()) {
    const value = values[index];
    if (!member) {
      code.add(`${value} = ${code.use(ABSENT, 'ABSENT')};`);
      continue;
    }
    const { key, node, fill } = member;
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

/** Adds the code that makes a struct's value from the variables in `values`. It sets `field`, and uses `start`. */
export function makeStruct(code: Source, { layout, members }: Fields, values: string[], target: string): void {
  const { Class, name } = layout;
  const all = `[${values.join(', ')}]`;
  const stored = members.flatMap(({ field }, index) => (field.property === undefined ? [] : { field, index }));
  const hasGaps = members.some(({ field }) => field.optional);
  const useLayout = (): string => code.use(layout, `layout_${name}`);
  const literal = (): string =>
    `{ ${stored.map(({ field, index }) => `${keyOf(field.property as string)}: ${values[index]}`).join(', ')} }`;
  if (layout.tuple) {
    code.add(`${target} = ${all};`);
  } else if (layout.create && !Class && !hasGaps) {
    // Such a struct is an enum's tag beside its payload.
    code.add(`${target} = ${code.use(layout.create, 'create')}(${literal()});`);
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
    code.add(`${target} = ${literal()};`);
  }
}

/** As `finishStruct`: puts flattened fields together, fills the gaps, and makes the value. */
function finish(code: ReadCode, fields: Fields, cells: string[], target: string): void {
  const values = fields.members.map((member, index) => {
    const { field, fill, gather, flattened, cell } = member;
    const value = gather ? code.nameField(field) : cells[cell];
    if (flattened && !fill) {
      code.add(`let ${value}; field = ${index}; { let field = -1; try {`);
      finish(code, flattened, cells, value);
      code.catchWithPath(`${stepOf(code, flattened)}, start`);
      code.add('} field = -1;');
    } else if (gather) {
      code.add(
        `field = ${index}; let ${value} = ${code.use(gather, `${value}Gather`)}([${cells}], start); field = -1;`,
      );
    }
    if (fill) {
      const gap = `${code.use(fillGap, 'fillGap')}(${code.use(member, `${value}Member`)}, start)`;
      code.add(`if (${value} === ${code.use(ABSENT, 'ABSENT')}) { field = ${index}; ${value} = ${gap}; field = -1; }`);
    }
    return value;
  });
  makeStruct(code, fields, values, target);
}

function readStruct(code: ReadCode, shape: StructShape, target: string): void {
  const { layout, members, framing, keys, resume } = shape;
  const values = cellsOf(shape).map((member) => (member ? code.nameField(member.field) : code.name('others')));
  const [done, expected] = [code.name('done'), code.name('expected')];
  code.add(code.spend(structCost(members, layout.tuple)));
  code.add(`let ${[...values, 'field = -1'].join(', ')}; ${done}: { ${expected}: try {`);
  readFields(code, shape, values, expected);
  code.add(`${code.leave(framing)} offset = start;`);
  if (keys && members.some(({ gather }) => gather)) {
    // Until here `field` counted cells, each of which may lie several steps deep.
    code.add('try {');
    finish(code, shape, values, target);
    code.add(`} catch (thrown) { const step = ${stepOf(code, shape)}; field = -1;`);
    code.add(`throw ${code.use(within, 'within')}(thrown, step, start); } break ${done};`);
    const steps = code.use(
      keys.cells.map((cell) => cell?.steps),
      `cellSteps_${layout.name}`,
    );
    code.add(`} catch (thrown) { throw ${code.use(withinAll, 'withinAll')}(thrown, ${steps}[field] ?? [], offset); }`);
  } else {
    finish(code, shape, values, target);
    code.add(`break ${done};`);
    code.catchWithPath(`${stepOf(code, shape)}, offset`);
  }
  const soFar = `extent, start, [${values.join(', ')}], field`;
  code.add(`${code.call(code.use(resume, `resume_${layout.name}`), soFar, target)} }`);
}

/** The generated form of a struct or a tuple. */
export function structEmitter(shape: StructShape): Emitter {
  return {
    name: shape.layout.name,
    size: 1 + cellsOf(shape).length,
    write: (code, value) => writeStruct(code, shape, value),
    read: (code, target) => code.entered(shape.framing, () => readStruct(code, shape, target)),
  };
}
