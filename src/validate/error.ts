import type { ValidationError } from 'class-validator';
import { brand } from '../errors/brand.js';
import { NsonError } from '../errors/error.js';

/** class-validator's rules refused a value. `path` leads to the first refusal, and `errors` holds the first 1,000. */
export class NsonValidationError extends NsonError {
  /** Always `'NsonValidationError'`. */
  override readonly name: string = 'NsonValidationError';
  /** Always `'VALIDATION_FAILED'`. */
  declare readonly code: 'VALIDATION_FAILED';
  /** The tree that class-validator's `validate` gives. */
  readonly errors: ValidationError[];

  constructor(message: string, details: { path?: string; errors: ValidationError[] }) {
    super('VALIDATION_FAILED', message, { path: details.path });
    this.errors = details.errors;
  }
}
brand(NsonValidationError, 'NsonValidationError');
