import { Fault } from '../../errors/fault.js';

// JSON with nothing lost. `at` is where a parsed node begins, as an index into the text.

/** A number as it is written, with all its digits. */
export interface JsonNumber {
  readonly kind: 'number';
  readonly text: string;
  readonly at?: number;
}

/** An array. */
export interface JsonArray {
  readonly kind: 'array';
  readonly items: readonly Json[];
  readonly at?: number;
}

/** An object with its keys in their written order, even those that look like integers. */
export interface JsonObject {
  readonly kind: 'object';
  readonly members: ReadonlyMap<string, Json>;
  readonly at?: number;
}

/** What is neither an array nor an object. */
export type JsonScalar = null | boolean | string | JsonNumber;

/** Any JSON value. */
export type Json = JsonScalar | JsonArray | JsonObject;

/** Whether a node holds no others. */
export function isScalar(json: Json): json is JsonScalar {
  return typeof json !== 'object' || json === null || json.kind === 'number';
}

/** Refuses text that UTF-8 cannot carry. `at` is given when reading. */
export function wellFormed(text: string, at?: number): string {
  if (!/\p{Surrogate}/u.test(text)) return text;
  const reason = 'the string has a lone surrogate, which UTF-8 cannot carry; write the whole character';
  throw new Fault(at === undefined ? 'INVALID_VALUE' : 'MALFORMED', reason, at);
}
