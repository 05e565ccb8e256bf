import { checkSurrogates, mergingOf, readAlike, writtenAlike } from '../compile/distinct-keys.js';
import { stepFor } from '../compile/map.js';
import { arrayCost, structCost } from '../compile/memory.js';
import type { ArrayShape, StructShape } from '../compile/node.js';
import { collectItems, itemLister, mergingOfItems } from '../compile/set.js';
import { within } from '../errors/fault.js';
import { wrongLength } from '../layout/checks.js';
import { entriesInOrder } from '../layout/in-order.js';
import { assemble, readField } from '../layout/instances.js';
import type { ConvertLayout, MapLayout } from '../layout/layout.js';
import { setOwn } from '../layout/properties.js';
import { scalarNameOf } from '../layout/scalars.js';
import { array } from '../types/array.js';
import { tuple } from '../types/tuple.js';
import { checkPropertyCount } from '../wire/collisions.js';
import { ENTRY, POINTER } from '../wire/memory-costs.js';
import { canCopy, type DataObject, isDataObject, keysOf } from './data.js';
import { checkWrittenKeys, repeatChecker } from './distinct-keys.js';
import { arrayEmitter } from './generated/collections.js';
import { type Compile, type Mapping, readItems } from './mapping.js';
import { type Pass, SIZES } from './pass.js';
import { costOfType } from './plan.js';
import { recordMapping } from './record.js';

/** Any list of items of one type. */
export function arrayMapping(shape: ArrayShape, compile: Compile): Mapping {
  const { layout, framing, min, max, check } = shape;
  const item = compile(layout.item);
  const { write, read } = item;
  const itemCost = POINTER + costOfType(layout.item);
  const expected = layout.length ?? `at most ${max}`;
  const closures: Mapping = {
    write(value, pass) {
      check(value);
      const items = value as unknown[];
      const { length } = items;
      pass.descend();
      pass.grow(SIZES.container + SIZES.item * length);
      const data: unknown[] = [];
      try {
        for (let index = 0; index < length; index++) data.push(write(items[index], pass));
      } catch (thrown) {
        throw within(thrown, data.length);
      }
      pass.ascend();
      return data;
    },
    read(data, pass) {
      pass.descend();
      if (!Array.isArray(data)) throw pass.wrongType('an array', data);
      const { length } = data;
      const items = readItems(data, Math.min(length, max), read, itemCost, pass);
      if (length < min || length > max) throw wrongLength(expected, length > max ? 'more' : length);
      pass.ascend();
      pass.spend(arrayCost(framing, length === 0));
      return items;
    },
  };
  return { ...closures, emitter: arrayEmitter(shape, item, itemCost, closures) };
}

/** An array with a type for each place. */
export function tupleMapping({ layout, members }: StructShape, compile: Compile): Mapping {
  const { fields, check } = layout;
  const mappings = fields.map(({ type }) => compile(type));
  const cost = structCost(members, true);
  return {
    write(value, pass) {
      check(value);
      pass.descend();
      pass.grow(SIZES.container + SIZES.item * fields.length);
      const data: unknown[] = [];
      try {
        for (const field of fields) data.push(mappings[data.length].write(readField(field, value), pass));
      } catch (thrown) {
        throw within(thrown, fields[data.length].step);
      }
      pass.ascend();
      return data;
    },
    read(data, pass) {
      pass.descend();
      if (!Array.isArray(data)) throw pass.wrongType('an array', data);
      pass.spend(cost);
      const count = Math.min(data.length, fields.length);
      const values: unknown[] = [];
      try {
        for (let index = 0; index < count; index++) values.push(mappings[index].read(data[index] ?? null, pass));
      } catch (thrown) {
        throw within(pass.under(values.length, thrown), fields[values.length].step, pass.placeOf(data, values.length));
      }
      if (data.length !== fields.length) throw wrongLength(fields.length, data.length > count ? 'more' : count);
      pass.ascend();
      return assemble(layout, values);
    },
  };
}

/** A set as an array. */
export function setMapping(layout: ConvertLayout, compile: Compile): Mapping {
  const list = compile(layout.inner);
  const itemsOf = itemLister(layout);
  const canMerge = mergingOfItems(layout) === 'possible';
  return {
    write(set, pass) {
      const data = list.write(itemsOf(set), pass) as unknown[];
      if (canMerge) checkWrittenKeys(data);
      return data;
    },
    read(data, pass) {
      const items = list.read(data, pass) as unknown[];
      return collectItems(pass, items, canMerge ? repeatChecker(items, (at) => (data as unknown[])[at]) : undefined);
    },
  };
}

