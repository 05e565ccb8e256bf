/** Constant bytes that one call of a `DataView` loads or stores, little-endian. */
export interface Word {
  /** Where it begins, among the constant bytes. */
  readonly at: number;
  readonly accessor: 'Float64' | 'Int32' | 'Uint16' | 'Uint8';
  readonly value: number;
}

const ACCESSORS: Record<number, Word['accessor']> = { 8: 'Float64', 4: 'Int32', 2: 'Uint16', 1: 'Uint8' };
const wordView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/**
 * Covers constant bytes with as few loads or stores as it can; the last may overlap the one before it.
 * Eight bytes go as one double, unless they make NaN or zero, whose bits a double does not keep or compare.
 */
export function wordsOf(bytes: readonly number[]): Word[] {
  const words: Word[] = [];
  for (let done = 0; done < bytes.length; ) {
    const left = bytes.length - done;
    for (let size = 8; ; size /= 2) {
      if (size > bytes.length || size >= 2 * left) continue;
      const at = Math.min(done, bytes.length - size);
      for (let index = 0; index < size; index++) wordView.setUint8(index, bytes[at + index]);
      const accessor = ACCESSORS[size];
      const value = wordView[`get${accessor}`](0, true);
      if (size === 8 && !value) continue;
      words.push({ at, accessor, value });
      done = at + size;
      break;
    }
  }
  return words;
}
