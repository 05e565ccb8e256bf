import type { Class } from '../../layout/type.js';

/** What class-validator stores for one decorator. */
export interface Rule {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly constraints?: unknown[];
  readonly each?: boolean;
  readonly groups?: string[];
  readonly always?: boolean;
  readonly validateIf?: unknown;
}

const CONDITION = 'conditionalValidation';

/** The condition of `PartialType`, and that of `@IsOptional` from before it had a name. */
const IF_PRESENT = /^\(\w+,(\w+)\)=>(\1!==undefined|\{return(\w+\[\w+\])!==null&&\3!==undefined;\})$/;

function sparesOnlyGaps({ name, constraints }: Rule): boolean {
  return name === 'isOptional' || IF_PRESENT.test(String(constraints?.[0]).replace(/\s/g, ''));
}

/** The rules that every value of a property must pass. There are none where the app has not loaded class-validator. */
export function rulesOf(Class: Class, property: string): Rule[] {
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage');
  const all: Rule[] = storage?.getTargetValidationMetadatas(Class, '', true, false) ?? [];
  const own = all.filter(({ propertyName }) => propertyName === property);
  if (own.some((rule) => rule.type === CONDITION && !sparesOnlyGaps(rule))) return [];
  return own.filter(({ type, groups, always, validateIf }) => {
    return type !== CONDITION && !validateIf && (always || !groups?.length);
  });
}
