import { within } from '../errors/fault.js';
import { isWellFormed } from '../wire/well-formed.js';
import { canCopy, withWellFormedKeys } from './data.js';
import { recordEmitter } from './generated/collections.js';
import type { Mapping } from './mapping.js';
import { SIZES } from './pass.js';

const owns = Object.prototype.hasOwnProperty;

/**
 * A map that is a plain object on both sides. Copying it whole and replacing the members that change is many times
 * quicker than adding key after key. `general` takes the objects that cannot be copied.
 */
export function recordMapping(member: Mapping, cost: number, entryCost: number, general: Mapping): Mapping {
  return {
    write(value, pass) {
      if (!canCopy(value)) return general.write(value, pass);
      const copy = { ...value };
      pass.descend();
      pass.grow(SIZES.container + (SIZES.key + SIZES.item) * Object.keys(copy).length);
      let areKeysSound = true;
      for (const key in copy) {
        if (!owns.call(copy, key)) continue;
        areKeysSound &&= isWellFormed(key);
        try {
          const data = member.write(copy[key], pass);
          if (!Object.is(data, copy[key])) copy[key] = data;
        } catch (thrown) {
          throw within(thrown, key);
        }
      }
      pass.ascend();
      return areKeysSound ? copy : withWellFormedKeys(copy);
    },
    read(data, pass) {
      if (pass.keepsOrder || !canCopy(data)) return general.read(data, pass);
      const copy = { ...data };
      pass.descend();
      pass.spend(cost);
      for (const key in copy) {
        if (!owns.call(copy, key)) continue;
        const found = copy[key];
        if (found === undefined) {
          delete copy[key];
          continue;
        }
        try {
          const value = member.read(found, pass);
          if (!Object.is(value, found)) copy[key] = value;
          pass.spend(entryCost);
        } catch (thrown) {
          throw within(pass.under(key, thrown), key, pass.placeOf(data, key));
        }
      }
      pass.ascend();
      return copy;
    },
    emitter: recordEmitter(member, cost, entryCost, general),
  };
}
