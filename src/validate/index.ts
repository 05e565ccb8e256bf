export { deserializeAndValidate, deserializeAndValidateSync, type ValidateOptions } from './calls.js';
export { NsonValidationError } from './error.js';
export { InRange } from './in-range.js';
