// Keys that differ in JavaScript can be equal on the wire, and the other way round. Either would lose an entry.
import { Fault, within } from '../errors/fault.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import { isWellFormed, wellFormed } from '../wire/well-formed.js';

/** When two different keys of a type can become one. */
export type Merging = 'never' | 'loneSurrogates' | 'possible';

/** How the keys of a map can merge, or else the items of a set. */
export function mergingOf(type: AnyType, isSet = false): Merging {
  const layout = layoutOf(type);
  switch (layout.kind) {
    case 'scalar':
      if (layout.name === 'string') return 'loneSurrogates';
      return /^([ui]\d+|f64|bool|char|unit)$/.test(layout.name) ? 'never' : 'possible';
    case 'convert':
      return layout.isOneToOne ? mergingOf(layout.inner, isSet) : 'possible';
    case 'enum': {
      // With `other` or aliases, several names read as one variant. A set loses nothing by that, but a map loses values.
      const hasOneName = layout.other === undefined && layout.variants.every(({ aliases }) => !aliases?.length);
      const isExact = layout.identity?.by === 'value' && !layout.tagging.untagged;
      return isExact && (isSet || hasOneName) ? 'never' : 'possible';
    }
    default:
      return 'possible';
  }
}

/** The fault for a key or item that is written as an earlier one was. */
export function writtenAlike(): Fault {
  const reason = 'this key or item is written exactly like an earlier one, so a reader would keep only one of them';
  return new Fault('INVALID_VALUE', `${reason}; remove one, or use a type that tells them apart`);
}

/** The fault for a key or item that differs from all earlier ones in the input, and reads as one of them. */
export function readAlike(offset?: number): Fault {
  const reason = 'this key or item differs from an earlier one in the input, but both read as the same value';
  return new Fault('INVALID_VALUE', `${reason}; send only one, or use a type that tells them apart`, offset);
}

/** Refuses strings that are equal once each lone surrogate is U+FFFD. The path has the key, or in a set the index. */
export function checkSurrogates(keys: readonly unknown[], isSet = false): void {
  if (keys.every((key) => typeof key !== 'string' || isWellFormed(key))) return;
  const written = new Set<unknown>();
  for (const [index, key] of keys.entries()) {
    written.add(typeof key === 'string' ? wellFormed(key) : key);
    if (written.size === index) throw within(writtenAlike(), isSet ? index : (key as string));
  }
}

/** Where the keys of one collection lie in a message, to find those with equal bytes. */
export class KeyBytes {
  /** The start and the end of each key. */
  private readonly bounds: number[] = [];
  /** The index of a key by its hash. Keys are hashed only when `isRepeat` needs them. */
  private byHash: Map<number, number> | undefined = undefined;
  private hashed = 0;
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** Notes the next key, and returns its index. */
  add(from: number, to: number): number {
    return this.bounds.push(from, to) / 2 - 1;
  }

  /** Notes a key that was just written, and refuses it if an earlier key has the same bytes. */
  addWritten(view: DataView, from: number, to: number): void {
    if (this.isRepeat(view, this.add(from, to))) throw writtenAlike();
  }

  /** Refuses a key that read as an earlier one, unless an earlier key has the same bytes. */
  expectRepeat(view: DataView, index: number): void {
    if (!this.isRepeat(view, index)) throw readAlike(this.bounds[2 * index]);
  }

  /** `index` must be higher at each call. */
  private isRepeat(view: DataView, index: number): boolean {
    let isNew = true;
    while (this.hashed <= index) isNew = this.insert(view, this.hashed++);
    return !isNew;
  }

  /** Tells whether the key was new. */
  private insert(view: DataView, index: number): boolean {
    this.byHash ??= new Map();
    for (let hash = this.hashOf(view, index); ; hash++) {
      const other = this.byHash.get(hash);
      if (other === undefined) {
        this.byHash.set(hash, index);
        return true;
      }
      if (this.areEqual(view, index, other)) return false;
    }
  }

  private hashOf(view: DataView, index: number): number {
    let hash = this.seed;
    for (let at = this.bounds[2 * index], end = this.bounds[2 * index + 1]; at < end; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ view.getUint8(at), 0x9e37_79b1);
    }
    return hash >> 2;
  }

  private areEqual(view: DataView, one: number, other: number): boolean {
    const { bounds } = this;
    const [from, otherFrom] = [bounds[2 * one], bounds[2 * other]];
    const length = bounds[2 * one + 1] - from;
    if (length !== bounds[2 * other + 1] - otherFrom) return false;
    for (let at = 0; at < length; at++) if (view.getUint8(from + at) !== view.getUint8(otherFrom + at)) return false;
    return true;
  }
}
