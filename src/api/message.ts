import type { Node } from '../compile/node.js';
import { Fault } from '../errors/fault.js';
import { type BinaryInput, borrowCopy, readerOn, releaseCopy, toBytes } from '../wire/input.js';
import { tooLarge } from '../wire/limits.js';
import { borrowPool, borrowScratch, notePooledSize, releasePool, releaseScratch } from '../wire/output.js';
import { type Reader, TAG_IN_LINE } from '../wire/reader.js';
import type { Writer } from '../wire/writer.js';
import type { Settings } from './options.js';

/** Writes one message, which then lies between the writer's `start` and `pos`, and returns its size. */
export function writeMessage(writer: Writer, node: Node, value: unknown, settings: Settings): number {
  node.write(writer, value);
  if (settings.document) settings.documentForm?.strip(writer);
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

/** Points a reader at a message that begins at `start`. */
export function beginMessage(reader: Reader, start: number, settings: Settings, isDocument: boolean): void {
  reader.begin(start, settings);
  reader.zeroCopy = settings.zeroCopy;
  reader.impliedTag = TAG_IN_LINE;
  reader.notes = undefined;
  if (isDocument) settings.documentForm?.expect(reader);
}

/** Points a reader at the message that is its whole input, in whichever top-level form. */
export function beginWhole(reader: Reader, settings: Settings): void {
  if (reader.end > settings.maxBytes) throw tooLarge(settings.maxBytes, 0);
  beginMessage(reader, 0, settings, settings.documentForm?.detect(reader, settings.document) ?? false);
  reader.spendLength(reader.end);
}

export function expectEnd({ pos, end }: Reader): void {
  if (pos === end) return;
  const reason = `${end - pos} byte(s) follow the value; for several values in one buffer, use codec(...).decodePrefix`;
  throw new Fault('TRAILING_BYTES', reason, pos);
}

export function decodeMessage(node: Node, input: BinaryInput, settings: Settings): unknown {
  const bytes = toBytes(input);
  const copy = settings.zeroCopy ? undefined : borrowCopy(bytes);
  const reader = copy ?? readerOn(bytes);
  try {
    beginWhole(reader, settings);
    const value = node.read(reader);
    expectEnd(reader);
    return value;
  } finally {
    if (copy) releaseCopy(copy);
  }
}
