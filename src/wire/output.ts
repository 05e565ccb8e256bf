import type { Limits } from './limits.js';
import { Writer } from './writer.js';

/** The most scratch memory that is kept between calls. */
const SCRATCH_CAP = 4 * 1024 * 1024;
const SCRATCH_START = 8 * 1024;
/** The size of a buffer that pooled results share, and so the most that one small result keeps alive. */
const POOL_SIZE = 64 * 1024;
/** Beyond this size, sharing a buffer saves less than it wastes. */
const LARGEST_POOLED = POOL_SIZE / 8;

// A writer is taken out of its variable while in use, so a call made from a getter or converter gets its own.
let idleScratch: Writer | undefined;
let idlePool: Writer | undefined;
let lastPooledSize = 0;

/** A writer whose bytes are valid until `releaseScratch`. */
export function borrowScratch(limits: Limits): Writer {
  const writer = idleScratch ?? new Writer(SCRATCH_START);
  idleScratch = undefined;
  writer.begin(0, limits);
  return writer;
}

export function releaseScratch(writer: Writer): void {
  if (writer.capacity <= SCRATCH_CAP) idleScratch = writer;
}

/** A writer behind all earlier pooled results, or `undefined` while messages are too large to gain from one. */
export function borrowPool(limits: Limits): Writer | undefined {
  if (lastPooledSize > LARGEST_POOLED) return undefined;
  const writer = idlePool ?? new Writer(POOL_SIZE);
  idlePool = undefined;
  let start = (writer.pos + 7) & ~7;
  // The length is 0 once a result has been transferred.
  if (start + 2 * lastPooledSize + 256 > writer.bytes.length) {
    writer.replaceBuffer(POOL_SIZE);
    start = 0;
  }
  writer.begin(start, limits);
  return writer;
}

export function releasePool(writer: Writer): void {
  if (writer.capacity === POOL_SIZE) idlePool = writer;
}

export function notePooledSize(size: number): void {
  lastPooledSize = size;
}
