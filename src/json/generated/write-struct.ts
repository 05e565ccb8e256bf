import type { Source } from '../../codegen/source.js';
import { isPlain, propertyOf } from '../../codegen/syntax.js';
import type { StructShape } from '../../compile/node.js';
import { quote } from '../../errors/describe.js';
import type { FieldLayout } from '../../layout/layout.js';
import { mayBeIndex, setOwn } from '../../layout/properties.js';
import type { FieldWriter } from '../fields.js';
import { SIZES } from '../pass.js';
import { addPart, catchWithStep, entryOf, hold } from './parts.js';

function loadOf(code: Source, field: FieldLayout, struct: string): string {
  if (isPlain(field)) return propertyOf(struct, field.property);
  if (field.access) return `${code.use(field.access, 'access')}.get(${struct})`;
  return `${struct}[${code.use(field.property, 'property')}]`;
}

function storeOf(code: Source, key: string, data: string): string {
  if (key === '__proto__' || mayBeIndex(key)) return `${code.use(setOwn, 'setOwn')}(object, ${quote(key)}, ${data});`;
  return `${propertyOf('object', key)} = ${data};`;
}

/** `literal` takes the first fields, up to one that may be left out, so that `object` is made in one step. */
function addFields(code: Source, writers: readonly FieldWriter[], struct: string, literal?: string[]): void {
  let entries = literal;
  const makeObject = (): void => {
    if (entries) code.add(`object = { ${entries.join(', ')} };`);
    entries = undefined;
  };
  code.add(`{ let field = 0; let count = ${writers.filter(({ omit }) => !omit).length}; try {`);
  for (const [index, { field, omit, mapping, flattened }] of writers.entries()) {
    if (omit || flattened) makeObject();
    code.add(`field = ${index};`);
    const value = hold(code, loadOf(code, field, struct));
    if (omit) code.add(`if (!${code.use(omit, 'isSkipped')}(${value})) { count++;`);
    if (!flattened) {
      const data = addPart(code, 'write', mapping, value);
      if (entries) entries.push(entryOf(field.name, data));
      else code.add(storeOf(code, field.name, data));
    } else if (flattened.struct) {
      code.add(`${code.use(flattened.struct.check, 'checkStruct')}(${value});`);
      addFields(code, flattened.struct.writers, value);
    } else {
      code.add(`${code.use(flattened.write, 'writeEntries')}(${value}, object, pass, value);`);
    }
    if (omit) code.add('}');
  }
  makeObject();
  const steps = writers.map(({ field }) => field.step);
  catchWithStep(code, `${code.use(steps, 'steps')}[field]`);
  code.add(`pass.grow(${SIZES.key + SIZES.item} * count); }`);
}

/** Adds the code that makes a struct's object from `value`, and gives its variable. */
export function writeStruct(code: Source, { layout }: StructShape, writers: readonly FieldWriter[]): string {
  const check = `${code.use(layout.check, 'checkStruct')}(value);`;
  const isInstance = layout.Class && `value?.constructor === ${code.use(layout.Class, 'OwnClass')}`;
  code.add(isInstance ? `if (!(${isInstance}) || Array.isArray(value)) ${check}` : check);
  code.add(`pass.descend(); pass.grow(${SIZES.container}); let object;`);
  addFields(code, writers, 'value', []);
  code.add('pass.ascend();');
  return 'object';
}