/** A map as an array of `[key, value]`. */
function pairsMapping(layout: MapLayout, compile: Compile): Mapping {
  const list = compile(array(tuple(layout.key, layout.value)));
  const canMerge = mergingOf(layout.key) === 'possible';
  return {
    write(collection, pass) {
      const data = list.write(entriesInOrder(layout, layout.entries(collection)), pass) as unknown[][];
      if (canMerge) checkWrittenKeys(data.map(([key]) => key));
      return data;
    },
    read(data, pass) {
      const pairs = list.read(data, pass) as unknown[][];
      const keys = pairs.map(([key]) => key);
      const checkRepeat = repeatChecker(keys, (at) => (data as unknown[][])[at][0]);
      const map = layout.create() as Map<unknown, unknown>;
      pass.spend(layout.cost + ENTRY * pairs.length);
      for (const [index, key] of keys.entries()) {
        try {
          if (canMerge && map.has(key)) checkRepeat(index);
          layout.add(map, key, pairs[index][1]);
        } catch (thrown) {
          throw within(pass.under(index, thrown), index, pass.placeOf(data as object, index));
        }
      }
      return map;
    },
  };
}

type WriteEntries = (entries: (readonly [unknown, unknown])[], object: DataObject, pass: Pass) => void;

/** Gives the function that adds a map's entries to an object. Its keys must be able to be text. */
export function entriesWriter(layout: MapLayout, compile: Compile): WriteEntries {
  const writeKey = (compile(layout.key).key as Mapping).write;
  const { write } = compile(layout.value);
  const merging = mergingOf(layout.key);
  return (unsorted, object, pass) => {
    checkPropertyCount(unsorted.length);
    const entries = entriesInOrder(layout, unsorted);
    if (merging === 'loneSurrogates') checkSurrogates(entries.map(([key]) => key));
    pass.grow((SIZES.key + SIZES.item) * entries.length);
    let index = 0;
    try {
      for (; index < entries.length; index++) {
        const entry = entries[index];
        const name = writeKey(entry[0], pass) as string;
        if (merging === 'possible' && Object.hasOwn(object, name)) throw writtenAlike();
        setOwn(object, name, write(entry[1], pass));
      }
    } catch (thrown) {
      throw within(thrown, stepFor(entries[index][0], index));
    }
  };
}

/** An object where the keys can be text, and else an array of pairs. */
export function mapMapping(layout: MapLayout, compile: Compile): Mapping {
  const readKey = compile(layout.key).key?.read;
  if (!readKey) return pairsMapping(layout, compile);
  const { read } = compile(layout.value);
  const writeEntries = entriesWriter(layout, compile);
  const { cost } = layout;
  const canMerge = mergingOf(layout.key) === 'possible';
  const entryCost = ENTRY + costOfType(layout.key) + costOfType(layout.value);
  const general: Mapping = {
    write(collection, pass) {
      const entries = layout.entries(collection);
      pass.descend();
      pass.grow(SIZES.container);
      const object = pass.newObject();
      writeEntries(entries, object, pass);
      pass.ascend();
      return object;
    },
    read(data, pass) {
      pass.descend();
      if (!isDataObject(data)) throw pass.wrongType('an object', data);
      pass.spend(cost);
      const collection = layout.create();
      const names = keysOf(data);
      for (let index = 0; index < names.length; index++) {
        const name = names[index];
        let key: unknown;
        try {
          key = readKey(name, pass);
          if (canMerge && (collection as Map<unknown, unknown>).has(key)) throw readAlike();
          layout.add(collection, key, read(data[name], pass));
          pass.spend(entryCost);
        } catch (thrown) {
          throw within(pass.under(name, thrown), stepFor(key, index), pass.placeOf(data, name));
        }
      }
      pass.ascend();
      return collection;
    },
  };
  const isRecord = !layout.order && scalarNameOf(layout.key) === 'string' && canCopy(layout.create());
  return isRecord ? recordMapping(compile(layout.value), cost, entryCost, general) : general;
}
