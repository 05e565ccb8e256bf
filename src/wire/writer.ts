import { Cursor, tooLarge } from './limits.js';

/** A growing buffer. Growth keeps every position, so a size can be patched in after the contents. */
export class Writer extends Cursor {
  buffer: ArrayBuffer;
  bytes: Uint8Array<ArrayBuffer>;
  view: DataView;
  capacity: number;

  constructor(capacity: number) {
    super();
    this.buffer = new ArrayBuffer(capacity);
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
    this.capacity = capacity;
  }

  /** Makes room for `count` bytes at `pos`. Read `bytes` and `view` only afterwards: they may be new. */
  reserve(count: number): void {
    if (this.pos + count > this.capacity) this.grow(count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.pos++] = value;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.pos);
    this.pos += bytes.length;
  }

  /** Continues in a new, empty buffer, and leaves the old one to those who hold views of it. */
  replaceBuffer(capacity: number): void {
    this.buffer = new ArrayBuffer(capacity);
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
    this.capacity = capacity;
  }

  private grow(count: number): void {
    const { bytes, start, pos } = this;
    // This only bounds memory. Reservations are generous and a format may shrink what it wrote,
    // so the exact check is made on the finished message.
    if (pos - start + count > 2 * this.maxBytes + 2 ** 20) throw tooLarge(this.maxBytes);
    this.replaceBuffer(Math.max(2 * this.capacity, pos + count + 1024));
    this.bytes.set(bytes.subarray(start, pos), start);
  }
}
