import { within } from '../errors/fault.js';
import type { VariantLayout } from '../layout/layout.js';
import type { AnyType } from '../layout/type.js';
import { OBJECT } from '../wire/memory-costs.js';
import { variantEmitter } from './generated/enums.js';
import type { Compile, Mapping } from './mapping.js';
import { costOfType } from './plan.js';

/** Between an enum's value and the data of one variant's payload, which travels as `type` if it travels at all. */
export function variantMapping(variant: VariantLayout, type: AnyType | undefined, compile: Compile): Mapping {
  const payload = type && compile(type);
  const cost = OBJECT + (type ? costOfType(type) : 0);
  return {
    write(value, pass) {
      try {
        const inner = variant.unwrap(value);
        return payload?.write(inner, pass);
      } catch (thrown) {
        throw within(thrown, variant.step);
      }
    },
    read(data, pass) {
      try {
        pass.spend(cost);
        return variant.wrap(payload?.read(data, pass));
      } catch (thrown) {
        throw within(thrown, variant.step);
      }
    },
    emitter: variantEmitter(variant, payload, cost),
  };
}
