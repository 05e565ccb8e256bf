import { notOneVariant, variantFinder, wrongForm } from '../compile/enums/variant.js';
import { variantStruct } from '../compile/enums/variant-struct.js';
import { missingKey } from '../compile/members.js';
import { within } from '../errors/fault.js';
import { nameFinder } from '../format/variants.js';
import type { EnumLayout } from '../layout/layout.js';
import { setOwn } from '../layout/properties.js';
import { string } from '../layout/scalars.js';
import { isDataObject, keysOf } from './data.js';
import { externalEmitter, taggedEmitter } from './generated/enums.js';
import { readString } from './leaves.js';
import type { Compile, Mapping } from './mapping.js';
import { SIZES } from './pass.js';
import { untaggedMapping } from './untagged.js';
import { variantMapping } from './variants.js';

/** A unit variant is its name, and any other an object from its name to its payload. */
function externalMapping(layout: EnumLayout, compile: Compile): Mapping {
  const { variants, select } = layout;
  const find = variantFinder(layout);
  const mappings = variants.map((variant) => variantMapping(variant, variant.payload, compile));
  const placeOf = nameFinder(layout);
  const namesOnly = variants.every(({ payload }) => !payload);

  function expectVariant(name: unknown, withPayload: boolean): Mapping {
    const index = find(name);
    if ((variants[index].payload !== undefined) !== withPayload) throw wrongForm(name, withPayload);
    return mappings[index];
  }

  const mapping: Mapping = {
    write(value, pass) {
      const index = select(value);
      const { name, payload, unwrap } = variants[index];
      if (!payload) {
        if (namesOnly) unwrap(value);
        else mappings[index].write(value, pass);
        return name;
      }
      pass.descend();
      pass.grow(SIZES.container + SIZES.key);
      const object = pass.newObject();
      setOwn(object, name, mappings[index].write(value, pass));
      pass.ascend();
      return object;
    },
    read(data, pass) {
      if (typeof data === 'string') {
        return namesOnly ? variants[find(data)].wrap(undefined) : expectVariant(data, false).read(undefined, pass);
      }
      if (!isDataObject(data)) throw pass.wrongType(namesOnly ? 'a string' : 'an object', data);
      pass.descend();
      const names = keysOf(data);
      if (names.length === 0) throw notOneVariant(0);
      const [name] = names;
      // serde_json takes an unknown variant for `other` only if its data is null.
      const isOther = data[name] === null && placeOf(name) === undefined;
      const variant = expectVariant(name, !isOther);
      let value: unknown;
      try {
        value = variant.read(data[name], pass);
      } catch (thrown) {
        throw pass.under(name, thrown);
      }
      if (names.length > 1) throw notOneVariant(names.length);
      pass.ascend();
      return value;
    },
  };
  return { ...mapping, key: namesOnly ? mapping : undefined, emitter: externalEmitter(layout, mappings, mapping) };
}

/** Internal and adjacent tagging. Each variant is an ordinary struct, and the tag chooses one. */
function taggedMapping(layout: EnumLayout, tag: string, compile: Compile): Mapping {
  const { variants, select } = layout;
  const find = variantFinder(layout);
  const mappings = variants.map((variant) => variantMapping(variant, variantStruct(layout, variant, string), compile));
  const mapping: Mapping = {
    write: (value, pass) => mappings[select(value)].write(value, pass),
    read(data, pass) {
      if (!isDataObject(data)) throw pass.wrongType('an object', data);
      const name = Object.hasOwn(data, tag) ? data[tag] : undefined;
      if (name === undefined) throw within(missingKey(tag), tag);
      let index: number;
      try {
        index = find(readString(name, pass));
      } catch (thrown) {
        throw within(pass.under(tag, thrown), typeof name === 'string' ? undefined : tag);
      }
      return mappings[index].read(data, pass);
    },
  };
  return { ...mapping, emitter: taggedEmitter(layout, mappings, mapping) };
}

/** An enum in any of serde's four representations. */
export function enumMapping(layout: EnumLayout, compile: Compile): Mapping {
  const { tag, untagged } = layout.tagging;
  if (untagged) return untaggedMapping(layout, compile);
  return tag === undefined ? externalMapping(layout, compile) : taggedMapping(layout, tag, compile);
}
