// Random routes that send a DTO, and what may be sent of each result.
import { isDeepStrictEqual } from 'node:util';
import { CacheInterceptor } from '@nestjs/cache-manager';
import { ClassSerializerInterceptor, SerializeOptions, UseInterceptors } from '@nestjs/common';
import { array, struct, u8 } from 'nson';
import { NsonResponse } from 'nson/nest';
import { map } from 'rxjs';
import { bump, classOf, type Dto, isDeclared, keyOf, nestedOf, optionsOf, type Property } from './dto.js';
import { type Random, times } from './random.js';
import { randomDto, randomValue } from './random-dto.js';
import type { Answer, Handler } from './routes.js';

type Step = 'cache' | 'serializer' | 'copy' | 'wrap' | 'delete';

export interface ResultCase {
  dto: Dto;
  /** `page` is the plain object `{ items, total }`. */
  shape: 'one' | 'array' | 'page';
  /** The values of each item, by property name. */
  items: object[];
  /** Whether the handler returns plain objects in place of instances. */
  rows: boolean;
  /** Whether the route has `@NsonResponse`. */
  typed: boolean;
  /** The outermost comes first. */
  interceptors: Step[];
  options?: { groups?: string[]; version?: number };
  /** The property that the interceptor `delete` removes from each item. */
  deleted?: Property;
}

function randomItem(random: Random, dto: Dto): object {
  const present = dto.properties.filter(({ getter, field }) => !getter && (field !== 'optional' || random.chance(0.9)));
  const valueFor = (property: Property) =>
    property.field === 'option' && random.chance(0.3)
      ? null
      : randomValue(random, property, (nested) => randomItem(random, nested));
  return Object.fromEntries(present.map((property) => [property.name, valueFor(property)]));
}

export function randomResultCase(random: Random, name: string, cache?: 'memory' | 'text'): ResultCase {
  const { chance, pick } = random;
  const rows = chance(0.2);
  // An envelope around a route with @NsonResponse needs the module's option `envelopes`.
  const change = chance(0.45) ? pick<Step>(rows ? ['copy', 'delete'] : ['copy', 'wrap', 'delete']) : undefined;
  const typed = rows || (change !== 'wrap' && chance(0.4));
  const dto = randomDto(random, name, { renames: true, getters: true, toJson: change !== 'copy' });
  const shape = pick(['one', 'one', 'array', 'page'] as const);
  const interceptors: Step[] = chance(0.6) ? ['serializer'] : [];
  const options = interceptors.length
    ? pick([undefined, { groups: ['admin'] }, { version: 1 }, { groups: ['self'], version: 2 }])
    : undefined;
  if (change) interceptors.splice(random.below(2), 0, change);
  // Inside the serializer, a store that keeps text changes Nest's own answer from the miss to the hit.
  if (cache && chance(0.3)) interceptors.splice(cache === 'memory' && !change ? random.below(2) : 0, 0, 'cache');
  const deleted = change === 'delete' ? dto.properties.find(({ field }) => field === 'optional') : undefined;
  const items = times(shape === 'one' ? 1 : 2, () => randomItem(random, dto));
  return { dto, shape, items, rows, typed, interceptors, options, deleted };
}

function instanceOf(dto: Dto, values) {
  if (Array.isArray(values)) return values.map((item) => instanceOf(dto, item));
  if (!values) return values;
  const instance = Object.assign(new (classOf(dto))(), values);
  for (const property of dto.properties) {
    const { name } = property;
    if (nestedOf(property) && name in values) instance[name] = instanceOf(nestedOf(property), values[name]);
  }
  return instance;
}

const shaped = ({ shape }: ResultCase, items: object[]) =>
  ({ one: items[0], array: items, page: { items, total: 2 } })[shape];
const itemsOf = ({ shape }: ResultCase, data) => ({ one: [data], array: data, page: data?.items })[shape];
const mapping = (change) => ({ intercept: (_, next) => next.handle().pipe(map(change)) });

export function resultHandler(route: ResultCase): Handler {
  const { dto, shape, items, rows, typed, interceptors, options, deleted } = route;
  const copy = (item: object) => ({ ...item });
  const steps = {
    cache: CacheInterceptor,
    serializer: ClassSerializerInterceptor,
    copy: mapping((data) => shaped(route, itemsOf(route, data).map(copy))),
    wrap: mapping((data) => ({ data, ok: true })),
    delete: mapping((data) => {
      for (const item of deleted ? itemsOf(route, data) : []) {
        for (const key of [deleted.name, keyOf(deleted)]) delete item[key];
      }
      return data;
    }),
  };
  const Class = classOf(dto);
  const type = { one: Class, array: array(Class), page: struct({ items: array(Class), total: u8 }) }[shape];
  return {
    decorators: [
      UseInterceptors(...interceptors.map((step) => steps[step])),
      ...(options ? [SerializeOptions(options)] : []),
      ...(typed ? [NsonResponse(type)] : []),
    ],
    handle: () => shaped(route, rows ? structuredClone(items) : instanceOf(dto, structuredClone(items))),
  };
}

