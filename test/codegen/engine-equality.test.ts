import fc from 'fast-check';
import { NsonError } from 'nson';
import { beforeEach, describe, expect, it } from 'vitest';
import { hex } from '../support/bytes.js';
import { watchGenerated } from '../support/engines.js';
import { formats } from '../support/formats.js';
import { switching } from '../support/mode.js';
import { byteDamage, memberDamage, valueDamage } from '../support/random-damage.js';
import { layoutsWithValues } from '../support/random-layouts.js';
import { snapshot } from '../support/snapshot.js';
import { watchCalls } from '../support/user-calls.js';

// The project that switches over takes a share of the runs, on another seed.
const settings = {
  seed: Number(process.env.NSON_SEED ?? 1) * 4 + (switching ? 0 : 3),
  numRuns: Math.ceil(Number(process.env.NSON_RUNS ?? 150) * (switching ? 1 / 3 : 2 / 3)),
};

const generated = watchGenerated();
let comparedCalls = 0;

beforeEach(() => {
  comparedCalls = 0;
  return () => expect(comparedCalls, 'calls of generated code').toBeGreaterThan(0);
});

function outcome(action: () => unknown) {
  try {
    return { value: snapshot(action()) };
  } catch (error) {
    if (!(error instanceof NsonError)) throw error;
    const { code, path, offset, message, cause } = error;
    return { code, path, offset, message, cause: String(cause) };
  }
}

/** Holds the engines to one outcome and one series of calls to the user's code. */
function agreed(action: (engine: { jit?: boolean }) => unknown, failAt?: number) {
  const run = (jit?: boolean) => watchCalls(() => outcome(() => action({ jit })), failAt);
  const before = generated.calls;
  const closures = run(false);
  expect(generated.calls).toBe(before);
  for (const jit of switching ? [undefined, undefined] : [true]) expect(run(jit)).toEqual(closures);
  comparedCalls += generated.calls - before;
  return closures;
}

describe.each(formats)('the two engines in $name', (format) => {
  const { encode, decode, codecOf } = format;
  const cases = layoutsWithValues(format);
  const several = <T>(items: fc.Arbitrary<T>) => fc.array(items, { minLength: 6, maxLength: 6 });

  it('write the same bytes and read back the very value', () => {
    const property = fc.property(cases, ({ layout: { type }, value }) => {
      agreed((engine) => hex(encode(type, value, engine)));
      const bytes = encode(type, value);
      expect(agreed((engine) => decode(type, bytes, engine)).result).toEqual({ value: snapshot(value) });
      expect(agreed((engine) => codecOf(type, engine).sizeOf(value)).result).toEqual({ value: bytes.length });
      expect(codecOf(type).maxSize ?? Number.POSITIVE_INFINITY).toBeGreaterThanOrEqual(bytes.length);
    });
    fc.assert(property, settings);
  });

  it('treat damaged bytes alike', () => {
    const codes = new Set();
    const property = fc.property(cases, several(byteDamage), ({ layout: { type }, value }, damages) => {
      const bytes = encode(type, value);
      for (const damaged of damages.map((damage) => damage(bytes))) {
        codes.add(agreed((engine) => decode(type, damaged, engine)).result.code);
        agreed((engine) => codecOf(type, engine).decodePrefix(damaged));
      }
    });
    fc.assert(property, settings);
    expect([...codes]).toEqual(expect.arrayContaining([undefined, 'TRUNCATED', 'MALFORMED']));
  });

  it('treat bad values alike', () => {
    const codes = new Set();
    const property = fc.property(
      cases,
      several(fc.oneof(valueDamage, memberDamage)),
      ({ layout: { type }, value }, damages) => {
        for (const damaged of damages.map((damage) => damage(value))) {
          codes.add(agreed((engine) => hex(encode(type, damaged, engine))).result.code);
        }
      },
    );
    fc.assert(property, settings);
    expect([...codes]).toEqual(expect.arrayContaining([undefined, 'INVALID_VALUE']));
  });

  it('read the message of another version alike', () => {
    const property = fc.property(cases, ({ layout, value }) => {
      const bytes = encode(layout.skewed, value, { jit: false });
      agreed((engine) => decode(layout.type, bytes, engine));
    });
    fc.assert(property, settings);
  });

  it("stop at the same point when the user's code throws", () => {
    const property = fc.property(cases, fc.nat(), ({ layout: { type }, value }, place) => {
      const bytes = encode(type, value);
      for (const action of [(engine) => encode(type, value, engine), (engine) => decode(type, bytes, engine)]) {
        const { calls } = agreed(action);
        if (calls.length === 0) continue;
        const failAt = place % calls.length;
        expect(agreed(action, failAt)).toMatchObject({
          result: { cause: `Error: ${calls[failAt]} failed` },
          calls: calls.slice(0, failAt + 1),
        });
      }
    });
    fc.assert(property, settings);
  });

  it('meet the limits at the same point', () => {
    const limits = fc.oneof(
      fc.record({ maxDepth: fc.integer({ min: 1, max: 3 }) }),
      fc.record({ maxBytes: fc.integer({ min: 1, max: 80 }) }),
    );
    const property = fc.property(cases, limits, ({ layout: { type }, value }, limit) => {
      const bytes = encode(type, value);
      const written = agreed((engine) => hex(encode(type, value, { ...limit, ...engine })));
      const read = agreed((engine) => decode(type, bytes, { ...limit, ...engine }));
      expect(read.result.code).toBe(written.result.code);
    });
    fc.assert(property, settings);
  });
});
