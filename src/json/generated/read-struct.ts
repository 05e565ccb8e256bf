import { finishWithPath } from '../../codegen/finish-struct.js';
import type { Source } from '../../codegen/source.js';
import { propertyOf } from '../../codegen/syntax.js';
import { twoNames, withinAll } from '../../compile/keyed-reader.js';
import { structCost } from '../../compile/memory.js';
import type { StructKeys, StructShape } from '../../compile/node.js';
import { quote } from '../../errors/describe.js';
import { ABSENT } from '../../layout/instances.js';
import type { KeyReaders } from '../fields.js';
import type { Mapping } from '../mapping.js';
import { addPart } from './parts.js';

/**
 * Fills the variables in `cells` from the members of `data`, in the order of their coming. Each case falls through to
 * the next while the keys come in the order of writing, and only another order costs a lookup.
 */
function readCells(code: Source, keys: StructKeys, readers: KeyReaders, cells: readonly string[]): void {
  const absent = code.use(ABSENT, 'ABSENT');
  const known = keys.cells.filter((cell) => cell !== undefined);
  const lookUp = `${code.use(keys.byName, 'byName')}.get(key)?.index`;
  const [first] = known;
  code.add(`const keys = Object.keys(data); const count = keys.length; let next = 0; let key; let member; let used;
    try { while (next < count) { key = keys[next++];
    switch (${first ? `key === ${quote(first.member.field.name)} ? ${first.index} : ` : ''}${lookUp}) {`);
  for (const [place, { index, member }] of known.entries()) {
    const { name, aliases } = member.field;
    code.add(
      `case ${index}: member = ${aliases ? 'data[key]' : propertyOf('data', name)}; if (member !== undefined) {`,
    );
    if (aliases) {
      code.add(`if (${cells[index]} !== ${absent}) throw ${code.use(twoNames, 'twoNames')}(used[${index}], key);`);
      code.add(`(used ??= [])[${index}] = key;`);
    }
    code.add(`${cells[index]} = ${addPart(code, 'read', readers.mappings[index] as Mapping, 'member')}; }`);
    const following = known[place + 1]?.member.field.name;
    if (following === undefined) code.add('break;');
    else code.add(`if (next === count || keys[next] !== ${quote(following)}) break; key = keys[next++];`);
  }
  const readUnknown = code.use(readers.readUnknown, 'readUnknown');
  const rest = keys.rest ? cells[keys.rest.index] : absent;
  code.add('default: member = data[key]; if (member === undefined) break;');
  code.add(`${keys.rest ? `${rest} = ` : ''}${readUnknown}(key, member, ${rest}, pass); } }`);
  const steps = `${code.use(readers.stepsTo, 'stepsTo')}(key)`;
  code.add(`} catch (thrown) { throw ${code.use(withinAll, 'withinAll')}(thrown, ${steps}); }`);
}

/** Adds the code that makes a struct's value from `data`, and gives its variable. */
export function readStruct(code: Source, shape: StructShape, readers: KeyReaders): string {
  const keys = shape.keys as StructKeys;
  const cells = keys.cells.map(() => code.name('found'));
  code.add(
    "pass.descend(); if (typeof data !== 'object' || data?.constructor !== Object || Array.isArray(data)) pass.expectObject(data);",
  );
  // Data has no offset at which a struct starts.
  code.add(`pass.spend(${structCost(shape.members)}); const start = undefined;`);
  for (const cell of cells) code.add(`let ${cell} = ${code.use(ABSENT, 'ABSENT')};`);
  readCells(code, keys, readers, cells);
  code.add('pass.ascend();');
  const result = code.name('struct');
  code.add(`let ${result};`);
  finishWithPath(code, shape, { names: cells, hasRequired: false }, result);
  return result;
}
