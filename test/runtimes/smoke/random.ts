// Seeded random types, whose outcomes must be the same in every runtime and engine.
import fc from 'fast-check';
import { configure, NsonError } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { formats } from '../../support/formats.js';
import { byteDamage } from '../../support/random-damage.js';
import { layoutsWithValues } from '../../support/random-layouts.js';
import { hex } from './bytes.js';

const TYPES_IN_EACH_FORMAT = 40;
/** More calls than the default engine makes before it changes to generated code. */
const WARM_UP_CALLS = 700;

function outcome(action: () => string) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof NsonError)) throw error;
    return `${error.code} ${escape(error.path)} ${error.offset}`;
  }
}

/** For each type, the bytes and the JSON that it writes, and what it writes again after reading them. */
export function outcomes(jit?: boolean) {
  configure({ jit });
  return formats.flatMap((format, seed) => {
    const { encode, decode } = format;
    const cases = fc.sample(fc.tuple(layoutsWithValues(format), byteDamage), { seed, numRuns: TYPES_IN_EACH_FORMAT });
    return cases.map(([{ layout, value }, damage], index) => {
      const { type } = layout;
      const seen = new Set<string>();
      const calls = jit === undefined && index % 10 === 0 ? WARM_UP_CALLS : 1;
      for (let call = 0; call < calls; call++) {
        const bytes = encode(type, value);
        seen.add(hex(bytes));
        seen.add(hex(encode(type, decode(type, bytes))));
        seen.add(outcome(() => hex(encode(type, fromJson(type, toJson(value, { type }))))));
      }
      return [format.name, ...seen, outcome(() => hex(encode(type, decode(type, damage(encode(type, value))))))];
    });
  });
}
