import { ANY, ARRAY, BOOL, FLOAT, INTEGER, MAP, type Scalar, STRING, UNIT } from '../compile/enums/forms.js';
import { inAll, type Sieve } from '../compile/enums/sieve.js';
import { type DataObject, isDataObject } from './data.js';

export function kindOfData(data: unknown): number {
  if (typeof data === 'string') return STRING;
  if (typeof data === 'bigint' || Number.isInteger(data)) return INTEGER;
  if (typeof data === 'number') return FLOAT;
  if (typeof data === 'boolean') return BOOL;
  if (data === null) return UNIT;
  return Array.isArray(data) ? ARRAY : isDataObject(data) ? MAP : ANY;
}

function siftKeys(sieve: Sieve, object: DataObject, forms: number): number {
  const masks = sieve.withoutKeys.slice();
  for (const key of Object.keys(object)) {
    const member = object[key];
    if (member === undefined) continue;
    const place = sieve.placeOf(key);
    masks[place] = siftData(sieve.at(place), member);
    if (sieve.withoutKeys.length === 0) break;
  }
  return inAll(forms, masks);
}

function siftItems(sieve: Sieve, items: readonly unknown[], forms: number): number {
  const count = Math.min(items.length, sieve.mostItems);
  for (let index = 0; index < count; index++) forms &= siftData(sieve.at(sieve.placeOf(index)), items[index] ?? null);
  return sieve.withLength(forms, count);
}

/** The types of a sieve that may read this data. */
export function siftData(sieve: Sieve, data: unknown): number {
  if (sieve.fixed !== undefined) return sieve.fixed;
  const kind = kindOfData(data);
  const forms = sieve.reading(kind);
  if (!sieve.needsContents(forms, kind)) return sieve.typesOf(forms);
  if (kind === MAP) return sieve.typesOf(siftKeys(sieve, data as DataObject, forms));
  if (kind === ARRAY) return sieve.typesOf(siftItems(sieve, data as unknown[], forms));
  return sieve.typesOf(sieve.withScalar(forms, data as Scalar));
}
