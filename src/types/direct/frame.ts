import type { Node } from '../../compile/node.js';
import { Literal } from '../../wire/literal.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';

/** The sample's contents: a byte that is in no format's head, for lengths as short as ours. */
const FILLER = 0x78;

/**
 * The bytes that a format puts around text or bytes of one length, from 8 to 100. They are learnt by writing a sample:
 * a head of at most 8 bytes, and perhaps a delimiter behind. The contents must be such as need no escapes.
 */
export class Frame {
  /** With the contents. */
  readonly size: number;
  /** The byte behind the contents, or -1. */
  readonly delimiter: number;
  private readonly headSize: number;
  /** The head as two little-endian words, and the bits of each that belong to it. */
  private readonly first: number;
  private readonly second: number;
  private readonly firstMask: number;
  private readonly secondMask: number;

  /** `node` writes a string or a `Uint8Array`, as `contents` says. */
  constructor(node: Node, contents: 'text' | 'bytes', length: number) {
    const sample =
      contents === 'text' ? String.fromCharCode(FILLER).repeat(length) : new Uint8Array(length).fill(FILLER);
    const { bytes } = Literal.of((writer) => node.write(writer, sample));
    const headSize = bytes.indexOf(FILLER);
    const wordOf = (from: number, byteAt: (at: number) => number): number =>
      [0, 1, 2, 3].reduce((word, at) => (from + at < headSize ? word | (byteAt(from + at) << (8 * at)) : word), 0);
    this.size = bytes.length;
    this.delimiter = bytes[headSize + length] ?? -1;
    this.headSize = headSize;
    this.first = wordOf(0, (at) => bytes[at]);
    this.second = wordOf(4, (at) => bytes[at]);
    this.firstMask = wordOf(0, () => 0xff);
    this.secondMask = wordOf(4, () => 0xff);
  }

  /** Writes the frame at the writer's position, which stays. Returns where the contents go. */
  prepare(writer: Writer): number {
    writer.reserve(this.size);
    const { view, pos } = writer;
    view.setInt32(pos, this.first, true);
    view.setInt32(pos + 4, this.second, true);
    if (this.delimiter >= 0) view.setUint8(pos + this.size - 1, this.delimiter);
    return pos + this.headSize;
  }

  /** Where the contents begin, if this frame is at the reader's position, which stays. Otherwise -1. */
  find({ view, pos, end, formatState }: Reader): number {
    const isNext =
      formatState === 0 &&
      this.size <= end - pos &&
      (view.getInt32(pos, true) & this.firstMask) === this.first &&
      (view.getInt32(pos + 4, true) & this.secondMask) === this.second &&
      (this.delimiter < 0 || view.getUint8(pos + this.size - 1) === this.delimiter);
    return isNext ? pos + this.headSize : -1;
  }
}
