import { builtInName, isBytes, isPromise } from '../errors/brand.js';
import { invalid } from '../errors/fault.js';
import { attached, detached } from './attached.js';
import { Reader } from './reader.js';

/** Any `ArrayBuffer`, or a view of one such as a `Uint8Array` or a Node `Buffer`. */
export type BinaryInput = ArrayBufferLike | ArrayBufferView;

/** Up to this size, copying the input is faster than making a `DataView` of it. The copy is all that stays held. */
const SMALL_INPUT = 4096;

let idleReader: Reader | undefined;

export function toBytes(input: BinaryInput): Uint8Array {
  if (isBytes(input)) return attached(input);
  try {
    if (ArrayBuffer.isView(input)) {
      if ('length' in input) attached(input as Uint8Array);
      return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    }
    if (builtInName(input).endsWith('ArrayBuffer')) return new Uint8Array(input);
  } catch {
    throw detached();
  }
  throw invalid(
    'bytes: a Uint8Array, an ArrayBuffer or a view of one',
    input,
    isPromise(input) ? 'await it' : "convert it, as with Buffer.from(text, 'base64') or arrayBuffer()",
  );
}

/** A reader on the input itself. Its `bytes` is a plain `Uint8Array`, because a `Buffer`'s `slice` does not copy. */
export function readerOn({ buffer, byteOffset, length }: Uint8Array): Reader {
  const reader = new Reader(new Uint8Array(buffer, byteOffset, length), new DataView(buffer, byteOffset, length));
  reader.end = length;
  return reader;
}

/** A reader on a copy of a small input, valid until `releaseCopy`; `undefined` for a large one. */
export function borrowCopy(input: Uint8Array): Reader | undefined {
  if (input.length > SMALL_INPUT) return undefined;
  const reader = idleReader ?? readerOn(new Uint8Array(SMALL_INPUT));
  idleReader = undefined;
  const { length } = input;
  if (length > 0) reader.bytes.set(input);
  reader.end = length;
  return reader;
}

export function releaseCopy(reader: Reader): void {
  reader.notes = undefined;
  reader.latin1 = '';
  reader.latin1At = 0;
  idleReader = reader;
}
