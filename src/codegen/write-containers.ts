import { isUndefined } from '../compile/members.js';
import type { ArrayShape, RecordShape } from '../compile/node.js';
import { ABSENT, readField } from '../layout/instances.js';
import { isPlain, property } from './source.js';
import { reserve, type WriteCode } from './write-code.js';

function writeArray(code: WriteCode, shape: ArrayShape, items: string): void {
  const { item, itemSize, framing, min, max, check } = shape;
  const [count, value] = [code.local(), code.local()];
  const usual = min === 0 && max === Number.POSITIVE_INFINITY ? `Array.isArray(${items})` : 'false';
  code.add(`if (!${usual}) ${code.use(check)}(${items}); const ${count} = ${items}.length;`);
  code.framed(framing, count, () => {
    code.settle();
    if (itemSize > 0) code.add(reserve(`${count} * ${itemSize}`));
    code.add('let n = 0; try {');
    code.branch(`for (; n < ${count}; n++)`, () => {
      code.add(`const ${value} = ${items}[n], before = p;`);
      code.value(item, value);
      code.settle(itemSize > 0);
      if (itemSize === 0) code.add('if (p === before) c.countEmptyItems(1);');
    });
    code.catchWithPath('n', 'undefined');
  });
}

function writeRecord(code: WriteCode, shape: RecordShape, object: string): void {
  const { layout, members, framing, keys } = shape;
  const { Class, check } = layout;
  const fits = Class ? `${code.use(Class)}` : `Object && typeof ${object}.then !== 'function'`;
  const usual =
    layout.tuple || (!Class && layout.create)
      ? 'false'
      : `${object}?.constructor === ${fits} && !Array.isArray(${object})`;
  code.add(`if (!(${usual})) ${code.use(check)}(${object});`);
  code.framed(framing, `${keys ? 0 : members.length}`, () => {
    code.add('let n = 0; try {');
    for (const [index, { field, key, node, omit }] of members.entries()) {
      const value = code.local();
      const load = isPlain(field)
        ? property(object, field.property)
        : `${code.use(readField)}(${code.use(field)}, ${object})`;
      const own = node.shape;
      const addField = (): void => {
        code.constant(key.bytes);
        // An optional field that was not left out has a value.
        code.value(omit && own.kind === 'option' && own.empty === ABSENT ? own.inner : node, value);
      };
      code.add(`n = ${index}; const ${value} = ${load};`);
      if (!omit) addField();
      else
        code.branch(
          omit === isUndefined ? `if (${value} !== undefined)` : `if (!${code.use(omit)}(${value}))`,
          addField,
        );
    }
    code.catchWithPath(code.stepOf(shape), 'undefined');
  });
}

/** Adds the code that writes the variable `value`. */
export function writeContainer(code: WriteCode, shape: ArrayShape | RecordShape, value: string): void {
  if (shape.kind === 'array') writeArray(code, shape, value);
  else writeRecord(code, shape, value);
}
