import { NsonError } from 'nson';

/** The `NsonError` that `action` throws. Any other outcome fails the test. */
export function failure(action: () => unknown): NsonError {
  try {
    action();
  } catch (error) {
    if (error instanceof NsonError) return error;
    throw error;
  }
  throw new Error('expected an NsonError, but the call succeeded');
}
