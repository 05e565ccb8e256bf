import { classify, entriesOf, itemsOf } from '../../api/dynamic/adopt.js';
import { dynamic } from '../../api/dynamic/collections.js';
import { mapNested } from '../../api/dynamic/nesting.js';
import { retype } from '../../api/retype.js';
import { typeOf } from '../../api/type-of.js';
import { isBytes } from '../../errors/brand.js';
import { Fault } from '../../errors/fault.js';
import { checkInteger } from '../../layout/scalars.js';
import type { ScalarKind } from '../../value/kind.js';
import { Sized } from '../../value/sized-number.js';
import type { IntegerKind } from '../../wire/numbers.js';
import type { Pass } from '../pass.js';
import { writeFloat, writeInteger } from './numbers.js';
import { type Json, type JsonObject, wellFormed } from './tree.js';
import { asWrapper, WRAPPERS } from './wrappers.js';

/** The extended JSON of whatever `m` takes as a value. `pass` counts no more bytes than the text will have. */
export function writeExtended(value: unknown, pass?: Pass, depth = 0): Json {
  const kind = classify(value);
  if (kind === 'instance') return writeExtended(retype(value, typeOf(value), dynamic), pass, depth);
  pass?.grow(typeof value === 'string' || isBytes(value) ? value.length + 2 : depth > 0 ? 2 : 1);
  if (kind === 'map') return writeMap(value, pass, depth);
  if (kind === 'array') {
    return { kind, items: mapNested(itemsOf(value).entries(), depth, (item) => writeExtended(item, pass, depth + 1)) };
  }
  if (typeof value === 'bigint') checkInteger(kind as IntegerKind)(value);
  return writeScalar(kind, value instanceof Sized ? value.value : value);
}

function writeScalar(kind: ScalarKind, value: unknown): Json {
  if (kind === 'string') return wellFormed(value as string);
  if (kind === 'i32') return writeInteger(value as number);
  if (kind === 'f32' && Number.isFinite(value)) return writeFloat(value as number);
  const wrapper = WRAPPERS[kind];
  if (!wrapper) return value as boolean | null;
  return { kind: 'object', members: new Map([[wrapper.key, wrapper.write(value)]]) };
}

function writeMap(value: unknown, pass: Pass | undefined, depth: number): JsonObject {
  const members = new Map(
    mapNested(entriesOf(value), depth, (item, key) => {
      pass?.grow(key.length + 3);
      return [wellFormed(key), writeExtended(item, pass, depth + 1)] as const;
    }),
  );
  const json: JsonObject = { kind: 'object', members };
  const key = asWrapper(json)?.wrapper.key;
  if (key === undefined) return json;
  const reason = `a map whose only key is "${key}" would read back as a wrapper; rename the key or add another`;
  throw new Fault('INVALID_VALUE', reason);
}
