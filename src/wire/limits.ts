import { Fault } from '../errors/fault.js';
import { CHECK_EVERY, requireHeadroom, SHALLOW, STACK_PER_LEVEL } from './stack.js';

export interface Limits {
  readonly maxBytes: number;
  readonly maxDepth: number;
  /** Unset, it follows the message's length. */
  readonly maxMemory?: number;
}

export const DEFAULT_LIMITS: Limits = { maxBytes: 64 * 1024 * 1024, maxDepth: 1024 };

/** Items that take no bytes are not bounded by `maxBytes`, so they have a limit of their own. */
export const MAX_EMPTY_ITEMS = 65_536;

export function tooLarge(maxBytes: number, offset?: number): Fault {
  const fault = new Fault('LIMIT_EXCEEDED', `the message is larger than maxBytes (${maxBytes})`, offset);
  fault.whole = true;
  return fault;
}

export function tooDeep(maxDepth: number, offset?: number): Fault {
  const reason = `the value has a cycle, or is nested more deeply than maxDepth (${maxDepth})`;
  return new Fault('LIMIT_EXCEEDED', reason, offset);
}

/** What a reader and a writer share: a position in one message, and its account against the limits. */
export abstract class Cursor {
  pos = 0;
  /** Where the message begins. */
  start = 0;
  /** Sequences, maps and variants that are open. Whoever calls `descend` calls `ascend` afterwards. */
  depth = 0;
  emptyItems = 0;
  maxBytes = DEFAULT_LIMITS.maxBytes;
  maxDepth = DEFAULT_LIMITS.maxDepth;
  /** Down to here, `descend` has nothing to check. */
  freeDepth = SHALLOW;
  /** What a format's walk over nested heads found besides their end: returning an object would cost one for each value. */
  measuredSize = 0;
  measuredSteps = 0;
  /** The estimated bytes of call stack that the levels below `SHALLOW` take. */
  stack = 0;
  private checkedDepth = 0;

  begin(start: number, limits: Limits): void {
    this.pos = this.start = start;
    this.depth = this.emptyItems = 0;
    this.maxBytes = limits.maxBytes;
    this.maxDepth = limits.maxDepth;
    this.freeDepth = Math.min(limits.maxDepth, SHALLOW);
  }

  descend(): void {
    if (++this.depth > this.freeDepth) this.checkDepth();
  }

  ascend(): void {
    this.depth--;
  }

  private checkDepth(): void {
    if (this.depth > this.maxDepth) throw tooDeep(this.maxDepth, this.offset());
    if (Math.abs(this.depth - this.checkedDepth) < CHECK_EVERY) return;
    requireHeadroom();
    this.checkedDepth = this.depth;
  }

  /** Adds to `stack`, unless that plus `needed` is more than `maxDepth` allows. The caller subtracts it afterwards. */
  useStack(bytes: number, needed: number): void {
    const levels = Math.max(this.maxDepth, DEFAULT_LIMITS.maxDepth) - SHALLOW;
    if (this.stack + bytes + needed > levels * STACK_PER_LEVEL) {
      const reason =
        'the value has a cycle, or is nested too deeply for the call stack; to allow it, raise maxDepth and the size of the stack';
      throw new Fault('LIMIT_EXCEEDED', reason, this.offset());
    }
    this.stack += bytes;
  }

  countEmptyItems(count: number): void {
    this.emptyItems += count;
    if (this.emptyItems > MAX_EMPTY_ITEMS) {
      const reason = `a message may hold at most ${MAX_EMPTY_ITEMS} items that take no bytes`;
      throw new Fault('LIMIT_EXCEEDED', reason, this.offset());
    }
  }

  /** What a fault reports: only a reader has an offset. */
  protected offset(): number | undefined {
    return undefined;
  }
}
