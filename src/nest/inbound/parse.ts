// Step 1: bytes become plain data.
import { dynamic, NsonArray, type NsonValue, toPlain } from '../../api/dynamic/index.js';
import type { LimitOptions } from '../../api/options.js';
import { deserialize } from '../../api/serialize.js';
import type { NsonError } from '../../errors/error.js';

export interface Parsed {
  readonly data: unknown;
  /** The same with the width of each number, for the fields that are `dynamic`. */
  readonly exact: NsonValue;
}

function read(bytes: Uint8Array, limits: LimitOptions): NsonValue {
  try {
    return deserialize(dynamic, bytes, limits);
  } catch (thrown) {
    // A document has no tag, and is taken for a map first.
    try {
      if ((thrown as NsonError).code !== 'LIMIT_EXCEEDED') return deserialize(NsonArray, bytes, limits);
    } catch {
      // The first error says more.
    }
    throw thrown;
  }
}

/** Reads NSON in either top-level form. Throws an `NsonError` for bad bytes. */
export function parse(bytes: Uint8Array, limits: LimitOptions): Parsed {
  const exact = read(bytes, limits);
  return { data: toPlain(exact), exact };
}
