import { withinAll } from '../compile/keyed-reader.js';
import { cellsOf, isUndefined } from '../compile/members.js';
import { structCost } from '../compile/memory.js';
import type { Fields, Member, StructShape } from '../compile/node.js';
import { ABSENT, readField } from '../layout/instances.js';
import type { StructLayout } from '../layout/layout.js';
import type { Emitter } from './emitter.js';
import { finish, finishWithPath, stepOf } from './finish-struct.js';
import type { ReadCode } from './read-code.js';
import { isPlain, propertyOf, unless } from './syntax.js';
import type { WriteCode } from './write-code.js';

// In the code of a struct, `field` is the number of the field at hand, or -1 where a fault belongs to none.

function checkStruct(code: WriteCode, layout: StructLayout, object: string): void {
  const { Class, check, name } = layout;
  const isLiteral = `Object && typeof ${object}.then !== 'function' && ${object}[Symbol.iterator] === undefined`;
  const fits = Class ? code.use(Class, `$${name}`) : isLiteral;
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
    code.value(omit && own.kind === 'option' && own.empty === undefined ? own.inner : node, value);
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
      if (member.field.computed) code.add(code.byNode(node, value));
      else code.value(node, value);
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

function readStruct(code: ReadCode, shape: StructShape, target: string): void {
  const { layout, members, framing, keys, resume } = shape;
  const values = cellsOf(shape).map((member) => (member ? code.nameField(member.field) : code.name('others')));
  const cells = { names: values, hasRequired: true };
  const [done, expected] = [code.name('done'), code.name('expected')];
  code.add(code.spend(structCost(members, layout.tuple)));
  code.add(`let ${['field = -1', ...values].join(', ')}; ${done}: { ${expected}: try {`);
  readFields(code, shape, values, expected);
  code.add(`${code.leave(framing)} offset = start;`);
  if (keys && members.some(({ gather }) => gather)) {
    // Until here `field` counted cells, each of which may lie several steps deep.
    finishWithPath(code, shape, cells, target);
    code.add(`break ${done};`);
    const steps = code.use(
      keys.cells.map((cell) => cell?.steps),
      `cellSteps_${layout.name}`,
    );
    code.add(`} catch (thrown) { throw ${code.use(withinAll, 'withinAll')}(thrown, ${steps}[field] ?? [], offset); }`);
  } else {
    finish(code, shape, cells, target);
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
