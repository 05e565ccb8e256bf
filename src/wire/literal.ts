import type { Reader } from './reader.js';
import { Writer } from './writer.js';

let scratch: Writer | undefined;

/** Bytes that are known in advance, such as a field's key. They are written and compared four at a time. */
export class Literal {
  /** Little-endian, the last one padded with zeros. */
  private readonly words: number[] = [];

  constructor(readonly bytes: readonly number[]) {
    for (let at = 0; at < bytes.length; at += 4) {
      this.words.push(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    }
  }

  /** Whatever `write` writes. */
  static of(write: (writer: Writer) => void): Literal {
    scratch ??= new Writer(512);
    scratch.pos = 0;
    write(scratch);
    return new Literal(Array.from(scratch.bytes.subarray(0, scratch.pos)));
  }

  write(writer: Writer): void {
    const { words } = this;
    writer.reserve(4 * words.length);
    const { view, pos } = writer;
    for (let index = 0; index < words.length; index++) view.setInt32(pos + 4 * index, words[index], true);
    writer.pos = pos + this.bytes.length;
  }

  /** Steps over these bytes if they come next and end by `stop`. */
  take(reader: Reader, stop: number): boolean {
    const { bytes, words } = this;
    const { view, pos } = reader;
    const { length } = bytes;
    if (pos + length > stop) return false;
    let at = 0;
    for (; at + 4 <= length; at += 4) if (view.getInt32(pos + at, true) !== words[at >> 2]) return false;
    for (; at < length; at++) if (view.getUint8(pos + at) !== bytes[at]) return false;
    reader.pos = pos + length;
    return true;
  }
}
