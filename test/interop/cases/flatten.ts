import {
  array,
  bool,
  dynamic,
  enumeration,
  Id,
  NsonClass,
  NsonField,
  type NsonType,
  NsonVariant,
  option,
  record,
  TimeStamp,
  type TypeLike,
  u8,
} from 'nson';
import { make, refusedAs, twin } from '../twin.js';
import { sampleId } from './times.js';

@NsonClass({ renameAll: 'kebab-case' })
class Page {
  @NsonField(u8, { aliases: ['limit'] }) pageSize!: number;
  @NsonField(u8) offset!: number;
}

@NsonClass({ denyUnknownFields: true })
class Strict {
  @NsonField(Page, { flatten: true }) page!: Page;
}

class Open {
  @NsonField(Page, { flatten: true }) page!: Page;
  @NsonField(record(u8), { flatten: true }) rest!: Record<string, number>;
}

class Flags {
  @NsonField(bool) on!: boolean;
  @NsonField(u8) level!: number;
}

class Stamp {
  @NsonField(Id) id!: Id;
  @NsonField(TimeStamp) at!: TimeStamp;
}

@NsonClass({ tag: 't', content: 'c', denyUnknownFields: true })
abstract class Sealed {}

@NsonVariant('Stop', { index: 0 })
class Stop extends Sealed {}

/** A class that flattens `type` between two fields of its own, and an instance for each of `values`. */
function around(type: TypeLike<unknown>, values: unknown[], optional = false) {
  class Around {
    @NsonField(u8) first!: number;
    @NsonField(type as NsonType<unknown>, { flatten: true, optional }) inner: unknown = undefined;
    @NsonField(u8) last!: number;
  }
  const instances = values.map((inner) => make(Around, { first: 1, inner, last: 2 }));
  return values.length === 1 ? twin(Around, instances[0]) : twin(array(Around), instances);
}

const bytesByKey = record(u8);
const page = make(Page, { pageSize: 20, offset: 40 });
const rest = { z: 3, a: 4 };
const open = make(Open, { page, rest });
const stamp = make(Stamp, { id: sampleId, at: new TimeStamp(5n) });
const shuffled = { offset: 40, last: 2, other: 9, limit: 20, first: 1 };
const half = { first: 1, 'page-size': 20, last: 2 };
const paged = around(Page, [page]);
const stamped = around(Stamp, [stamp]);

export const flatten = {
  // Only the crate reads this, as None. No value of the type is written so.
  'flatten half of an option': refusedAs(
    bytesByKey,
    half,
    around(option(Page), [null]).read.type,
    'MISSING_FIELD',
    'inner.offset',
  ),
  'denyUnknownFields with an adjacent tag': twin(Sealed, new Stop()),
  'denyUnknownFields refuses a key beside an adjacent tag': refusedAs(
    record(enumeration(['Stop'])),
    { t: 'Stop', extra: 'Stop' },
    Sealed,
    'UNKNOWN_FIELD',
    'extra',
  ),
  'flatten a class': paged,
  'flatten twice over': around(Open, [open]),
  'flatten a bool and a high u8': around(Flags, [make(Flags, { on: true, level: 200 })]),
  "flatten NSON's own types": stamped,
  'flatten with shuffled, aliased and unknown keys': twin(bytesByKey, shuffled, paged.read),
  'flatten misses an inner key': refusedAs(bytesByKey, half, paged.read.type, 'MISSING_FIELD', 'inner.offset'),
  'flatten an optional class': around(Page, [page, undefined], true),
  'flatten an option of a class': around(option(Page), [page, null]),
  'flatten a record': around(bytesByKey, [rest, {}]),
  'flatten a class and a record': twin(Open, open),
  'flatten a record keeps unknown fields': { ...stamped, read: around(record(dynamic), [{ ...stamp }]).read },
  'flatten under denyUnknownFields': twin(Strict, make(Strict, { page })),
  'flatten under denyUnknownFields refuses another key': refusedAs(
    bytesByKey,
    { 'page-size': 20, offset: 40, extra: 1 },
    Strict,
    'UNKNOWN_FIELD',
    'extra',
  ),
};
