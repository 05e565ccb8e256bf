import type { Scanner } from '../format/contract.js';
import { sizeOfWidth } from '../format/width.js';
import { KnownEnds } from '../wire/known-ends.js';
import type { Reader } from '../wire/reader.js';
import type { Node } from './node.js';

/** An open container: its parts come round until none is left. */
interface Frame {
  readonly parts: readonly Node[];
  readonly total: number;
  done: number;
  /** For a struct whose end may be remembered. */
  noted?: { readonly ends: KnownEnds; readonly start: number; readonly walked: number };
}

const constantSizes = new WeakMap<Node, number>();

/** The size of every value of the node, or NaN if it varies. */
function constantSize(node: Node): number {
  const { shape } = node;
  if (shape.kind === 'leaf' && shape.leaf.width) return sizeOfWidth(shape.leaf.width);
  if (shape.kind === 'leaf') return shape.name === 'unit' ? 0 : Number.NaN;
  if (shape.kind === 'convert') return constantSize(shape.inner);
  if (shape.kind === 'array')
    return shape.layout.length === 0 ? 0 : (shape.layout.length ?? Number.NaN) * constantSize(shape.item);
  if (shape.kind !== 'struct') return Number.NaN;
  const size = constantSizes.get(node) ?? shape.members.reduce((sum, member) => sum + constantSize(member.node), 0);
  constantSizes.set(node, size);
  return size;
}

/**
 * Finds the end of a value in a format without keys, where only its type can tell. It builds no value and runs none of
 * the user's code.
 */
export class ShapeScanner implements Scanner {
  private readonly frames: Frame[] = [];

  /** With `remembers`, the ends of nested structs are noted for later scans. The bytes must then stay in place. */
  constructor(
    private next: Node | undefined,
    private readonly remembers = false,
  ) {}

  scan(reader: Reader): void {
    while (this.next !== undefined) {
      const { pos } = reader;
      try {
        this.next = this.step(reader, this.next) ?? this.nextPart(reader);
      } catch (thrown) {
        reader.pos = pos;
        throw thrown;
      }
    }
  }

  /** Steps over the head of a node. Returns the node inside it, if that opens no container. */
  private step(reader: Reader, { shape }: Node): Node | undefined {
    switch (shape.kind) {
      case 'leaf':
        (shape.leaf.jump ?? shape.leaf.read)(reader);
        return undefined;
      case 'convert':
        return shape.inner;
      case 'option':
        return shape.framing.takeNone(reader) ? undefined : shape.inner;
      case 'array':
        return this.open(reader, [shape.item], shape.framing.enter(reader));
      case 'map':
        return this.open(reader, [shape.key, shape.value], shape.framing.enter(reader));
      case 'struct': {
        const parts = shape.members.map(({ node }) => node);
        return this.open(reader, parts, 1, this.remembers);
      }
      case 'numbered': {
        const payload = shape.payloads[shape.tags.enter(reader)];
        return payload && this.open(reader, [payload], 1);
      }
      default:
        return shape.kind === 'open' ? shape.target : undefined;
    }
  }

  private open(reader: Reader, parts: readonly Node[], rounds: number, remembers = false): undefined {
    const size = parts.reduce((sum, part) => sum + constantSize(part), 0);
    if (!Number.isNaN(size)) {
      reader.take(size * rounds);
      return undefined;
    }
    const ends = remembers ? KnownEnds.of(reader, this.frames.length) : undefined;
    if (ends?.jump(reader)) return undefined;
    const noted = ends && { ends, start: reader.pos, walked: ends.walked(reader) };
    reader.descend();
    this.frames.push({ parts, total: rounds * parts.length, done: 0, noted });
    return undefined;
  }

  private nextPart(reader: Reader): Node | undefined {
    for (let frame = this.frames.at(-1); frame; frame = this.frames.at(-1)) {
      if (frame.done < frame.total) return frame.parts[frame.done++ % frame.parts.length];
      this.frames.pop();
      reader.ascend();
      frame.noted?.ends.remember(reader, frame.noted.start, frame.noted.walked);
    }
    return undefined;
  }
}
