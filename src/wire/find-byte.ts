/** Whether any of the four bytes of a word is zero. */
export function hasZeroByte(word: number): boolean {
  return ((word - 0x0101_0101) & ~word & 0x8080_8080) !== 0;
}

/** Where the first such byte between `from` and `end` is, or -1. Unlike `indexOf`, it never looks past `end`. */
export function findByte(view: DataView, byte: number, from: number, end: number): number {
  const repeated = Math.imul(byte, 0x0101_0101);
  let at = from;
  while (at + 4 <= end && !hasZeroByte(view.getInt32(at, true) ^ repeated)) at += 4;
  for (; at < end; at++) if (view.getUint8(at) === byte) return at;
  return -1;
}
