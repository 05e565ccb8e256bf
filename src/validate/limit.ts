import type { ValidationError } from 'class-validator';

/** The most refusals that one value gives. A small message can break a rule a million times. */
export const MOST_REFUSALS = 1000;

/** How many refusals may still be reported. */
export interface Allowance {
  left: number;
}

/** Cuts a tree of errors down to its first refusals, in place, and takes those from the allowance. */
export function firstErrors(
  errors: ValidationError[],
  allowance: Allowance = { left: MOST_REFUSALS },
): ValidationError[] {
  return errors.filter((error) => {
    if (allowance.left <= 0) return false;
    const refusals = Object.entries(error.constraints ?? {});
    if (refusals.length > allowance.left) error.constraints = Object.fromEntries(refusals.slice(0, allowance.left));
    allowance.left -= refusals.length;
    if (error.children) error.children = firstErrors(error.children, allowance);
    return true;
  });
}
