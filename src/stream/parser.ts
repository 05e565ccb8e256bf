import type { Settings } from '../api/options.js';
import type { Node } from '../compile/node.js';
import { ShapeScanner } from '../compile/shape-scanner.js';
import { Fault, toError, within } from '../errors/fault.js';
import type { KeyedFormat } from '../format/contract.js';
import { tooLarge } from '../wire/limits.js';
import type { Reader } from '../wire/reader.js';
import type { Sequence } from './sequences.js';
import { SIEVE_ABOVE, Sieve } from './sieve.js';
import type { InputWindow, Waiting } from './window.js';

/** Stands where there is no value to give. */
export const NO_VALUE: unique symbol = Symbol('no value');

/** Chooses the values to step over. */
export type Skip = (value: { index: number; offset: number; size: number }) => boolean;

/** Gives the values of a stream as its input arrives. */
export interface ValueSource {
  /** The next value, or `NO_VALUE` if the input so far holds no more. */
  next(): unknown;
}

/**
 * Takes values out of a window. One that is all there is read at once. For any other, a scan finds the end while the
 * rest arrives, so that no value is read more than twice, however it is split.
 */
export class Parser implements ValueSource {
  private index = 0;
  private pending: Waiting<unknown> | undefined;
  /** The format, if a value's head tells its size. */
  private readonly sized: KeyedFormat | undefined;
  /** Whether only the type tells where a value ends. */
  private readonly scansShape: boolean;

  constructor(
    private readonly node: Node,
    private readonly settings: Settings,
    private readonly window: InputWindow,
    private readonly sequence: Sequence,
    private readonly skip: Skip | undefined,
  ) {
    const { format } = settings;
    this.sized = format.keyed && !format.scanner ? format : undefined;
    this.scansShape = !format.keyed && !format.scanner;
  }

  next(): unknown {
    try {
      while (this.pending !== undefined || this.sequence.has(this.index)) {
        const index = this.index;
        const value = this.readNext();
        if (value !== NO_VALUE || index === this.index) return value;
      }
      return NO_VALUE;
    } catch (thrown) {
      const fault = within(thrown, undefined);
      if (fault.offset !== undefined) fault.offset += this.window.shift;
      throw toError(fault);
    }
  }

  /** Moves `index` on if the value is done with: read, or skipped. */
  private readNext(): unknown {
    try {
      let value = this.pending === undefined && !this.skip ? this.readAtOnce() : NO_VALUE;
      if (value === NO_VALUE) {
        this.pending ??= this.readInPieces();
        const step = this.pending.next();
        if (!step.done) return NO_VALUE;
        this.pending = undefined;
        value = step.value;
      }
      this.index++;
      return value;
    } catch (thrown) {
      throw within(thrown, this.sequence.stepFor(this.index));
    }
  }

  private readAtOnce(): unknown {
    const { sized, window } = this;
    const reader = this.sequence.point();
    const { pos, formatState } = reader;
    try {
      if (!sized) return this.read(reader);
      sized.jump(reader, true);
    } catch (thrown) {
      if (!window.mayCure(thrown)) throw (this.scansShape && this.oversizeBefore(thrown)) || thrown;
      // An untagged enum was cut off in the middle of its notes.
      if (!sized) reader.notes = undefined;
      return NO_VALUE;
    }
    if (reader.pos > reader.end || reader.pos - pos > SIEVE_ABOVE) return NO_VALUE;
    // Damage must give the same error whether or not the next value has arrived.
    reader.end = reader.pos;
    reader.pos = pos;
    reader.formatState = formatState;
    return this.read(reader);
  }

  /** Without keys a scan may refuse a count ahead of a fault, and that must win however the input is split. */
  private oversizeBefore(thrown: unknown): unknown {
    const reader = this.sequence.point();
    try {
      new ShapeScanner(this.node).scan(reader);
    } catch (ofScan) {
      const lead = thrown instanceof Fault ? (thrown.offset ?? 0) - reader.pos : -1;
      if (lead < 0 || !(ofScan instanceof Fault && ofScan.whole)) return undefined;
      // A fault at the count's own offset may be that of an item before it, which took no bytes.
      return lead > 0 ? ofScan : this.firstFault(ofScan, reader.pos + this.window.shift);
    }
    return undefined;
  }

  private read(reader: Reader): unknown {
    const value = this.node.read(reader);
    reader.spendLength(reader.pos - reader.start);
    if (reader.pos === reader.start) this.sequence.noteEmpty();
    this.window.start = reader.pos + this.window.shift;
    return value;
  }

  private *readInPieces(): Waiting<unknown> {
    const { node, settings, window, sequence, sized } = this;
    const offset = window.start;
    const end = yield* sized ? window.retry(() => this.endByHead(sized)) : this.endByScan();
    if (this.skip?.({ index: this.index, offset, size: end - offset })) {
      if (end === offset) sequence.noteEmpty();
      yield* window.drop(end);
      return NO_VALUE;
    }
    if (end - offset > settings.maxBytes) throw tooLarge(settings.maxBytes, offset - window.shift);
    if (sized && end - offset > SIEVE_ABOVE) {
      const { depth } = sequence.point();
      const sieve = new Sieve(window, settings, sized);
      if (yield* sieve.sift(node, () => sequence.point(), end, depth)) return sieve.read(node, depth);
    }
    yield* window.reach(end);
    const reader = sequence.point();
    reader.end = end - window.shift;
    return this.read(reader);
  }

  private endByHead({ jump }: KeyedFormat): number {
    const reader = this.sequence.point();
    jump(reader, true);
    return reader.pos + this.window.shift;
  }

  private *endByScan(): Waiting<number> {
    const { window, sequence } = this;
    const scanner = this.settings.format.scanner?.() ?? new ShapeScanner(this.node);
    let offset = window.start;
    let { depth } = sequence.point();
    try {
      yield* window.retry(() => {
        const reader = sequence.point();
        reader.pos = offset - window.shift;
        reader.depth = depth;
        try {
          scanner.scan(reader);
        } finally {
          offset = reader.pos + window.shift;
          depth = reader.depth;
        }
      });
    } catch (thrown) {
      throw this.firstFault(thrown, offset);
    }
    return offset;
  }

  /** Reading meets the fault of a scan that stopped at `offset`, or an earlier one, and knows its path. */
  private firstFault(ofScan: unknown, offset: number): unknown {
    const reader = this.sequence.point();
    // Only the scan multiplies a count by the size of the items, so reading would go on into them.
    const isOversize = ofScan instanceof Fault && ofScan.whole && this.scansShape;
    if (isOversize) reader.end = offset - this.window.shift;
    try {
      this.node.read(reader);
    } catch (thrown) {
      if (!(isOversize && thrown instanceof Fault && thrown.code === 'TRUNCATED')) return thrown;
    }
    return ofScan;
  }
}
