import type { NsonValue, NsonValueLike } from '../../api/dynamic/collections.js';
import { LIMIT_OPTIONS, type LimitOptions, settingsFrom } from '../../api/options.js';
import { invalid, reporting, toError } from '../../errors/fault.js';
import { DEFAULT_LIMITS, tooLarge } from '../../wire/limits.js';
import { utf8Length } from '../../wire/write-text.js';
import { Pass } from '../pass.js';
import { parseJson } from './parse.js';
import { reportingIn } from './position.js';
import { printJson } from './print.js';
import { readExtended } from './read.js';
import { writeExtended } from './write.js';

function checkSize(text: string, maxBytes: number): string {
  // A UTF-16 unit takes one to three bytes, so most texts need no counting.
  if (text.length > maxBytes || (3 * text.length > maxBytes && utf8Length(text) > maxBytes)) throw tooLarge(maxBytes);
  return text;
}

/** JSON text that keeps every type and width, such as `{"level":{"$u8":3}}`. Takes whatever `m` takes as a value. */
export function toExtendedJson(value: NsonValueLike): string {
  return reporting(() => checkSize(printJson(writeExtended(value, new Pass(DEFAULT_LIMITS))), DEFAULT_LIMITS.maxBytes));
}

/** Reads extended JSON, or any ordinary JSON, as a dynamic value. An error names the line and the column. */
export function fromExtendedJson(text: string, options?: LimitOptions): NsonValue {
  if (typeof text !== 'string') {
    throw toError(invalid('JSON text', text, 'decode bytes with TextDecoder; for data that is already parsed, use m'));
  }
  const limits = settingsFrom(options, LIMIT_OPTIONS);
  reporting(() => checkSize(text, limits.maxBytes));
  const json = parseJson(text, 1, limits);
  return reportingIn(text, () => readExtended(json, limits.maxDepth));
}
