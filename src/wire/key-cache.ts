import { textBetween } from './read-text.js';
import type { Reader } from './reader.js';

// A key that was read before is given as the same string, which the engine has hashed already. Each key has one slot
// that it may live in, so keys that collide cost a comparison and no search.

const SLOT_BITS = 11;
/** Longer keys are not kept. */
const MAX_BYTES = 48;
/** A slot holds the hash of the last key that missed it, its own key's length, and that key's bytes. */
const SLOT_WORDS = 2 + MAX_BYTES / 4;
/** Keys such as ids never come again. After so many misses in a row, a reader leaves the cache alone for `REST` keys. */
const MAX_MISSES = 256;
const REST = 8191;

const slots = /* @__PURE__ */ new Int32Array(SLOT_WORDS << SLOT_BITS);
const texts = /* @__PURE__ */ Array.from({ length: 1 << SLOT_BITS }, () => '');

/** The engine's own copy of a property's name. It compares by identity, and keeps no longer string alive. */
export function interned(text: string): string {
  const holder = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}

/** The last four bytes of a text, or all of a shorter one. */
function lastWord(view: DataView, from: number, to: number): number {
  if (to - from >= 4) return view.getInt32(to - 4, true);
  let word = 0;
  for (let at = from; at < to; at++) word = (word << 8) | view.getUint8(at);
  return word;
}

/** The text between `from` and `to`, if the cache has it or now takes it in. */
function cached(reader: Reader, from: number, to: number): string | undefined {
  const length = to - from;
  const { view } = reader;
  const last = lastWord(view, from, to);
  let hash = Math.imul(last ^ length, 0x9e37_79b1);
  for (let at = from; at < to - 4; at += 4)
    hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x9e37_79b1);
  const slot = hash >>> (32 - SLOT_BITS);
  const base = slot * SLOT_WORDS;
  const missedBefore = slots[base] === hash;

  if (slots[base + 1] === length && slots[base + 2] === last) {
    let at = from;
    for (let word = base + 3; at < to - 4 && slots[word] === view.getInt32(at, true); word++) at += 4;
    if (at >= to - 4) {
      slots[base] = 0;
      return texts[slot];
    }
  }

  // Only a key that misses twice in a row moves in: one that never comes again costs nothing, and evicts none in use.
  slots[base] = hash;
  if (!missedBefore) return undefined;
  texts[slot] = interned(textBetween(reader, from, to));
  slots[base + 1] = length;
  slots[base + 2] = last;
  for (let at = from, word = base + 3; at < to - 4; at += 4) slots[word++] = view.getInt32(at, true);
  return texts[slot];
}

/** Gives a function that does as `readText`, for the keys of one type of map. */
export function keyTextReader(): (reader: Reader, length: number) => string {
  let misses = 0;
  return (reader, length) => {
    const from = reader.take(length);
    const text = misses < MAX_MISSES && length <= MAX_BYTES ? cached(reader, from, from + length) : undefined;
    misses = text !== undefined || misses === MAX_MISSES + REST ? 0 : misses + 1;
    return text ?? textBetween(reader, from, from + length);
  };
}
