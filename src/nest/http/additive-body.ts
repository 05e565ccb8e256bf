// In additive mode an NSON body becomes the data that the same request has in JSON, and Nest takes it from there.

import { Fault, reporting } from '../../errors/fault.js';
import type { FieldLayout, StructLayout } from '../../layout/layout.js';
import type { AnyType } from '../../layout/type.js';
import { holds } from '../contents.js';
import { plainData, type Telling } from '../plain-data.js';
import {
  excludedKeys,
  exposedName,
  hasRules,
  INWARD,
  isHiddenInward,
  keepWhole,
  type TransformOptions,
} from '../transformer.js';

/** class-transformer takes time by the square of an object's keys, and an NSON body may be ten times a JSON one. */
const MOST_KEYS = 5000;

const isHuge = (object: object): boolean =>
  (ArrayBuffer.isView(object) ? object.byteLength : Object.keys(object).length) > MOST_KEYS;

/** Keys outside the layout hold what JSON can hold, so that no rule meets a kind of value that it was not written for. */
function others(left: Record<string, unknown>): Record<string, unknown> {
  if (!holds(left, (object) => object !== left || Object.keys(left).length > MOST_KEYS)) return left;
  if (holds(left, (object) => !Array.isArray(object) && isHuge(object))) {
    throw new Fault('LIMIT_EXCEEDED', `an object outside the layout has more than ${MOST_KEYS} keys; give it a field`);
  }
  return JSON.parse(JSON.stringify(left, (_, part) => (typeof part === 'bigint' ? String(part) : part)));
}

function keyOf({ property }: FieldLayout, { Class }: StructLayout): string {
  return exposedName(Class, String(property));
}

/** How guards are told such a body. */
export const AS_IN_JSON: Telling = { keyOf };

/** The data for the pipes, without hidden fields. Without `options`, the active groups are unknown and left to the pipes. */
export function dataForPipes(
  type: AnyType,
  value: unknown,
  sent: unknown,
  options: TransformOptions | undefined,
): unknown {
  const keys = new Map<FieldLayout, string | undefined>();
  function keyIfTaken(field: FieldLayout, struct: StructLayout): string | undefined {
    const { Class } = struct;
    if (!keys.has(field)) {
      const property = String(field.property);
      const isHidden =
        Class &&
        hasRules(Class) &&
        (excludedKeys(Class, INWARD).includes(property) || (options && isHiddenInward(Class, property, options)));
      keys.set(field, isHidden ? undefined : keyOf(field, struct));
    }
    return keys.get(field);
  }
  function whole(object: object): void {
    const isKeptAnyway = object instanceof Date || (object.constructor === Object && !isHuge(object));
    if (!isKeptAnyway) keepWhole(object);
  }
  return reporting(() => plainData(type, value, sent, { keyOf: keyIfTaken, whole, others }));
}
