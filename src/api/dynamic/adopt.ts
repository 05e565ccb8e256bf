import { builtInName } from '../../errors/brand.js';
import { invalid, within } from '../../errors/fault.js';
import { checkHasEntries, unfit } from '../../layout/checks.js';
import { isDecorated } from '../../layout/declaration.js';
import { ownLayout } from '../../layout/define.js';
import type { ScalarLayout } from '../../layout/layout.js';
import { numberScalar } from '../../layout/scalars.js';
import { type AnyType } from '../../layout/type.js';
import type { ValueKind } from '../../value/kind.js';
import { sized } from '../../value/sized-float.js';
import { attached } from '../../wire/attached.js';
import type { ViewKind } from '../../wire/numbers.js';
import { retype } from '../retype.js';
import { typeOf } from '../type-of.js';
import { type AnyContainer, Container, kindOf } from './container.js';
import { mapNested } from './nesting.js';

export interface Makers {
  map(entries: Iterable<readonly [string, unknown]>): unknown;
  array(items: Iterable<unknown>): unknown;
}

/** The NSON type that any JavaScript value has as a dynamic one. */
export function classify(value: unknown): ValueKind | 'instance' {
  const kind = kindOf(value);
  if (kind === 'binary') attached(value as Uint8Array);
  if (kind) return kind;
  if (Array.isArray(value)) return 'array';
  const name = builtInName(value);
  if (name === 'Object' && isDecorated(Object.getPrototypeOf(value)?.constructor)) return 'instance';
  if (name === 'Map') return 'map';
  const remedy =
    name === 'Date'
      ? 'use a TimeStamp, as in new TimeStamp(BigInt(date.getTime()))'
      : 'use null, a boolean, a number, a string, a Uint8Array, an array or a plain object';
  if (value === undefined) throw invalid('a dynamic value', value, remedy);
  checkHasEntries('a dynamic value', value, remedy);
  return 'map';
}

/** As in JSON, a key whose value is `undefined` is left out. */
export function entriesOf(value: unknown): (readonly [string, unknown])[] {
  if (value instanceof Container && value.kind === 'map')
    return [...(value as Container<string, unknown, unknown>).entries()];
  if (classify(value) !== 'map')
    throw unfit('an NsonMap, a plain object or a Map', value, 'for an instance, use toValue');
  const entries = builtInName(value) === 'Map' ? [...(value as Map<string, unknown>)] : Object.entries(value as object);
  return entries.filter(([key, item]) => {
    if (typeof key !== 'string') throw invalid('a string as the key', key);
    return item !== undefined;
  });
}

/** As in JSON, `undefined` becomes null. */
export function itemsOf(value: unknown): unknown[] {
  if (classify(value) !== 'array') throw unfit('an NsonArray or an array', value);
  return Array.from(value as Iterable<unknown>, (item) => item ?? null);
}

/** Gives the function that turns any JavaScript value into a dynamic one. `step` says where it is going. */
export function adopter(makers: Makers, dynamic: AnyType): (value: unknown, step?: string | number) => unknown {
  function adopt(value: unknown, depth: number): unknown {
    if (value instanceof Container) return value as AnyContainer;
    const kind = classify(value);
    if (kind === 'instance') return retype(value, typeOf(value), dynamic);
    if (kind === 'array')
      return makers.array(mapNested(itemsOf(value).entries(), depth, (item) => adopt(item, depth + 1)));
    if (kind === 'map') {
      return makers.map(mapNested(entriesOf(value), depth, (item, key) => [key, adopt(item, depth + 1)] as const));
    }
    if (typeof value !== 'number' && typeof value !== 'bigint') return value;
    (ownLayout(numberScalar(kind as ViewKind)) as ScalarLayout).check(value);
    return sized(kind as ViewKind, value);
  }
  return (value, step) => {
    try {
      return adopt(value, 0);
    } catch (thrown) {
      throw within(thrown, step);
    }
  };
}
