import type { MetadataStorage } from 'class-validator';
import type { Class } from '../../layout/type.js';
import type { Rule } from '../../schema/schema.js';

/** What class-validator stores for one decorator. */
export type Stored = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** class-validator's store, which exists only once the app has loaded that package. */
export function validatorStorage(): MetadataStorage | undefined {
  return Reflect.get(globalThis, 'classValidatorMetadataStorage');
}

const CONDITION = 'conditionalValidation';

/** The condition of `PartialType`, and that of `@IsOptional` from before it had a name. */
const IF_PRESENT = /^\(\w+,(\w+)\)=>(\1!==undefined|\{return(\w+\[\w+\])!==null&&\3!==undefined;\})$/;

function sparesOnlyGaps({ name, constraints }: Stored): boolean {
  return name === 'isOptional' || IF_PRESENT.test(String(constraints?.[0]).replace(/\s/g, ''));
}

/** The rules that every value of a property must pass. */
export function rulesOf(Class: Class, property: string): Rule[] {
  const all = validatorStorage()?.getTargetValidationMetadatas(Class, '', true, false) ?? [];
  const own = all.filter(({ propertyName }) => propertyName === property);
  if (own.some((rule) => rule.type === CONDITION && !sparesOnlyGaps(rule))) return [];
  return own.filter(({ type, groups, always, validateIf }) => {
    return type !== CONDITION && !validateIf && (always || !groups?.length);
  });
}
