import type { Reader } from './reader.js';
import { Writer } from './writer.js';

let scratch: Writer | undefined;

/** Bytes that are known in advance, such as a field's key. They are written and compared four at a time. */
export class Literal {
  private readonly length: number;
  /** Little-endian, the last one padded with zeros. */
  private readonly words: number[] = [];
  // Most keys need no loop: these words cover 12 bytes. The last may overlap the one before it.
  private readonly first: number;
  private readonly second: number;
  private readonly last: number;

  constructor(readonly bytes: readonly number[]) {
    const wordAt = (at: number): number =>
      bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    this.length = bytes.length;
    for (let at = 0; at < bytes.length; at += 4) this.words.push(wordAt(at));
    this.first = wordAt(0);
    this.second = wordAt(4);
    this.last = wordAt(bytes.length - 4);
  }

  /** Whatever `write` writes. */
  static of(write: (writer: Writer) => void): Literal {
    scratch ??= new Writer(512);
    scratch.pos = 0;
    write(scratch);
    return new Literal(Array.from(scratch.bytes.subarray(0, scratch.pos)));
  }

  write(writer: Writer): void {
    const { length } = this;
    writer.reserve(length + 8);
    const { view, pos } = writer;
    view.setInt32(pos, this.first, true);
    view.setInt32(pos + 4, this.second, true);
    for (let at = 8; at < length - 4; at += 4) view.setInt32(pos + at, this.words[at >> 2], true);
    if (length > 8) view.setInt32(pos + length - 4, this.last, true);
    writer.pos = pos + length;
  }

  /** Steps over these bytes if they come next and end by `stop`. */
  take(reader: Reader, stop: number): boolean {
    const { length } = this;
    const { view, pos } = reader;
    if (pos + length > stop) return false;
    if (length < 4) {
      for (let at = 0; at < length; at++) if (view.getUint8(pos + at) !== this.bytes[at]) return false;
    } else {
      if (view.getInt32(pos, true) !== this.first || view.getInt32(pos + length - 4, true) !== this.last) return false;
      if (length > 8 && view.getInt32(pos + 4, true) !== this.second) return false;
      for (let at = 8; at < length - 4; at += 4)
        if (view.getInt32(pos + at, true) !== this.words[at >> 2]) return false;
    }
    reader.pos = pos + length;
    return true;
  }
}
