import { Fault, malformed } from '../errors/fault.js';
import { heapLimit } from './heap.js';
import { Cursor, type Limits, tooLarge } from './limits.js';

/** The default of `maxMemory`: so much, and so much more for each byte of the message. */
const BASE_MEMORY = 64 * 1024 * 1024;
const MEMORY_PER_BYTE = 48;
/** By default, a message may also take no more than this share of the heap. Collections need room to grow. */
const HEAP_SHARE = 0.4;

/** That share in bytes. Until a message needs more than any heap can spare, the runtime is not asked. */
let heapAllowance = 4 * 1024 * 1024;
let isHeapKnown = false;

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
  /** The part of `memory` that stays spent when a variant fails. */
  kept = 0;
  /** The estimate of what the message has become so far, and how far it may go before `overspent` must decide. */
  memory = 0;
  allowed = 0;
  /** `maxMemory`, or its default for the message's length. */
  limit = 0;
  /** The part of `memory` that takes no room on the heap, such as the message's own bytes and the contents of typed arrays. */
  offHeap = 0;
  /** The bytes of the message that became strings, which are on the heap after all. */
  textBytes = 0;
  private maxMemory: number | undefined = undefined;

  constructor(bytes: Uint8Array, view: DataView) {
    super();
    this.bytes = bytes;
    this.view = view;
  }

  override begin(start: number, limits: Limits): void {
    super.begin(start, limits);
    this.memory = this.kept = this.offHeap = this.textBytes = this.formatState = 0;
    this.maxMemory = limits.maxMemory;
    this.limit = limits.maxMemory ?? BASE_MEMORY;
    this.allowed = limits.maxMemory ?? Math.min(BASE_MEMORY, heapAllowance);
  }

  /** Accounts for the message's own bytes, which strings and binaries copy. */
  spendLength(length: number): void {
    this.limit = this.maxMemory ?? BASE_MEMORY + MEMORY_PER_BYTE * length;
    this.spendOffHeap(length);
  }

  spend(bytes: number): void {
    this.memory += bytes;
    if (this.memory > this.allowed) this.overspent();
  }

  spendForGood(bytes: number): void {
    this.kept += bytes;
    this.spend(bytes);
  }

  spendOffHeap(bytes: number): void {
    this.offHeap += bytes;
    this.updateAllowed();
    this.spend(bytes);
  }

  /** Call this before so many bytes of the message become a string. */
  spendText(bytes: number): void {
    this.textBytes += bytes;
    this.updateAllowed();
    this.spend(0);
  }

  /** Raises `allowed` if it can, and else throws. */
  overspent(): void {
    if (this.maxMemory === undefined) {
      if (!isHeapKnown) heapAllowance = Math.floor(HEAP_SHARE * heapLimit());
      isHeapKnown = true;
      // Where the message's length is not known yet, the default follows the bytes read so far.
      this.limit = Math.max(this.limit, BASE_MEMORY + MEMORY_PER_BYTE * (this.pos - this.start));
    }
    this.updateAllowed();
    if (this.memory <= this.allowed) return;
    const limit =
      this.maxMemory ?? `the default for ${this.memory > this.limit ? 'its length' : 'a heap of this size'}`;
    const reason = `the message would take more memory than maxMemory (${limit}); raise that if you trust the sender`;
    throw Object.assign(new Fault('LIMIT_EXCEEDED', reason, this.start), { whole: true });
  }

  private updateAllowed(): void {
    // Text that is read again, as for each variant of an untagged enum, is kept only once.
    const text = Math.min(this.textBytes, this.end - this.start);
    this.allowed = this.maxMemory ?? Math.min(this.limit, heapAllowance + this.offHeap - text);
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
