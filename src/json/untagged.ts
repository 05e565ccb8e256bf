import type { RememberedTrial } from '../compile/enums/trial.js';
import type { TrialTools } from '../compile/enums/untagged.js';
import { within } from '../errors/fault.js';
import type { EnumLayout } from '../layout/layout.js';
import { unit } from '../layout/scalars.js';
import type { Compile, Mapping } from './mapping.js';
import type { Pass } from './pass.js';
import { nodeOf } from './plan.js';
import { readBackChecks } from './read-back.js';
import { siftData } from './sift.js';
import { variantMapping } from './variants.js';

/** No tag travels, and reading takes the first variant that fits. */
export function untaggedMapping(layout: EnumLayout, compile: Compile): Mapping {
  const { variants, select } = layout;
  const writers = variants.map((variant) => variantMapping(variant, variant.payload, compile).write);
  const readers = variants.map((variant) => variantMapping(variant, variant.payload ?? unit, compile).read);
  const tools = layout.trialTools as TrialTools;
  const sieves = tools.sievesFor(variants.map(({ payload }) => tools.formsOf(nodeOf(payload ?? unit), true)));
  const checkOf = readBackChecks(layout, variants, compile);

  function begin(data: unknown, pass: Pass): RememberedTrial {
    const isContainer = typeof data === 'object' && data !== null;
    const trial = new tools.RememberedTrial(layout, pass, isContainer ? data : undefined);
    if (isContainer) pass.skipped ??= new Set();
    if (!trial.outcome) trial.masks = sieves.map((sieve) => siftData(sieve, data));
    return trial;
  }

  return {
    write(value, pass) {
      const index = select(value);
      const data = writers[index](value, pass) ?? null;
      checkOf(index)?.(data, pass);
      return data;
    },
    read(data, pass) {
      const trial = begin(data, pass);
      while (trial.next()) {
        try {
          trial.fit(readers[trial.index](data, pass));
        } catch (thrown) {
          trial.fail(within(thrown, undefined));
        }
      }
      if (trial.outcomes.open === 1) pass.skipped = undefined;
      return trial.finish();
    },
  };
}
