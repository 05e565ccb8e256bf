import { Fault, malformed } from '../errors/fault.js';
import { Cursor, type Limits, tooLarge } from './limits.js';

/** The default of `maxMemory`: so much, and so much more for each byte of the message. */
const BASE_MEMORY = 64 * 1024 * 1024;
const MEMORY_PER_BYTE = 48;

/** All that a reader needs to go back and read something again. */
export type Bookmark = readonly [pos: number, depth: number, formatState: number, emptyItems: number];

/** A position in some input. `bytes` may go on past `end`: check before every load. */
export class Reader extends Cursor {
  bytes: Uint8Array;
  view: DataView;
  end = 0;
  zeroCopy = false;
  /** What the format knows of the next value, in its own terms. At 0 the bytes at `pos` tell all, and may be read in line. */
  formatState = 0;
  /** The input from `latin1At` on, a character for each byte, for `readText`. Empty it when the bytes change. */
  latin1 = '';
  latin1At = 0;
  /** Notes that last for one message, each under a key that belongs to whoever wrote it. */
  notes: Map<object, unknown> | undefined = undefined;
  /** The reader whose notes say where the message's values end. The readers of a view share one. */
  origin: Reader = this;
  /** The estimate of what the message has become so far, and how much it may. */
  memory = 0;
  allowed = 0;
  /** The part of `memory` that stays spent when a variant fails. */
  kept = 0;
  private maxMemory: number | undefined = undefined;

  constructor(bytes: Uint8Array, view: DataView) {
    super();
    this.bytes = bytes;
    this.view = view;
  }

  override begin(start: number, limits: Limits): void {
    super.begin(start, limits);
    this.memory = this.kept = this.formatState = 0;
    this.maxMemory = limits.maxMemory;
    this.allowed = limits.maxMemory ?? BASE_MEMORY;
  }

  /** Accounts for the message's own bytes, which strings and binaries copy. */
  spendLength(length: number): void {
    this.allowed = this.maxMemory ?? BASE_MEMORY + MEMORY_PER_BYTE * length;
    this.spend(length);
  }

  spend(bytes: number): void {
    this.memory += bytes;
    if (this.memory > this.allowed) this.overspent();
  }

  spendForGood(bytes: number): void {
    this.kept += bytes;
    this.spend(bytes);
  }

  /** Where the message's length is not known yet, the default follows the bytes read so far. */
  overspent(): void {
    this.allowed = this.maxMemory ?? Math.max(this.allowed, BASE_MEMORY + MEMORY_PER_BYTE * (this.pos - this.start));
    if (this.memory <= this.allowed) return;
    const reason = `the message would take more memory than maxMemory (${this.maxMemory ?? 'the default for its length'}); raise that if you trust the sender`;
    throw Object.assign(new Fault('LIMIT_EXCEEDED', reason, this.start), { whole: true });
  }

  /** Steps over `count` bytes, and returns where they begin. */
  take(count: number): number {
    const at = this.pos;
    if (count > this.end - at) throw this.shortOf(at + count);
    this.pos = at + count;
    return at;
  }

  byte(): number {
    return this.bytes[this.take(1)];
  }

  peekByte(): number {
    if (this.pos >= this.end) throw this.shortOf(this.pos + 1);
    return this.bytes[this.pos];
  }

  /** A byte that must be 0 or 1. */
  flag(): boolean {
    const byte = this.byte();
    if (byte > 1) throw malformed(`expected 0 or 1, found ${byte}`, this.pos - 1);
    return byte === 1;
  }

  binary(length: number): Uint8Array {
    const at = this.take(length);
    return this.zeroCopy ? this.bytes.subarray(at, this.pos) : this.bytes.slice(at, this.pos);
  }

  /** The fault for a value that goes on until `needed`, past the end of the input. */
  shortOf(needed: number): Fault {
    if (needed - this.start > this.maxBytes) return tooLarge(this.maxBytes, this.pos);
    const reason = `the input ends inside a value, at least ${needed - this.end} byte(s) early; pass the whole message and its format`;
    const fault = new Fault('TRUNCATED', reason, this.end);
    fault.needed = needed;
    return fault;
  }

  bookmark(): Bookmark {
    return [this.pos, this.depth, this.formatState, this.emptyItems];
  }

  returnTo(bookmark: Bookmark): void {
    this.pos = bookmark[0];
    this.depth = bookmark[1];
    this.formatState = bookmark[2];
    this.emptyItems = bookmark[3];
  }

  /** The note under `key`, made by `create` on its first use in this message. */
  note<T>(key: object, create: () => T): T {
    this.notes ??= new Map();
    if (!this.notes.has(key)) this.notes.set(key, create());
    return this.notes.get(key) as T;
  }

  protected override offset(): number {
    return this.pos;
  }
}
