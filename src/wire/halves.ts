// A 64-bit integer as two halves of 32 bits, which spares a bigint.

const HALF = 2 ** 32;

/** Stores a safe integer in 8 bytes, a negative one in two's complement. */
export function storeHalves(view: DataView, at: number, value: number, littleEndian: boolean): void {
  view.setInt32(littleEndian ? at : at + 4, value, littleEndian);
  view.setInt32(littleEndian ? at + 4 : at, Math.floor(value / HALF), littleEndian);
}

/** Loads 8 bytes as a signed integer. The result is exact wherever it is a safe integer. */
export function loadHalves(view: DataView, at: number, littleEndian: boolean): number {
  const high = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
  return high * HALF + view.getUint32(littleEndian ? at : at + 4, littleEndian);
}
