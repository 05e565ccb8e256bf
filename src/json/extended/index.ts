import type { NsonValue, NsonValueLike } from '../../api/dynamic/collections.js';
import { type Options } from '../../api/options.js';
import { invalid, reporting, toError } from '../../errors/fault.js';
import { parseJson } from './parse.js';
import { reportingIn } from './position.js';
import { printJson } from './print.js';
import { readExtended } from './read.js';
import { writeExtended } from './write.js';

/** JSON text that keeps every type and width, such as `{"level":{"$u8":3}}`. Takes whatever `m` takes as a value. */
export function toExtendedJson(value: NsonValueLike): string {
  return reporting(() => printJson(writeExtended(value)));
}

/** Reads extended JSON, or any ordinary JSON, as a dynamic value. An error names the line and the column. */
export function fromExtendedJson(text: string, options?: Pick<Options, 'maxMemory'>): NsonValue {
  if (typeof text !== 'string') {
    throw toError(invalid('JSON text', text, 'decode bytes with TextDecoder; for data that is already parsed, use m'));
  }
  const json = parseJson(text, 1, options?.maxMemory);
  return reportingIn(text, () => readExtended(json));
}
