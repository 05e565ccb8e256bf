import { isFinal, noVariantFits, whyNot } from '../compile/enums/untagged.js';
import { Fault, within } from '../errors/fault.js';
import type { EnumLayout } from '../layout/layout.js';
import { unit } from '../layout/scalars.js';
import { COLLECTION } from '../wire/memory-costs.js';
import type { Compile, Mapping } from './mapping.js';
import type { Pass } from './pass.js';
import { variantMapping } from './variants.js';

/** The variant that fits some data. Its value is `spare` once the variant further out that held it has failed. */
type Fit = { index: number; value: unknown; spare: boolean };

/** What reading some data gave: a fit, or why each variant failed, with the user's first error. */
type Outcome = Fit | { reason: string; cause: unknown };

/** What is remembered until the outermost enum is done. `held` lists the fits that the open attempts have used. */
const newTrial = () => ({ open: 0, memory: 0, outcomes: new Map<object, Map<unknown, Outcome>>(), held: [] as Fit[] });
type Trial = ReturnType<typeof newTrial>;

/** No tag travels, and reading takes the first variant that fits. */
export function untaggedMapping(layout: EnumLayout, compile: Compile): Mapping {
  const { variants, select } = layout;
  const writers = variants.map((variant) => variantMapping(variant, variant.payload, compile).write);
  const readers = variants.map((variant) => variantMapping(variant, variant.payload ?? unit, compile).read);

  function tryEach(data: unknown, first: number, { held, outcomes }: Trial, pass: Pass): Outcome {
    const { memory, depth } = pass;
    const outer = held.length;
    const reasons: string[] = [];
    let cause: unknown;
    for (let index = first; index < variants.length; index++) {
      try {
        const value = readers[index](data, pass);
        while (held.length > outer) (held.pop() as Fit).value = undefined;
        return { index, value, spare: false };
      } catch (thrown) {
        const fault = within(thrown, undefined);
        if (isFinal(fault)) throw fault;
        cause ??= fault.cause;
        reasons.push(whyNot(variants[index], fault));
        while (held.length > outer) (held.pop() as Fit).spare = true;
        pass.depth = depth;
        // What the variant made is garbage, unless an outcome may hold some of it.
        if (outcomes.size === 0) pass.memory = memory;
      }
    }
    return { reason: noVariantFits(reasons), cause };
  }

  // Each variant of an enum further out reads this data again. Remembering the outcome until the outermost enum is
  // done keeps the time from doubling with every level.
  function outcomeOf(data: unknown, trial: Trial, pass: Pass): Outcome {
    const known = trial.outcomes.get(layout)?.get(data);
    if (known && ('reason' in known || known.spare)) return known;
    const isContainer = typeof data === 'object' && data !== null;
    if (isContainer) pass.skipped ??= new Set();
    trial.open++;
    const outcome = tryEach(data, known?.index ?? 0, trial, pass);
    if (--trial.open === 0) {
      trial.outcomes.clear();
      pass.skipped = undefined;
      pass.memory -= trial.memory;
      trial.memory = 0;
    } else if (isContainer) {
      const cost = COLLECTION + ('reason' in outcome ? 4 * outcome.reason.length : 0);
      trial.memory += cost;
      pass.spend(cost);
      trial.outcomes.set(layout, (trial.outcomes.get(layout) ?? new Map()).set(data, outcome));
    }
    return outcome;
  }

  return {
    write: (value, pass) => writers[select(value)](value, pass) ?? null,
    read(data, pass) {
      const trial = pass.note(untaggedMapping, newTrial);
      const outcome = outcomeOf(data, trial, pass);
      if ('reason' in outcome)
        throw Object.assign(new Fault('TYPE_MISMATCH', outcome.reason), { cause: outcome.cause });
      outcome.spare = false;
      if (trial.open > 0) trial.held.push(outcome);
      return outcome.value;
    },
  };
}
