import { NsonArray, NsonMap, type NsonValue } from '../../api/dynamic/collections.js';
import { mapNested } from '../../api/dynamic/nesting.js';
import { readExtended } from '../../json/extended/read.js';
import { isScalar, type Json } from '../../json/extended/tree.js';
import { asWrapper } from '../../json/extended/wrappers.js';
import { writeExtended } from '../../json/extended/write.js';

/** The JSON of a dynamic value, with the content of each wrapper in its place. */
export function writePlain(value: unknown): Json {
  if (value instanceof NsonArray) return { kind: 'array', items: Array.from(value, writePlain) };
  if (value instanceof NsonMap) {
    return { kind: 'object', members: new Map(Array.from(value, ([key, item]) => [key, writePlain(item)])) };
  }
  const json = writeExtended(value);
  const wrapped = !isScalar(json) && json.kind === 'object' && asWrapper(json);
  return wrapped ? wrapped.content : json;
}

/** The dynamic value of JSON in which every object is a map. */
export function readPlain(json: Json, depth = 0): NsonValue {
  if (isScalar(json)) return readExtended(json);
  const read = (item: unknown): NsonValue => readPlain(item as Json, depth + 1);
  if (json.kind === 'array') return new NsonArray(mapNested(json.items.entries(), depth, read));
  return new NsonMap(mapNested(json.members, depth, (item, key) => [key, read(item)]));
}
