import {
  array,
  type EnumOptions,
  enumeration,
  NsonClass,
  NsonField,
  type NsonType,
  option,
  record,
  struct,
  tuple,
  u8,
  unit,
  variant,
} from 'nson';
import { make, refusedAs, twin } from '../twin.js';

const point = struct({ x: u8 });
const of = (tag: string, value?: unknown) => (value === undefined ? { tag } : { tag, value });
const unknown = of('Unknown');

/** A sender's enum and a reader's, which has an alias and lacks the last two variants, under one tagging. */
function versions(tagging: EnumOptions) {
  const Sent = variant({ Old: point, Unknown: null, Next: null, Data: point }, tagging);
  const Read = variant({ New: point, Unknown: null }, { ...tagging, aliases: { New: ['Old'] }, other: 'Unknown' });
  const withData = [tuple(Sent, u8), [of('Data', { x: 2 }), 7]] as const;
  return {
    withoutData: twin(array(Sent), [of('Old', { x: 2 }), of('Next'), unknown], {
      type: array(Read),
      value: [of('New', { x: 2 }), unknown, unknown],
    }),
    steppingOver: twin(...withData, { type: tuple(Read, u8), value: [unknown, 7] }),
    refusing: refusedAs(...withData, tuple(Read, u8), 'TYPE_MISMATCH', '[0].value'),
  };
}
const [external, internal, adjacent] = [{}, { tag: 't' }, { tag: 't', content: 'c' }].map(versions);

const External = variant({ Stop: null, Level: u8, Span: tuple(u8, u8), Move: point }, { aliases: { Level: ['Was'] } });
const Internal = variant({ Stop: null, Move: point }, { tag: 't' });
const Adjacent = variant({ Stop: null, Level: u8 }, { tag: 't', content: 'c' });
const Untagged = variant({ Y: struct({ y: u8 }), Z: struct({ z: u8 }) }, { untagged: true });
const Mixed = variant({ Tagged: variant({ A: point }, { tag: 't' }), Rest: struct({ y: u8 }) }, { untagged: true });
const Holding = variant({ External, Internal, Untagged }, { tag: 'k' });

@NsonClass({ denyUnknownFields: true })
class Strict {
  @NsonField(External, { flatten: true }) a: unknown;
}

/** A class that flattens two types between two fields of its own, and a maker of its instances. */
function holder(typeA: NsonType<unknown>, typeB: NsonType<unknown>) {
  class Around {
    @NsonField(u8) first = 1;
    @NsonField(typeA, { flatten: true }) a: unknown;
    @NsonField(typeB, { flatten: true }) b: unknown;
    @NsonField(u8) last = 2;
  }
  return { Around, instance: (a: unknown, b: unknown = null) => make(Around, { a, b }) };
}

function around(typeA: NsonType<unknown>, a: unknown, typeB: NsonType<unknown>, b: unknown) {
  const { Around, instance } = holder(typeA, typeB);
  return twin(Around, instance(a, b));
}

function each(type: NsonType<unknown>, ...values: unknown[]) {
  const { Around, instance } = holder(type, unit);
  return twin(
    array(Around),
    values.map((value) => instance(value)),
  );
}

const bytesByKey = record(u8);
const [stop, level, move] = [of('Stop'), of('Level', 3), of('Move', { x: 4 })];
const [y, z] = [of('Y', { y: 5 }), of('Z', { z: 6 })];
const mixed = [of('Tagged', of('A', { x: 4 })), of('Rest', { y: 5 })];
const withRecord = around(External, level, bytesByKey, { z: 5 });

export const variantAttributes = {
  'alias and other, external': external.withoutData,
  'alias and other, internal': internal.withoutData,
  'alias and other, adjacent': adjacent.withoutData,
  'other steps over data, external': external.steppingOver,
  'other steps over data, internal': internal.steppingOver,
  'other refuses data, adjacent': adjacent.refusing,
  indexes: twin(array(enumeration(['A', 'C'], { indexes: { C: 2 } })), ['A', 'C']),
  'an untagged variant': twin(array(Mixed), mixed),
  'flatten an external tag': each(External, stop, of('Level', 200), of('Span', [3, 4]), move),
  'flatten an internal tag': each(Internal, stop, move),
  'flatten an adjacent tag': each(Adjacent, stop, level),
  'flatten an untagged enum': each(Untagged, y, z),
  'flatten an option of an enum': each(option(Internal), stop, null),
  'flatten an enum with an untagged variant': each(Mixed, ...mixed),
  'flatten two enums': around(Internal, move, External, level),
  'flatten an enum and a record': withRecord,
  'flatten an enum with shuffled and aliased keys': twin(
    bytesByKey,
    { last: 2, z: 5, Was: 3, first: 1 },
    withRecord.read,
  ),
  "flatten leaves an untagged enum's keys to a record": {
    ...around(Untagged, y, unit, null),
    read: around(Untagged, y, bytesByKey, { y: 5 }).read,
  },
  'flatten an enum under denyUnknownFields': twin(Strict, make(Strict, { a: level })),
  'flatten an enum, and refuse another key': refusedAs(bytesByKey, { Level: 3, z: 5 }, Strict, 'UNKNOWN_FIELD', 'a.z'),
  'flatten misses a variant': refusedAs(bytesByKey, {}, Strict, 'MISSING_FIELD', 'a'),
  'an internal tag around an enum': twin(array(Holding), [
    of('External', stop),
    of('External', level),
    of('Internal', move),
    of('Untagged', z),
  ]),
};
