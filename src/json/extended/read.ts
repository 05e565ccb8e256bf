import { NsonArray, NsonMap, type NsonValue } from '../../api/dynamic/collections.js';
import { mapNested } from '../../api/dynamic/nesting.js';
import { describe, shorten } from '../../errors/describe.js';
import { Fault, within } from '../../errors/fault.js';
import { DEFAULT_LIMITS } from '../../wire/limits.js';
import { readBareNumber } from './numbers.js';
import type { Json, JsonScalar } from './tree.js';
import { asWrapper, type Wrapper } from './wrappers.js';

/** The dynamic value that extended JSON stands for. A fault's offset is the `at` of its node. */
export function readExtended(json: Json, maxDepth = DEFAULT_LIMITS.maxDepth, depth = 0): NsonValue {
  if (typeof json !== 'object' || json === null) return json;
  try {
    if (json.kind === 'number') return readBareNumber(json);
    const read = (item: unknown): NsonValue => readExtended(item as Json, maxDepth, depth + 1);
    if (json.kind === 'array') return new NsonArray(mapNested(json.items.entries(), depth, read, maxDepth));
    const wrapped = asWrapper(json);
    if (wrapped) return unwrap(wrapped.wrapper, wrapped.content);
    return new NsonMap(mapNested(json.members, depth, (item, key) => [key, read(item)], maxDepth));
  } catch (thrown) {
    throw within(thrown, undefined, json.at);
  }
}

function unwrap(wrapper: Wrapper, content: JsonScalar): NsonValue {
  const value = wrapper.read(content);
  if (value) return value;
  const found = typeof content === 'object' && content ? shorten(content.text, 48) : describe(content);
  throw new Fault('INVALID_VALUE', `expected ${wrapper.expected} in "${wrapper.key}", found ${found}`);
}
