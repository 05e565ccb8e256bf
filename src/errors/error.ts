import { brand } from './brand.js';

/** The kind of a failure. Codes are stable; messages are not. */
export type NsonErrorCode =
  | 'INVALID_SCHEMA'
  | 'INVALID_VALUE'
  | 'TYPE_MISMATCH'
  | 'MISSING_FIELD'
  | 'UNKNOWN_FIELD'
  | 'UNKNOWN_VARIANT'
  | 'MALFORMED'
  | 'TRUNCATED'
  | 'TRAILING_BYTES'
  | 'LIMIT_EXCEEDED'
  | 'VALIDATION_FAILED';

/** Every failure of this package. An error thrown by your own code is its `cause`. */
export class NsonError extends Error {
  /** `'NsonError'`, or the name of a subclass. */
  override readonly name: string = 'NsonError';
  /** The kind of failure. Test this rather than the message. */
  readonly code: NsonErrorCode;
  /** Where in the value, such as `lines[2].quantity`. Empty for the value itself. */
  readonly path: string;
  /** Where in the input, when reading. */
  readonly offset: number | undefined;

  constructor(code: NsonErrorCode, message: string, details: { path?: string; offset?: number; cause?: unknown } = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.path = details.path ?? '';
    this.offset = details.offset;
  }
}
brand(NsonError, 'NsonError');
