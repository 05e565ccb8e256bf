import { Fault } from '../errors/fault.js';

export type IntegerKind = `${'u' | 'i'}${8 | 16 | 32 | 64 | 128}`;
export type FloatKind = 'f32' | 'f64';
export type NumberKind = IntegerKind | FloatKind;
/** The numbers that a `DataView` moves in one step. */
export type ViewKind = Exclude<NumberKind, 'u128' | 'i128'>;

export const VIEW_KINDS: readonly ViewKind[] = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'f32', 'f64'];

export function sizeOfNumber(kind: NumberKind): number {
  return Number(kind.slice(1)) / 8;
}

/** Whether JavaScript holds this kind as a bigint. */
export function isBig(kind: NumberKind): boolean {
  return kind[0] !== 'f' && sizeOfNumber(kind) > 4;
}

/** Both ends are included, and are numbers or bigints as the kind's values are. */
export function rangeOf(kind: IntegerKind): [min: number | bigint, max: number | bigint] {
  const span = 1n << BigInt(sizeOfNumber(kind) * 8);
  const min = kind[0] === 'i' ? -span / 2n : 0n;
  const max = min + span - 1n;
  return isBig(kind) ? [min, max] : [Number(min), Number(max)];
}

/** Tells whether an integer, as a number or a bigint, is in the range of a kind. */
export function rangeTest(kind: IntegerKind): (value: number | bigint) => boolean {
  const [min, max] = rangeOf(kind);
  return (value) => value >= min && value <= max;
}

export function describeInteger(kind: IntegerKind): string {
  return `${kind} (${rangeOf(kind).join(' to ')})`;
}

/** As `Number(value)`, which on Hermes is wrong for a bigint beyond the range of an i64: `Number(2n ** 64n - 1n)` is -1. */
export function nearestNumber(value: unknown): number {
  return Number(typeof value === 'bigint' && BigInt.asIntN(64, value) !== value ? String(value) : value);
}

/** Gives the rule for a number that arrived in another width: it must be in range, and is rounded into a float. */
export function numberFitter(kind: NumberKind): (value: number | bigint, offset?: number) => number | bigint {
  const outOfRange = (expected: string, value: number | bigint, offset?: number): Fault =>
    new Fault('INVALID_VALUE', `expected ${expected}, found ${value}; use a wider type`, offset);
  if (kind === 'f64') return nearestNumber;
  if (kind === 'f32') {
    return (value, offset) => {
      const rounded = Math.fround(typeof value === 'bigint' ? roundToOdd(value) : value);
      if (!Number.isFinite(rounded) && Number.isFinite(nearestNumber(value))) throw outOfRange(kind, value, offset);
      return rounded;
    };
  }
  const fits = rangeTest(kind);
  const cast = isBig(kind) ? BigInt : Number;
  return (value, offset) => {
    if (!fits(value)) throw outOfRange(describeInteger(kind), value, offset);
    return cast(value);
  };
}

/** A 64-bit integer as a double that still rounds to the right f32: rounding to nearest twice would not. */
function roundToOdd(value: bigint): number {
  const nearest = nearestNumber(value);
  if (Number.isSafeInteger(nearest)) return nearest;
  return Number((value >> 11n) | (value & 0x7ffn ? 1n : 0n)) * 2048;
}

/** What follows `get` and `set` in the name of the `DataView` method for a kind. */
export function accessorOf(kind: ViewKind): string {
  const family = { u: 'Uint', i: 'Int', f: 'Float' }[kind[0]];
  return `${isBig(kind) ? 'Big' : ''}${family}${kind.slice(1)}`;
}

// `kind` is a place in VIEW_KINDS. One call site for each method lets the engine turn each into a plain load or store.
export function loadNumber(view: DataView, at: number, kind: number, littleEndian: boolean): number | bigint {
  if (kind < 2) return kind === 0 ? view.getUint8(at) : view.getInt8(at);
  if (kind < 4) return kind === 2 ? view.getUint16(at, littleEndian) : view.getInt16(at, littleEndian);
  if (kind < 6) return kind === 4 ? view.getUint32(at, littleEndian) : view.getInt32(at, littleEndian);
  if (kind < 8) return kind === 6 ? view.getBigUint64(at, littleEndian) : view.getBigInt64(at, littleEndian);
  return kind === 8 ? view.getFloat32(at, littleEndian) : view.getFloat64(at, littleEndian);
}

/** Signed and unsigned integers of one width store the same bits. */
export function storeNumber(view: DataView, at: number, kind: number, value: unknown, littleEndian: boolean): void {
  if (kind < 2) view.setInt8(at, value as number);
  else if (kind < 4) view.setInt16(at, value as number, littleEndian);
  else if (kind < 6) view.setInt32(at, value as number, littleEndian);
  else if (kind < 8) view.setBigInt64(at, value as bigint, littleEndian);
  else if (kind === 8) view.setFloat32(at, value as number, littleEndian);
  else view.setFloat64(at, value as number, littleEndian);
}
