import type { ViewKind } from './numbers.js';
import type { Writer } from './writer.js';

/** A typed array of any kind. */
export type Block = ArrayBufferView & ArrayLike<number | bigint>;

export interface BlockClass {
  new (source: ArrayBuffer | unknown[]): Block;
  readonly BYTES_PER_ELEMENT: number;
}

export const BLOCK_CLASSES = [
  [Uint8Array, 'u8'],
  [Uint8ClampedArray, 'u8'],
  [Int8Array, 'i8'],
  [Uint16Array, 'u16'],
  [Int16Array, 'i16'],
  [Uint32Array, 'u32'],
  [Int32Array, 'i32'],
  [BigUint64Array, 'u64'],
  [BigInt64Array, 'i64'],
  [Float32Array, 'f32'],
  [Float64Array, 'f64'],
] as unknown as readonly (readonly [BlockClass, ViewKind])[];

const HOST_IS_LITTLE_ENDIAN = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

/** Turns each element round. It goes by integers, since a float could change the bits of a NaN. */
function swapBytes(view: DataView, from: number, to: number, width: number): void {
  if (width === 2) for (let at = from; at < to; at += 2) view.setInt16(at, view.getInt16(at, true));
  if (width === 4) for (let at = from; at < to; at += 4) view.setInt32(at, view.getInt32(at, true));
  if (width !== 8) return;
  for (let at = from; at < to; at += 8) {
    const first = view.getInt32(at, true);
    view.setInt32(at, view.getInt32(at + 4, true));
    view.setInt32(at + 4, first);
  }
}

/** Writes the elements in one move. */
export function writeBlock(writer: Writer, block: Block, littleEndian: boolean): void {
  const { byteLength, length } = block;
  if (length === 0) return;
  writer.raw(new Uint8Array(block.buffer, block.byteOffset, byteLength));
  if (littleEndian === HOST_IS_LITTLE_ENDIAN) return;
  swapBytes(writer.view, writer.pos - byteLength, writer.pos, byteLength / length);
}

/** Takes over `bytes`, which must be the whole of their buffer. */
export function blockFrom(bytes: Uint8Array<ArrayBuffer>, Class: BlockClass, littleEndian: boolean): Block {
  const width = Class.BYTES_PER_ELEMENT;
  if (littleEndian !== HOST_IS_LITTLE_ENDIAN && width > 1)
    swapBytes(new DataView(bytes.buffer), 0, bytes.length, width);
  return new Class(bytes.buffer);
}
