import { NsonArray, NsonMap, type NsonValue } from '../../api/dynamic/collections.js';
import { mapNested } from '../../api/dynamic/nesting.js';
import { describe, shorten } from '../../errors/describe.js';
import { Fault, within } from '../../errors/fault.js';
import { readBareNumber } from './numbers.js';
import type { Json, JsonObject, JsonScalar } from './tree.js';
import { asWrapper, type Wrapper } from './wrappers.js';

/** The dynamic value that extended JSON stands for. A fault's offset is the `at` of its node. */
export function readExtended(json: Json, depth = 0): NsonValue {
  if (typeof json !== 'object' || json === null) return json;
  try {
    if (json.kind === 'number') return readBareNumber(json);
    if (json.kind === 'object') return readObject(json, depth);
    return new NsonArray(mapNested(json.items.entries(), depth, (item) => readExtended(item as Json, depth + 1)));
  } catch (thrown) {
    throw within(thrown, undefined, json.at);
  }
}

function readObject(json: JsonObject, depth: number): NsonValue {
  const wrapped = asWrapper(json);
  if (wrapped) return unwrap(wrapped.wrapper, wrapped.content);
  return new NsonMap(mapNested(json.members, depth, (item, key) => [key, readExtended(item as Json, depth + 1)]));
}

function unwrap(wrapper: Wrapper, content: JsonScalar): NsonValue {
  const value = wrapper.read(content);
  if (value) return value;
  const found = typeof content === 'object' && content ? shorten(content.text, 48) : describe(content);
  throw new Fault('INVALID_VALUE', `expected ${wrapper.expected} in "${wrapper.key}", found ${found}`);
}
