import type { Leaf, Width } from '../format/contract.js';
import { Literal } from '../wire/literal.js';
import { type IntegerKind, loadNumber, rangeOf, sizeOfNumber, storeNumber, VIEW_KINDS } from '../wire/numbers.js';
import type { Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';

/**
 * A field that holds a plain number of fixed width. A struct's closures move it, with its key and tag, without calling
 * its node. Where `write` or `take` gives false, nothing has moved and the node decides.
 */
export class NumberField {
  private readonly head: Literal;
  private readonly kind: number;
  private readonly size: number;
  private readonly littleEndian: boolean;
  private readonly range: readonly number[] | undefined;

  static of(key: Literal, name: string, { width }: Leaf): NumberField | undefined {
    const isPlain = width?.kind === name && /^([ui](8|16|32)|f64)$/.test(name);
    return isPlain ? new NumberField(key, width) : undefined;
  }

  private constructor(key: Literal, { tag, kind, littleEndian }: Width) {
    this.head = tag === undefined ? key : new Literal([...key.bytes, tag]);
    this.kind = VIEW_KINDS.indexOf(kind as 'f64');
    this.size = sizeOfNumber(kind as 'f64');
    this.littleEndian = littleEndian;
    this.range = kind === 'f64' ? undefined : (rangeOf(kind as IntegerKind) as number[]);
  }

  write(writer: Writer, value: unknown): boolean {
    const { range } = this;
    if (typeof value !== 'number') return false;
    if (range !== undefined && !(value >= range[0] && value <= range[1] && Math.floor(value) === value)) return false;
    // A literal leaves room for eight bytes more.
    this.head.write(writer);
    storeNumber(writer.view, writer.pos, this.kind, value, this.littleEndian);
    writer.pos += this.size;
    return true;
  }

  /** Steps over the field if it comes next and ends by `stop`. `taken` then gives its value. */
  take(reader: Reader, stop: number): boolean {
    if (!this.head.take(reader, stop - this.size)) return false;
    reader.pos += this.size;
    return true;
  }

  taken({ view, pos }: Reader): number {
    return loadNumber(view, pos - this.size, this.kind, this.littleEndian) as number;
  }
}
