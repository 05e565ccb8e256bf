import type { Node } from '../compile/node.js';
import { Fault } from '../errors/fault.js';
import { type BinaryInput, borrowCopy, readerOn, releaseCopy, toBytes } from '../wire/input.js';
import { tooLarge } from '../wire/limits.js';
import { borrowPool, borrowScratch, notePooledSize, releasePool, releaseScratch } from '../wire/output.js';
import { type Reader } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';
import type { Settings } from './options.js';

/** Writes one message, which then lies between the writer's `start` and `pos`, and returns its size. */
export function writeMessage(writer: Writer, node: Node, value: unknown, settings: Settings): number {
  node.write(writer, value);
  settings.envelope?.seal?.(writer);
  const size = writer.pos - writer.start;
  if (size > settings.maxBytes) throw tooLarge(settings.maxBytes);
  return size;
}

export function encodeMessage(node: Node, value: unknown, settings: Settings): Uint8Array<ArrayBuffer> {
  const pool = settings.pooled ? borrowPool(settings) : undefined;
  const writer = pool ?? borrowScratch(settings);
  try {
    const size = writeMessage(writer, node, value, settings);
    if (settings.pooled) notePooledSize(size);
    return pool ? new Uint8Array(pool.buffer, pool.start, size) : writer.bytes.slice(writer.start, writer.pos);
  } finally {
    if (pool) releasePool(pool);
    else releaseScratch(writer);
  }
}

/** Points a reader at a value that begins at `start`. */
export function beginValue(reader: Reader, start: number, settings: Settings): void {
  reader.begin(start, settings);
  reader.zeroCopy = settings.zeroCopy;
  reader.notes = undefined;
}

/** Reads the message that a reader is ready for, which other bytes may follow. */
export function readMessage(reader: Reader, node: Node, settings: Settings): unknown {
  const frames = settings.envelope?.frames;
  return frames ? frames.read(reader, node, settings) : node.read(reader);
}

/** Readies a reader for its whole input as one message, and returns it. */
export function beginWhole(reader: Reader, settings: Settings): Reader {
  if (reader.end > settings.maxBytes) throw tooLarge(settings.maxBytes, 0);
  beginValue(reader, 0, settings);
  settings.envelope?.expect?.(reader, true);
  reader.spendLength(reader.end);
  return reader;
}

export function expectEnd({ pos, end }: Reader): void {
  if (pos === end) return;
  const reason = `${end - pos} byte(s) follow the value; for several values in one buffer, use codec(...).decodePrefix`;
  throw new Fault('TRAILING_BYTES', reason, pos);
}

export function decodeMessage(node: Node, input: BinaryInput, settings: Settings): unknown {
  const bytes = toBytes(input);
  const copy = settings.zeroCopy ? undefined : borrowCopy(bytes);
  try {
    const reader = beginWhole(copy ?? readerOn(bytes), settings);
    const value = readMessage(reader, node, settings);
    expectEnd(reader);
    return value;
  } finally {
    if (copy) releaseCopy(copy);
  }
}
