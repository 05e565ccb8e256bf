import { Fault, malformed, within } from '../../errors/fault.js';
import type { Envelope, FrameSettings } from '../../format/contract.js';
import { findByte, hasZeroByte } from '../../wire/find-byte.js';
import { readerOn } from '../../wire/input.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';

// A frame is blocks, and then a zero. A block is a code, which is its length, and bytes that are not zero.
// Every code but the first stands for a zero of the value, unless it follows a full block.

const FULL_BLOCK = 0xff;
/** Frames up to this size are unpacked into one buffer that is used again. */
const SMALL_FRAME = 16 * 1024;

/** It is taken out of here while in use, so a call made from a converter gets its own. */
let idleReader: Reader | undefined;

/** As the crate does, this begins a new block after a full one even where the value ends. */
function mostCodes(valueBytes: number): number {
  return 1 + Math.floor(valueBytes / (FULL_BLOCK - 1));
}

function seal(writer: Writer): void {
  const codes = mostCodes(writer.pos - writer.start);
  writer.reserve(codes + 1);
  const { bytes, view, start, pos } = writer;
  // The value moves out of the way, so that writing never overtakes reading.
  bytes.copyWithin(start + codes, start, pos);
  const end = pos + codes;
  let to = start;
  for (let from = start + codes, isLast = false; !isLast; ) {
    const codeAt = to++;
    const stop = Math.min(end, from + FULL_BLOCK - 1);
    for (; from + 4 <= stop; from += 4, to += 4) {
      const word = view.getInt32(from, true);
      if (hasZeroByte(word)) break;
      view.setInt32(to, word, true);
    }
    while (from < stop && view.getUint8(from) !== 0) view.setUint8(to++, view.getUint8(from++));
    view.setUint8(codeAt, to - codeAt);
    // A block that is not full ends at a zero, or with the value.
    if (to - codeAt < FULL_BLOCK) isLast = from++ === end;
  }
  view.setUint8(to, 0);
  writer.pos = to + 1;
}

/** Steps over a frame, and returns where its zero is. */
function passFrame(reader: Reader): number {
  const { view, pos, end } = reader;
  const zeroAt = findByte(view, 0, pos, end);
  if (zeroAt < 0) {
    const fault = reader.shortOf(end + 1);
    if (!fault.whole) fault.reason = 'the input ends inside a frame; pass the whole frame, with the zero that ends it';
    throw fault;
  }
  if (zeroAt === pos) throw malformed('the frame is empty', pos);
  reader.pos = zeroAt + 1;
  return zeroAt;
}

/** Readies `inner` for the value of the frame from `start` to `zeroAt`. It begins at 1, as it does in the frame. */
function unpack(frame: DataView, start: number, zeroAt: number, inner: Reader, settings: FrameSettings): Reader {
  const { view } = inner;
  let to = 1;
  for (let from = start; from < zeroAt; ) {
    const code = frame.getUint8(from);
    const blockEnd = from + code;
    if (blockEnd > zeroAt) throw malformed('a block runs past the end of its frame', from);
    for (from++; from + 4 <= blockEnd; from += 4, to += 4) view.setInt32(to, frame.getInt32(from, true), true);
    while (from < blockEnd) view.setUint8(to++, frame.getUint8(from++));
    if (code !== FULL_BLOCK && from < zeroAt) view.setUint8(to++, 0);
  }
  inner.begin(1, settings);
  inner.end = to;
  inner.zeroCopy = settings.zeroCopy;
  inner.notes = undefined;
  inner.latin1 = '';
  inner.latin1At = 0;
  return inner;
}

/** The frame is whole, so more input cures nothing, and offsets count from its `start`. */
function inFrame(thrown: unknown, start: number): Fault {
  const fault = within(thrown, undefined);
  if (fault.offset !== undefined) fault.offset += start;
  if (fault.code !== 'TRUNCATED') return fault;
  fault.code = 'MALFORMED';
  fault.reason = 'the frame ends inside its value; bytes were lost, or the two sides use different types';
  return fault;
}

function surplus({ pos, end }: Reader): Fault {
  const reason = `${end - pos} byte(s) follow the value in its frame; check that both sides use one type`;
  return new Fault('TRAILING_BYTES', reason, pos);
}

/** Consistent Overhead Byte Stuffing. */
export const cobs: Envelope = {
  seal,
  maxSize: (valueBytes) => valueBytes + mostCodes(valueBytes) + 1,
  frames: {
    delimiter: 0,
    open(reader, settings) {
      const start = reader.pos;
      const zeroAt = passFrame(reader);
      const inner = unpack(reader.view, start, zeroAt, readerOn(new Uint8Array(zeroAt - start)), settings);
      inner.spendLength(reader.pos - start);
      return inner;
    },
    read(reader, node, settings) {
      const start = reader.pos;
      const zeroAt = passFrame(reader);
      const isReused = zeroAt - start <= SMALL_FRAME && !settings.zeroCopy;
      const inner = (isReused && idleReader) || readerOn(new Uint8Array(isReused ? SMALL_FRAME : zeroAt - start));
      unpack(reader.view, start, zeroAt, inner, settings);
      if (isReused) idleReader = undefined;
      try {
        inner.spendLength(reader.pos - start);
        const value = node.read(inner);
        if (inner.pos < inner.end) throw surplus(inner);
        return value;
      } catch (thrown) {
        throw inFrame(thrown, start);
      } finally {
        if (isReused) idleReader = inner;
      }
    },
  },
};
