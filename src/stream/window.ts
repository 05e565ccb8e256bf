import type { Settings } from '../api/options.js';
import { Fault } from '../errors/fault.js';
import { findByte } from '../wire/find-byte.js';
import { readerOn } from '../wire/input.js';
import { type Reader } from '../wire/reader.js';

const LEAST_CAPACITY = 16 * 1024;

/** Work that pauses whenever it needs more input. */
export type Waiting<Result> = Generator<void, Result, void>;

/** The part of a stream that has arrived and is not yet used. Its offsets count from the beginning of the stream. */
export class InputWindow {
  /** Where the unused part begins. It may lie beyond `end`: bytes up to there are then dropped as they arrive. */
  start = 0;
  end = 0;
  /** No more will arrive. */
  ended = false;
  /** An offset in the stream, less the reader's position for it. */
  shift = 0;
  /** So many bytes at the beginning of the stream keep their positions, because later values refer to them. */
  pinned = 0;
  private reader: Reader = readerOn(new Uint8Array(LEAST_CAPACITY));

  constructor(private readonly settings: Settings) {}

  append(chunk: Uint8Array): void {
    const from = Math.max(this.end, this.start);
    const wanted = from === this.end ? chunk : chunk.subarray(from - this.end);
    if (wanted.length > 0) {
      if (from - this.shift + wanted.length > this.reader.bytes.length) this.makeRoom(wanted.length);
      this.reader.bytes.set(wanted, from - this.shift);
    }
    this.end += chunk.length;
  }

  /** Half the buffer is free afterwards, so that each byte is moved only a few times, whatever the chunks. */
  private makeRoom(count: number): void {
    const { bytes } = this.reader;
    const unused = bytes.subarray(this.start - this.shift, this.end - this.shift);
    const capacity = Math.max(LEAST_CAPACITY, 2 * (this.pinned + unused.length + count));
    // Values that were read with zeroCopy still look into the old buffer.
    const fits = capacity <= bytes.length && 4 * capacity > bytes.length && !this.settings.zeroCopy;
    const next = fits ? bytes : new Uint8Array(capacity + (capacity >>> 3));
    next.set(bytes.subarray(0, this.pinned));
    next.set(unused, this.pinned);
    this.shift = this.start - this.pinned;
    this.reader = readerOn(next);
  }

  /** The reader, at `start`. It sees as much as one value may take, and keeps its notes while the bytes stay in place. */
  point(maxBytes = this.settings.maxBytes): Reader {
    const { reader, settings, start, shift } = this;
    reader.begin(start - shift, settings);
    reader.maxBytes = maxBytes;
    reader.end = Math.min(this.end, start + maxBytes) - shift;
    reader.zeroCopy = settings.zeroCopy;
    return reader;
  }

  /** The offset of the next such byte from an offset on, or -1 if none has arrived. */
  find(byte: number, from: number): number {
    const { reader, shift } = this;
    const at = findByte(reader.view, byte, from - shift, this.end - shift);
    return at < 0 ? at : at + shift;
  }

  /** Whether more input may cure what was thrown. */
  mayCure(thrown: unknown): thrown is Fault {
    return thrown instanceof Fault && thrown.code === 'TRUNCATED' && !this.ended;
  }

  /** Runs `read` again until the input suffices. It must find its positions anew each time. */
  *retry<T>(read: () => T): Waiting<T> {
    for (;;) {
      try {
        return read();
      } catch (thrown) {
        if (!this.mayCure(thrown)) throw thrown;
        const needed = thrown.needed + this.shift;
        do yield;
        while (this.end < needed && !this.ended);
      }
    }
  }

  /** Waits until the stream has reached an offset. */
  *reach(offset: number): Waiting<void> {
    while (this.end < offset) {
      if (this.ended) {
        const reason = `the stream ends inside a value, at least ${offset - this.end} byte(s) early`;
        throw new Fault('TRUNCATED', reason, this.end - this.shift);
      }
      yield;
    }
  }

  /** Lets everything before an offset pass without holding it. */
  *drop(offset: number): Waiting<void> {
    this.start = offset;
    yield* this.reach(offset);
  }
}
