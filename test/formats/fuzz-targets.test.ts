import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { targets } from '../../fuzz/targets.js';
import { jit, legacyDecorators } from '../support/mode.js';
import { byteDamage } from '../support/random-damage.js';

// Each target names its engines, so the projects spend their runs on different seeds.
const settings = {
  seed: Number(process.env.NSON_SEED ?? 1) * 4 + (jit ? 2 : 0) + (legacyDecorators ? 1 : 0),
  numRuns: Number(process.env.NSON_RUNS ?? 400),
};

describe.each(Object.keys(targets))('the fuzz target %s', (name) => {
  it('keeps its rules on valid and on damaged input', async () => {
    const { seeds, run } = targets[name]();
    const valid = seeds();
    expect(valid.length).toBeGreaterThan(4);
    for (const seed of valid) await run(seed);
    const damages = fc.array(byteDamage, { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.noBias(fc.nat(valid.length - 1)), damages, async (index, steps) => {
      await run(steps.reduce((bytes, damage) => damage(bytes), valid[index]));
    });
    await fc.assert(property, settings);
  });
});
