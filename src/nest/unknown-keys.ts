import type { ValidationError } from 'class-validator';
import type { AnyType } from '../layout/type.js';
import { plainData } from './plain-data.js';

/** The errors that `forbidNonWhitelisted` gives for keys of `json` that were skipped when it was read as `value`. */
export function unknownKeys(type: AnyType, value: unknown, json: unknown): ValidationError[] {
  const errors: ValidationError[] = [];
  function others(left: Record<string, unknown>, path: readonly string[]): Record<string, unknown> {
    const found = Object.entries(left).map(([property, value]) => ({
      property,
      value,
      constraints: { whitelistValidation: `property ${property} should not exist` },
    }));
    if (found.length === 0) return left;
    let siblings = errors;
    for (const property of path) {
      if (siblings.at(-1)?.property !== property) siblings.push({ property, children: [] });
      siblings = siblings.at(-1)?.children ?? siblings;
    }
    // An object's own come before those of its parts.
    siblings.unshift(...found);
    return {};
  }
  if (json !== undefined) plainData(type, value, json, { keepsLeaves: true, others });
  return errors;
}
