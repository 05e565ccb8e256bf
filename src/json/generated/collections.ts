import type { Source } from '../../codegen/source.js';
import { arrayCost } from '../../compile/memory.js';
import type { ArrayShape } from '../../compile/node.js';
import { isWellFormed } from '../../wire/well-formed.js';
import { canCopy, withWellFormedKeys } from '../data.js';
import type { Direction, Emitter, Mapping } from '../mapping.js';
import { SIZES } from '../pass.js';
import { addPart, callOf, catchWithStep } from './parts.js';

/** A list. Data of the wrong kind or length goes to the closures, which find the fault. */
export function arrayEmitter(shape: ArrayShape, item: Mapping, itemCost: number, closures: Mapping): Emitter {
  const { framing, min, max, check } = shape;
  return {
    name: 'array',
    write(code) {
      code.add(`${code.use(check, 'checkArray')}(value); const { length } = value;`);
      code.add(`pass.descend(); pass.grow(${SIZES.container} + ${SIZES.item} * length);`);
      code.add('const items = []; let index = 0; try { for (; index < length; index++) { const item = value[index];');
      code.add(`items.push(${addPart(code, 'write', item, 'item')}); }`);
      catchWithStep(code, 'index');
      code.add('pass.ascend();');
      return 'items';
    },
    read(code) {
      const isUnfit = `!Array.isArray(data) || data.length < ${min} || data.length > ${max}`;
      code.add(`if (${isUnfit}) return ${callOf(code, 'read', closures, 'data')};`);
      code.add('pass.descend(); const { length } = data; const items = []; let index = 0;');
      code.add('try { for (; index < length; index++) { const item = data[index] ?? null;');
      code.add(`items.push(${addPart(code, 'read', item, 'item')}); pass.spend(${itemCost}); }`);
      catchWithStep(code, 'index');
      code.add(`pass.ascend(); pass.spend(length === 0 ? ${arrayCost(framing, true)} : ${arrayCost(framing, false)});`);
      return 'items';
    },
  };
}

function replaceMember(code: Source, direction: Direction, mapping: Mapping): void {
  const result = addPart(code, direction, mapping, 'member');
  code.add(`if (!Object.is(${result}, member)) copy[key] = ${result};`);
}

/** A record, in the way of `recordMapping`. `general` takes the objects that cannot be copied. */
export function recordEmitter(member: Mapping, cost: number, entryCost: number, general: Mapping): Emitter {
  const begin = (code: Source, direction: Direction, input: string): void => {
    code.add(`if (!${code.use(canCopy, 'canCopy')}(${input})) return ${callOf(code, direction, general, input)};`);
    code.add(`const copy = { ...${input} }; let step; pass.descend();`);
  };
  const eachMember = `try { for (const key in copy) {
    if (!Object.prototype.hasOwnProperty.call(copy, key)) continue; step = key; const member = copy[key];`;
  return {
    name: 'record',
    write(code) {
      begin(code, 'write', 'value');
      code.add(`pass.grow(${SIZES.container} + ${SIZES.key + SIZES.item} * Object.keys(copy).length);`);
      code.add(
        `let areKeysSound = true; ${eachMember} areKeysSound &&= ${code.use(isWellFormed, 'isWellFormed')}(key);`,
      );
      replaceMember(code, 'write', member);
      code.add('}');
      catchWithStep(code, 'step');
      code.add('pass.ascend();');
      return `areKeysSound ? copy : ${code.use(withWellFormedKeys, 'withWellFormedKeys')}(copy)`;
    },
    read(code) {
      begin(code, 'read', 'data');
      code.add(`pass.spend(${cost}); ${eachMember} if (member === undefined) { delete copy[key]; continue; }`);
      replaceMember(code, 'read', member);
      code.add(`pass.spend(${entryCost}); }`);
      catchWithStep(code, 'step');
      code.add('pass.ascend();');
      return 'copy';
    },
  };
}
