// Rust's `Ord` for the twin of each layout. It asks no format, so every format has the same order.

import { Fault, within } from '../../errors/fault.js';
import { USE_PAIRS } from '../../layout/advice.js';
import { unfit } from '../../layout/checks.js';
import type { Rank } from '../../layout/forms.js';
import { readField } from '../../layout/instances.js';
import type { ConvertLayout, EnumLayout, MapLayout, ScalarLayout, StructLayout } from '../../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import { perRevision } from '../../layout/revision.js';
import type { AnyType } from '../../layout/type.js';

/** Checks a value, and gives its rank. */
export type Ranker = (value: unknown) => Rank;
type RankerOf = (type: AnyType) => Ranker;

/** Negative, zero or positive, for two ranks of one type. */
export function compareRanks(one: Rank, other: Rank): number {
  if (typeof one !== 'object' || typeof other !== 'object') return one < other ? -1 : one > other ? 1 : 0;
  const shared = Math.min(one.length, other.length);
  for (let index = 0; index < shared; index++) {
    const order = one[index] === other[index] ? 0 : compareRanks(one[index], other[index]);
    if (order !== 0) return order;
  }
  return one.length - other.length;
}

const HIGH_UNITS = /[\ud800-\uffff]/;

/** UTF-16 sorts as UTF-8 does once the surrogates are moved to the top. A lone one is written as U+FFFD. */
function rankOfText(text: string): string {
  if (!HIGH_UNITS.test(text)) return text;
  return text.replace(/\p{Cs}/gu, '\ufffd').replace(/[\ud800-\uffff]/g, (unit) => {
    const code = unit.charCodeAt(0);
    return String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
  });
}

function unordered(what: string, remedy = 'use another type of key, or drop sorted'): Fault {
  return new Fault('INVALID_SCHEMA', `sorted needs keys with Rust's Ord, and ${what} has none; ${remedy}`);
}

function scalarRanker({ name, check, fallback }: ScalarLayout, rankerOf: RankerOf): Ranker {
  if (name === 'f32' || name === 'f64') throw unordered(name, 'use an integer or fixed(...), or drop sorted');
  const isOwnRank = /^([ui]\d+|binary)$/.test(name);
  const rank: Ranker | undefined = fallback
    ? rankerOf(fallback)
    : name === 'string'
      ? (rankOfText as Ranker)
      : undefined;
  return (value) => {
    check(value);
    return rank ? rank(value) : isOwnRank ? (value as Rank) : Number(value);
  };
}

function listRanker(item: Ranker, arrayLike?: boolean): (items: unknown) => Rank[] {
  return (items) => {
    if (!arrayLike && !Array.isArray(items)) throw unfit('an array', items);
    const list = items as unknown[];
    const ranks: Rank[] = [];
    try {
      for (let index = 0; index < list.length; index++) ranks.push(item(list[index]));
    } catch (thrown) {
      throw within(thrown, ranks.length);
    }
    return ranks;
  };
}

function convertRanker({ rank, isSet, order, compact, inner, to }: ConvertLayout, rankerOf: RankerOf): Ranker {
  if (rank) return rank as Ranker;
  if (isSet && !order) throw unordered('a HashSet', 'declare the set in the key { sorted: true }');
  const rankInner = rankerOf(compact ?? inner);
  return isSet ? (set) => (rankInner(to(set)) as Rank[]).sort(compareRanks) : (value) => rankInner(to(value));
}

function mapRanker(layout: MapLayout, rankerOf: RankerOf): Ranker {
  if (!layout.order) throw unordered('a HashMap', 'declare the map in the key { sorted: true }');
  const [key, value] = [rankerOf(layout.key), rankerOf(layout.value)];
  const rankEntry = (entry: readonly unknown[]): Rank => [key(entry[0]), value(entry[1])];
  return (collection) => layout.entries(collection).map(rankEntry).sort(compareRanks);
}

/** `None` comes before every `Some`. */
const NONE: Rank = [];

function structRanker({ name, fields, check, isReordered }: StructLayout, rankerOf: RankerOf): Ranker {
  if (isReordered) throw unordered(name, USE_PAIRS);
  const rankers = fields.map(({ type, optional }): Ranker => {
    const rank = rankerOf(type);
    return optional ? (value) => (value === undefined ? NONE : [rank(value)]) : rank;
  });
  return (object) => {
    check(object);
    const ranks: Rank[] = [];
    try {
      for (const field of fields) ranks.push(rankers[ranks.length](readField(field, object)));
    } catch (thrown) {
      throw within(thrown, fields[ranks.length].step);
    }
    return ranks;
  };
}

function enumRanker({ name, variants, select, Base }: EnumLayout, rankerOf: RankerOf): Ranker {
  const rankers = variants.map(({ discriminant, payload, unwrap, step }): Ranker => {
    if (discriminant === undefined) throw unordered(name, Base ? 'give each @NsonVariant an index' : USE_PAIRS);
    const rank = payload && rankerOf(payload);
    return (value) => {
      try {
        return rank ? [discriminant, rank(unwrap(value))] : [discriminant];
      } catch (thrown) {
        throw within(thrown, step);
      }
    };
  });
  return (value) => rankers[select(value)](value);
}

function build(layout: ResolvedLayout, rankerOf: RankerOf): Ranker {
  if ('rust' in layout && layout.rust?.lacksOrd) throw unordered(`${layout.rust.path}`);
  switch (layout.kind) {
    case 'scalar':
      return scalarRanker(layout, rankerOf);
    case 'convert':
      return convertRanker(layout, rankerOf);
    case 'option': {
      const rank = rankerOf(layout.inner);
      return (value) => (value === null || value === undefined ? NONE : [rank(value)]);
    }
    case 'array':
      return listRanker(rankerOf(layout.item), layout.arrayLike);
    case 'map':
      return mapRanker(layout, rankerOf);
    case 'struct':
      return structRanker(layout, rankerOf);
    case 'enum':
      return enumRanker(layout, rankerOf);
    case 'dynamic':
      throw unordered('dynamic');
    case 'invalid':
      throw new Fault('INVALID_SCHEMA', layout.reason);
  }
}

const rankers = /* @__PURE__ */ perRevision(() => new WeakMap<object, Ranker>());

/** The ranker of a type. Throws an `INVALID_SCHEMA` fault if its twin has no `Ord`. */
export function rankerFor(root: AnyType): Ranker {
  const known = rankers().get(layoutOf(root));
  if (known) return known;
  const made = new Map<object, Ranker>();
  const rankerOf: RankerOf = (type) => {
    const layout = layoutOf(type);
    const earlier = made.get(layout);
    if (earlier) return earlier;
    // A type that refers to itself finds this in its place.
    made.set(layout, (value) => ranker(value));
    const ranker = build(layout, rankerOf);
    made.set(layout, ranker);
    return ranker;
  };
  const ranker = rankerOf(root);
  rankers().set(layoutOf(root), ranker);
  return ranker;
}
