import { beginValue } from '../api/message.js';
import type { Settings } from '../api/options.js';
import { nameLeaf } from '../compile/members.js';
import type { Node, StructShape } from '../compile/node.js';
import { within } from '../errors/fault.js';
import type { KeyedFormat } from '../format/contract.js';
import { wrongEnd } from '../wire/damage.js';
import { readerOn } from '../wire/input.js';
import { tooDeep } from '../wire/limits.js';
import type { Reader } from '../wire/reader.js';
import { Writer } from '../wire/writer.js';
import type { InputWindow, Waiting } from './window.js';

/** A smaller struct is simply held whole. */
export const SIEVE_ABOVE = 1024 * 1024;

/** The struct that a node reads, if it has no use for unknown keys. */
function skippingStruct({ shape }: Node): StructShape | undefined {
  if (shape.kind === 'convert' || shape.kind === 'option') return skippingStruct(shape.inner);
  if (shape.kind === 'open') return shape.target && skippingStruct(shape.target);
  if (shape.kind !== 'struct' || !shape.keys) return undefined;
  return shape.keys.rest || shape.layout.denyUnknownFields ? undefined : shape;
}

/** Copies a large struct out of a stream without its unknown fields, which pass unheld. For formats with sizes first. */
export class Sieve {
  private readonly kept = new Writer(1024);
  /** Places in the copy, each with its offset in the stream, wherever the two stop running side by side. */
  private readonly anchors: (readonly [kept: number, stream: number])[] = [];

  constructor(
    private readonly window: InputWindow,
    private readonly settings: Settings,
    private readonly format: KeyedFormat,
  ) {
    this.kept.begin(0, settings);
  }

  /**
   * Copies the value that `point` gives a reader for and that ends at `end`, if it is a large struct.
   * Tells whether it did; if not, nothing has moved.
   */
  *sift(node: Node, point: () => Reader, end: number, depth: number): Waiting<boolean> {
    const { window, kept } = this;
    const shape = end - window.start > SIEVE_ABOVE ? skippingStruct(node) : undefined;
    if (!shape || this.format.peek(point()) !== 'map') return false;
    const reader = point();
    const extent = shape.framing.enter(reader, true);
    if (extent < 0) return false;
    if (depth >= reader.maxDepth) throw tooDeep(reader.maxDepth, reader.start);

    const stop = extent + window.shift;
    this.anchor();
    const token = shape.framing.open(kept, 0);
    window.start = reader.pos + window.shift;
    while (window.start < stop) yield* this.siftEntry(shape, stop, depth + 1);
    yield* window.reach(end);
    shape.framing.leave(window.point(), stop - window.shift);
    shape.framing.close(kept, token);
    window.start = end;
    return true;
  }

  /** Reads the copy. */
  read(node: Node, depth: number): unknown {
    const reader = readerOn(this.kept.bytes.subarray(0, this.kept.pos));
    beginValue(reader, 0, this.settings);
    reader.depth = depth;
    try {
      reader.spendLength(reader.end);
      return node.read(reader);
    } catch (thrown) {
      const fault = within(thrown, undefined);
      const { offset = 0 } = fault;
      const [kept, stream] = this.anchors.findLast(([place]) => place <= offset) ?? [0, 0];
      fault.offset = offset - kept + stream - this.window.shift;
      throw fault;
    }
  }

  private *siftEntry({ keys }: StructShape, stop: number, depth: number): Waiting<void> {
    const { window } = this;
    const [name, valueAt, end] = yield* window.retry(() => {
      const reader = window.point();
      const key = nameLeaf(this.format).read(reader);
      const keyEnd = reader.pos;
      this.format.jump(reader, true);
      return [key, keyEnd + window.shift, reader.pos + window.shift] as const;
    });
    const cell = keys?.byName.get(name);
    try {
      if (end > stop) throw wrongEnd(stop - window.shift);
      if (!cell) return yield* window.drop(end);
      yield* this.copy(valueAt);
      if (!(yield* this.sift(cell.member.node, () => window.point(), end, depth))) yield* this.copy(end);
    } catch (thrown) {
      throw within(thrown, cell ? cell.member.field.step : name);
    }
  }

  private *copy(end: number): Waiting<void> {
    const { window } = this;
    this.anchor();
    while (window.start < end) {
      yield* window.reach(window.start + 1);
      const { bytes, pos } = window.point();
      const count = Math.min(end, window.end) - window.start;
      this.kept.raw(bytes.subarray(pos, pos + count));
      window.start += count;
    }
  }

  private anchor(): void {
    const [kept, stream] = this.anchors.at(-1) ?? [Number.NaN, 0];
    if (this.window.start - stream !== this.kept.pos - kept) this.anchors.push([this.kept.pos, this.window.start]);
  }
}
