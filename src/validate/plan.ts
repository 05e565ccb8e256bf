import {
  getMetadataStorage,
  type MetadataStorage,
  ValidationTypes,
  type ValidatorConstraintInterface,
  type ValidatorOptions,
} from 'class-validator';
import type { FieldLayout, StructLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import type { Class } from '../layout/type.js';
import { holdsClass } from './holds-class.js';

/** What one of class-validator's decorators recorded. */
export type Metadata = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];
type Constraint = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

/** One validator on one property. */
export interface Rule {
  readonly metadata: Metadata;
  readonly constraint: Constraint;
  /** Taken from class-validator's container on first use, which is a linear search. */
  validator?: ValidatorConstraintInterface;
}

/** All there is to do for one property. */
export interface PropertyPlan {
  readonly name: string;
  /** From `@ValidateIf` and `@IsOptional`. */
  readonly conditions: ((object: object, value: unknown) => boolean)[];
  /** `@IsDefined`, which holds even where the options skip missing values. */
  readonly required: Rule[];
  readonly rules: Rule[];
  /** `@ValidateNested`. */
  nested: Metadata | undefined;
  /** Both are set when the property is a field that can hold instances. */
  field: FieldLayout | undefined;
  layout: ResolvedLayout | undefined;
}

function blankPlan(name: string): PropertyPlan {
  return { name, conditions: [], required: [], rules: [], nested: undefined, field: undefined, layout: undefined };
}

/**
 * Joins a class's validators with its fields, leaving out the properties that need no work. class-validator tells
 * nobody of a new validator, so a plan must not outlive the call that made it.
 */
export function planFor(Class: Class, struct: StructLayout | undefined, options: ValidatorOptions): PropertyPlan[] {
  const storage = getMetadataStorage();
  const plans = new Map<string, PropertyPlan>();
  const planOf = (name: string): PropertyPlan => {
    if (!plans.has(name)) plans.set(name, blankPlan(name));
    return plans.get(name) as PropertyPlan;
  };

  const { always = false, strictGroups = false, groups } = options;
  for (const metadata of storage.getTargetValidationMetadatas(Class, '', always, strictGroups, groups)) {
    const plan = planOf(metadata.propertyName);
    if (metadata.type === ValidationTypes.CONDITIONAL_VALIDATION) plan.conditions.push(metadata.constraints[0]);
    else if (metadata.type === ValidationTypes.NESTED_VALIDATION) plan.nested = metadata;
    else {
      const rules = metadata.type === ValidationTypes.IS_DEFINED ? plan.required : plan.rules;
      for (const constraint of storage.getTargetValidatorConstraints(metadata.constraintCls)) {
        rules.push({ metadata, constraint, validator: undefined });
      }
    }
  }
  for (const field of struct?.fields ?? []) {
    const layout = layoutOf(field.type);
    if (field.property !== undefined && !field.computed && holdsClass(layout))
      Object.assign(planOf(String(field.step)), { field, layout });
  }
  return [...plans.values()];
}
