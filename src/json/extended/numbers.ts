import { shorten } from '../../errors/describe.js';
import { Fault } from '../../errors/fault.js';
import { floatText, sized } from '../../value/sized-float.js';
import { Sized } from '../../value/sized-number.js';
import { type FloatKind, type IntegerKind, isBig, rangeTest, type ViewKind } from '../../wire/numbers.js';
import type { JsonNumber } from './tree.js';

/** The integers that NSON has. */
export type SizedIntegerKind = IntegerKind & ViewKind;

/** No 64-bit integer is longer. `BigInt` would take more than linear time over a long text. */
const INTEGER = /^-?\d{1,20}$/;

/** Gives the reader of one width, which answers `undefined` for a fraction or a number out of range. */
export function integerReader(kind: SizedIntegerKind): (text: string) => Sized | undefined {
  const fits = rangeTest(kind);
  const cast = isBig(kind) ? BigInt : Number;
  return (text) => {
    if (!INTEGER.test(text)) return undefined;
    const value = cast(text === '-0' ? '0' : text);
    return fits(value) ? sized(kind, value) : undefined;
  };
}

/** The nearest float, or `undefined` when it overflows. */
export function readFloat(kind: FloatKind, text: string): Sized<number> | undefined {
  const value = kind === 'f32' ? Math.fround(Number(text)) : Number(text);
  return Number.isFinite(value) ? sized(kind, value) : undefined;
}

const readI32 = /* @__PURE__ */ integerReader('i32');
const readI64 = /* @__PURE__ */ integerReader('i64');
const readU64 = /* @__PURE__ */ integerReader('u64');

/** A number with no wrapper takes the first type that holds it. Only a float holds `-0`. */
export function readBareNumber({ text }: JsonNumber): Sized {
  const isFloat = text === '-0' || /[.e]/i.test(text);
  const sized = isFloat ? narrowestFloat(Number(text)) : (readI32(text) ?? readI64(text) ?? readU64(text));
  if (sized) return sized;
  const [expected, remedy] = isFloat ? ['a number that fits f64', ''] : ['an integer of 64 bits', 'add ".0" or '];
  const reason = `expected ${expected}, found ${shorten(text, 48)}; ${remedy}write it as a string`;
  throw new Fault('INVALID_VALUE', reason);
}

function narrowestFloat(value: number): Sized | undefined {
  return Number.isFinite(value) ? sized(Math.fround(value) === value ? 'f32' : 'f64', value) : undefined;
}

/** An integer's digits. */
export function writeInteger(value: number | bigint): JsonNumber {
  return { kind: 'number', text: String(value) };
}

/** A finite float as the crate's JSON has it: like Rust's `Debug`, but with no exponent down to 0.00001. */
export function writeFloat(value: number): JsonNumber {
  const size = Math.abs(value);
  return { kind: 'number', text: size >= 1e-5 && size < 1 ? String(value) : floatText(value) };
}
