import { describe, shorten } from '../../errors/describe.js';
import { Fault, formatPath, within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import type { EnumLayout, VariantLayout } from '../../layout/layout.js';
import { unit } from '../../layout/scalars.js';
import { COLLECTION } from '../../wire/memory-costs.js';
import { type Bookmark, type Reader } from '../../wire/reader.js';
import type { Compiler, Node } from '../node.js';
import { Sieve } from './sieve.js';
import { readPayload, writePayload } from './variant.js';

/** The variant that fits at one place, where it ends, and its value for as long as that is kept. */
type Fit = { index: number; after: Bookmark; value?: unknown };

/** What reading at one place gave: a fit, or why each variant failed, with the user's first error. */
type Outcome = Fit | { reason: string; cause: unknown };

/** What is remembered until the outermost enum is done. `kept` lists the fits that have a value, in input order. */
const newTrial = () => ({ open: 0, memory: 0, outcomes: new Map<object, Map<unknown, Outcome>>(), kept: [] as Fit[] });

/** Kept values must not overlap, or each level of nesting could hold its own copy of the input below it. */
function dropValuesPast(kept: Fit[], pos: number): void {
  while (kept.length > 0 && kept[kept.length - 1].after[0] > pos) delete (kept.pop() as Fit).value;
}

const DAMAGE: readonly string[] = ['MALFORMED', 'TRUNCATED'];

/** These are faults of the message or the program, so another variant would fare no better. */
export function isFinal({ code }: Fault): boolean {
  return DAMAGE.includes(code) || code === 'LIMIT_EXCEEDED' || code === 'INVALID_SCHEMA';
}

/** Why a variant does not fit, in short. */
export function whyNot({ name, step }: VariantLayout, { steps, reason }: Fault): string {
  const path = formatPath([...steps].reverse().slice(step ? 1 : 0, 6));
  return `${describe(name)}: ${shorten(`${path && `${path}: `}${reason.split(';')[0]}`, 100)}`;
}

/** The reason of the enum's fault, from what `whyNot` gave for each variant. */
export function noVariantFits(reasons: readonly string[]): string {
  return `no variant of the untagged enum fits (${shorten(reasons.join('; '), 400)})`;
}

/** No tag travels, and reading takes the first variant that fits. */
export function untaggedEnum(layout: EnumLayout, compiler: Compiler): Node {
  const { variants, select } = layout;
  const payloads = variants.map(({ payload }) => compiler.compile(payload ?? unit));
  const sieve = new Sieve(payloads, compiler.format as KeyedFormat);

  function tryEach(reader: Reader, first: number, notes: Map<object, unknown>): Outcome {
    const { memory } = reader;
    const bookmark = reader.bookmark();
    const reasons: string[] = [];
    const causes: unknown[] = [];
    const traits = sieve.traitsAt(reader);
    // A document does not say whether it is a map or an array, and read as the wrong one it looks damaged.
    const mayMisread = reader.formatState !== 0;
    let damage: unknown;
    // The variants that cannot fit have their turn after all the others, for the sake of their reasons.
    for (let turn = first; turn < 2 * variants.length; turn++) {
      const index = turn % variants.length;
      const mayFit = (sieve.needs[index] & ~traits) === 0;
      if (index < first || mayFit !== turn < variants.length) continue;
      const variant = variants[index];
      try {
        const value = readPayload(reader, variant, payloads[index], reader.pos);
        return { index, after: reader.bookmark(), value };
      } catch (thrown) {
        const fault = within(thrown, undefined);
        if (mayMisread && DAMAGE.includes(fault.code)) damage ??= thrown;
        else if (isFinal(fault)) throw thrown;
        causes[index] = fault.cause;
        reasons[index] = whyNot(variant, fault);
        reader.returnTo(bookmark);
        // What the variant made is garbage, unless a note may hold some of it.
        if (notes.size === 0) reader.memory = memory;
      }
    }
    if (damage) throw damage;
    return { reason: noVariantFits(reasons.slice(first)), cause: causes.find((cause) => cause !== undefined) };
  }

  return {
    write(writer, value) {
      const index = select(value);
      const variant = variants[index];
      writePayload(writer, variant, variant.payload && payloads[index], value);
      if (!variant.payload) payloads[index].write(writer, null);
    },
    // Each variant of an enum further out reads this place again. Remembering the outcome until the outermost
    // enum is done keeps the time from doubling with every level.
    read(reader) {
      const { pos, formatState } = reader;
      const trial = reader.note(untaggedEnum, newTrial);
      const place = formatState === 0 ? pos : `${pos} ${formatState}`;
      let outcome = trial.outcomes.get(layout)?.get(place);
      if (outcome === undefined || ('index' in outcome && !('value' in outcome))) {
        dropValuesPast(trial.kept, pos);
        trial.open++;
        outcome = tryEach(reader, outcome?.index ?? 0, trial.outcomes);
        if (--trial.open === 0) {
          if (trial.outcomes.size > 0) trial.outcomes.clear();
          reader.memory -= trial.memory;
          trial.kept.length = trial.memory = 0;
        } else {
          const cost = COLLECTION + ('reason' in outcome ? 4 * outcome.reason.length : 0);
          trial.memory += cost;
          reader.spend(cost);
          dropValuesPast(trial.kept, pos);
          if ('index' in outcome) trial.kept.push(outcome);
          trial.outcomes.set(layout, (trial.outcomes.get(layout) ?? new Map()).set(place, outcome));
        }
      }
      if ('reason' in outcome)
        throw Object.assign(new Fault('TYPE_MISMATCH', outcome.reason, pos), { cause: outcome.cause });
      const { depth } = reader;
      reader.returnTo(outcome.after);
      reader.depth = depth;
      return outcome.value;
    },
    shape: { kind: 'choice', variants, choices: payloads.map((node) => ({ node, framing: 0 })) },
  };
}
