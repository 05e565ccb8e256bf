// Zigzag folds the sign into the lowest bit, so that small integers stay small: 0, -1, 1, -2 become 0, 1, 2, 3.

/** From here on, `foldSafe` is exact: beyond 2^53, a number holds no odd integer. */
export const LEAST_FOLDABLE = -(2 ** 52);

/** Folds an integer of up to 32 bits. */
export function fold32(value: number): number {
  return ((value << 1) ^ (value >> 31)) >>> 0;
}

/** Undoes `fold32`. */
export function unfold32(folded: number): number {
  return (folded >>> 1) ^ -(folded & 1);
}

/** Folds a safe integer that is at least `LEAST_FOLDABLE`. */
export function foldSafe(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

/** Undoes `foldSafe`. `NaN` stays as it is. */
export function unfoldSafe(folded: number): number {
  return folded & 1 ? -(folded + 1) / 2 : folded / 2;
}

/** Folds an integer of any size. */
export function foldBig(value: bigint): bigint {
  return value < 0n ? ~(value << 1n) : value << 1n;
}

/** Undoes `foldBig`. */
export function unfoldBig(folded: bigint): bigint {
  return (folded >> 1n) ^ -(folded & 1n);
}
