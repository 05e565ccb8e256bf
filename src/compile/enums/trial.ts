// How an untagged enum tries its variants: in bytes, in JSON and when it is flattened.
// The loop stays with the caller, so that a level of nesting takes one frame of the call stack.
import { describe, shorten } from '../../errors/describe.js';
import { Fault, formatPath } from '../../errors/fault.js';
import type { EnumLayout, VariantLayout } from '../../layout/layout.js';
import { COLLECTION } from '../../wire/memory-costs.js';
import type { Bookmark, Reader } from '../../wire/reader.js';
import { mayFit } from './sieve.js';

/** Why no variant fits, with the first error of the user's code. */
type Misfit = { readonly reason: string; readonly cause: unknown };

/** The variant that fits, and where its bytes end. The value `isSpare` once the outer variant that held it has failed. */
type Fit = { readonly index: number; readonly after: Bookmark | undefined; value: unknown; isSpare: boolean };

const isDamage = ({ code }: Fault): boolean => code === 'MALFORMED' || code === 'TRUNCATED';

/** These are faults of the message or the program, so another variant would fare no better. */
export function isFinal(fault: Fault): boolean {
  return isDamage(fault) || fault.code === 'LIMIT_EXCEEDED' || fault.code === 'INVALID_SCHEMA';
}

function whyNot({ name, step }: VariantLayout, { steps, reason }: Fault): string {
  const path = formatPath([...steps].reverse().slice(step ? 1 : 0, 6));
  return `${describe(name)}: ${shorten(`${path && `${path}: `}${reason.split(';')[0]}`, 100)}`;
}

export function misfitFault({ reason, cause }: Misfit, offset?: number): Fault {
  return Object.assign(new Fault('TYPE_MISMATCH', reason, offset), { cause });
}

/** The order in which the variants are tried on one value, and why they failed. */
export class Trial {
  /** The variant to try. */
  index = -1;
  /** The variants before this one are known not to fit. */
  protected first = 0;
  private turn = 0;
  private faults: Fault[] | undefined = undefined;

  /** `masks` are the answers of the enum's sieves. */
  constructor(
    protected readonly layout: EnumLayout,
    public masks: readonly number[],
  ) {}

  /** Moves on to the next variant. The variants that were ruled out come after all others, for the sake of their reasons. */
  next(): boolean {
    const count = this.layout.variants.length;
    while (this.turn < 2 * count) {
      const isFirstRound = this.turn < count;
      this.index = this.turn++ % count;
      if (this.index >= this.first && mayFit(this.masks, this.index) === isFirstRound) return true;
    }
    return false;
  }

  /** Notes why the variant failed, or throws a final fault. With `mayBeMisread`, damage is final only if no variant fits. */
  fail(fault: Fault, mayBeMisread = false): void {
    if (isFinal(fault) && !(mayBeMisread && isDamage(fault))) throw fault;
    this.faults ??= [];
    this.faults[this.index] = fault;
  }

  misfit(): Misfit {
    const { faults = [], layout } = this;
    const damage = faults.find((fault) => fault && isDamage(fault));
    if (damage) throw damage;
    const reasons = faults.flatMap((fault, index) => whyNot(layout.variants[index], fault));
    return {
      reason: `no variant of the untagged enum fits (${shorten(reasons.join('; '), 400)})`,
      cause: faults.find((fault) => fault?.cause !== undefined)?.cause,
    };
  }
}

/**
 * Each variant of an outer enum reads the same place again. Remembering what the inner enums found there, until the
 * outermost enum is done, keeps the time from doubling with every level.
 */
export class Outcomes {
  /** The number of trials that are under way. */
  open = 0;
  memory = 0;
  readonly byLayout = new Map<EnumLayout, Map<unknown, Fit | Misfit>>();
  /** The fits whose values are part of what the open trials have read. */
  readonly used: Fit[] = [];

  static of(reader: Reader): Outcomes {
    return reader.note(Outcomes, newOutcomes);
  }

  /** Ends the use of all fits but the first `count`. Their values are spare, or else now belong to an outer value. */
  release(count: number, areSpare: boolean): void {
    while (this.used.length > count) {
      const fit = this.used.pop() as Fit;
      fit.isSpare = areSpare;
      if (!areSpare) fit.value = undefined;
    }
  }
}

const newOutcomes = (): Outcomes => new Outcomes();
const NO_MASKS: readonly number[] = [];

/** A trial that uses and adds to the `Outcomes` of its message. Unless it has an `outcome` already, set its `masks`. */
export class RememberedTrial extends Trial {
  outcome: Fit | Misfit | undefined = undefined;
  readonly outcomes: Outcomes;
  private readonly wasKnown: boolean;
  private readonly usedBefore: number;
  private readonly memoryBefore: number;
  private readonly depth: number;

  /** `place` identifies the value within the message. Nothing is remembered for `undefined`. */
  constructor(
    layout: EnumLayout,
    private readonly reader: Reader,
    private readonly place: unknown,
  ) {
    super(layout, NO_MASKS);
    this.outcomes = Outcomes.of(reader);
    this.usedBefore = this.outcomes.used.length;
    this.memoryBefore = reader.memory - reader.kept;
    this.depth = reader.depth;
    const known = this.outcomes.open++ > 0 ? this.outcomes.byLayout.get(layout)?.get(place) : undefined;
    if (known && 'index' in known && !known.isSpare) this.first = known.index;
    else this.outcome = known;
    this.wasKnown = this.outcome !== undefined;
  }

  override next(): boolean {
    return this.outcome === undefined && super.next();
  }

  fit(value: unknown, after?: Bookmark): void {
    this.outcomes.release(this.usedBefore, false);
    this.outcome = { index: this.index, after, value, isSpare: false };
  }

  override fail(fault: Fault, mayBeMisread?: boolean): void {
    const { reader, outcomes } = this;
    super.fail(fault, mayBeMisread);
    outcomes.release(this.usedBefore, true);
    reader.depth = this.depth;
    // What the variant made is garbage, unless an outcome may hold some of it.
    if (outcomes.byLayout.size === 0) reader.memory = this.memoryBefore + reader.kept;
  }

  /** Gives the value and moves the reader to its end, or throws if no variant fits. */
  finish(offset?: number): unknown {
    const { reader, outcomes, layout, place } = this;
    const outcome = this.outcome ?? this.misfit();
    if (--outcomes.open === 0) {
      if (outcomes.byLayout.size > 0) outcomes.byLayout.clear();
      reader.memory -= outcomes.memory;
      outcomes.memory = 0;
    } else if (place !== undefined && !this.wasKnown) {
      const cost = COLLECTION + ('reason' in outcome ? 4 * outcome.reason.length : 0);
      outcomes.memory += cost;
      reader.spend(cost);
      outcomes.byLayout.set(layout, (outcomes.byLayout.get(layout) ?? new Map()).set(place, outcome));
    }
    if ('reason' in outcome) throw misfitFault(outcome, offset);
    outcome.isSpare = false;
    if (outcomes.open > 0 && place !== undefined) outcomes.used.push(outcome);
    if (outcome.after) reader.returnTo(outcome.after);
    reader.depth = this.depth;
    return outcome.value;
  }
}