/** Whether the route must answer in NSON when it is asked to. Otherwise its result may have no class left. */
export const knowsItsType = ({ typed, shape, interceptors }: ResultCase) =>
  typed || (shape !== 'page' && interceptors.every((step) => step === 'serializer' || step === 'delete'));

/** Whether a property that Nest has sent must be sent, must not be sent, or may be either. */
function verdictOf({ interceptors, options, rows }: ResultCase, dto: Dto, property: Property) {
  if (!isDeclared(property)) return 'undeclared';
  const [exposed, excluded] = [optionsOf(property, 'Expose'), optionsOf(property, 'Exclude')];
  const groups = exposed?.groups as string[] | undefined;
  const isHidden =
    (excluded && !excluded.toClassOnly) ||
    (dto.excludesAll && !exposed) ||
    (groups && !groups.some((group) => options?.groups?.includes(group)));
  // Nest's serializer sends hidden properties only if it gets no instance: a row, or a copy from an inner interceptor.
  const isCopied = !rows && interceptors.includes('serializer') && interceptors.at(-1) === 'copy';
  if (isHidden) return isCopied ? 'either' : 'hidden';
  const isOtherVersion = (exposed?.since && options?.version < 2) || (exposed?.until && options?.version >= 2);
  return isOtherVersion ? 'either' : 'sent';
}

/** What the comparison met, and the first rule that it found broken. */
export interface Comparison {
  met: Set<string>;
  fault?: string;
}

const renames = (dto: Dto): boolean =>
  dto.properties.some((one) => keyOf(one) !== one.name || (nestedOf(one) && renames(nestedOf(one))));

/** Whether the answer is a serializer's copy from a cache, of a type that is not known, with a name from `@Expose`. */
export const mayKeepExposedNames = ({ dto, typed, interceptors }: ResultCase, { cache }: Answer) =>
  cache === 'HIT' && !typed && interceptors.includes('serializer') && renames(dto);

/** Whether the module runs a `@Transform` that Nest has not run. */
function addsTransform({ interceptors, rows }: ResultCase, property: Property) {
  const options = optionsOf(property, 'Transform');
  if (!options || options.toClassOnly) return false;
  return interceptors.includes('serializer') ? rows : options.toPlainOnly;
}

/** Compares our result with Nest's. A field has its name on the wire, except in a gateway's JSON. */
export function compareResult(route: ResultCase, stock, answer: Answer, mode: string): Comparison {
  const ours = answer.data;
  const hasNestsKeys = mode === 'messages' && answer.format === 'JSON';
  // A copy of the serializer's result has no class.
  const isCopy = !route.typed && route.interceptors.filter((step) => step !== 'cache').join() === 'copy,serializer';
  const comparison: Comparison = { met: new Set() };
  const fail = (rule: string) => {
    comparison.fault ??= rule;
  };

  function compare(dto: Dto | undefined, theirs, mine) {
    if (!dto || theirs === null) {
      if (!isDeepStrictEqual(mine, theirs)) fail("A value that is sent must equal Nest's");
    } else if (typeof mine !== 'object' || mine === null || mine.length !== theirs.length) {
      fail("A result must have the shape of Nest's");
    } else if (Array.isArray(theirs)) {
      for (const [index, item] of theirs.entries()) compare(dto, item, mine[index]);
    } else compareObjects(dto, theirs, mine);
  }

  function compareObjects(dto: Dto, theirs, mine) {
    const left = new Set(Object.keys(mine));
    for (const property of dto.properties) {
      const names = [keyOf(property), property.name];
      const key = names.find((name) => name in theirs);
      if (!key) {
        if (optionsOf(property, 'Exclude')) comparison.met.add('hidden by Nest');
        continue;
      }
      const hasWireName = property.field && !hasNestsKeys && !(isCopy && dto === route.dto);
      const allowed = mayKeepExposedNames(route, answer) ? [key, property.name] : [hasWireName ? property.name : key];
      const ourKey = allowed.find((name) => left.delete(name));
      const value = mode !== 'additive' && addsTransform(route, property) ? bump({ value: theirs[key] }) : theirs[key];
      const verdict = verdictOf(route, dto, property);
      comparison.met.add(verdict);
      if (!ourKey) {
        if (verdict === 'sent') fail('A declared property that Nest sends must be sent, under its name');
      } else if (verdict === 'sent' || verdict === 'either') compare(nestedOf(property), value, mine[ourKey]);
      else fail(`A property that is ${verdict} must not be sent`);
    }
    if (left.size > 0) fail('A key that Nest does not send must not be sent');
  }

  /** Compares the plain object around the items, and returns what both answers have under the key. */
  function open(key: string, theirs, mine) {
    compare(undefined, { ...theirs, [key]: null }, { ...mine, [key]: null });
    return [theirs[key], mine?.[key]];
  }

  const [theirs, mine] = route.interceptors.includes('wrap') ? open('data', stock, ours) : [stock, ours];
  const [theirItems, myItems] = route.shape === 'page' ? open('items', theirs, mine) : [theirs, mine];
  compare(route.dto, theirItems, myItems);
  return comparison;
}
