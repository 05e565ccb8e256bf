import { isBytes } from '../errors/brand.js';
import { Fault, invalid } from '../errors/fault.js';
import { i64, integerKindOf, scalarNameOf, string, u64, unfit } from '../layout/scalars.js';
import { type AnyType, defineType, type Infer, invalidType, isCount, type NsonType } from '../layout/type.js';
import { isBig, rangeOf } from '../wire/numbers.js';
import { utf8Length } from '../wire/write-text.js';

/** Your own type, travelling as `inner`: `to` gives a value of `inner`, and `from` takes one. */
export function convert<Inner extends AnyType, T>(
  inner: Inner,
  functions: { to: (value: T) => NoInfer<Infer<Inner>>; from: (inner: Infer<Inner>) => T },
): NsonType<T> {
  if (typeof functions?.to !== 'function' || typeof functions.from !== 'function') {
    return invalidType('convert needs two functions: convert(type, { to, from })');
  }
  return defineType({
    kind: 'convert',
    inner,
    to: (value: T) => functions.to(value),
    from: (value: Infer<Inner>) => functions.from(value),
  });
}

function safeInteger(name: string, inner: NsonType<bigint>): NsonType<number> {
  const kind = integerKindOf(inner);
  if (!kind || !isBig(kind)) return invalidType('asNumber takes u64, i64, u128 or i128');
  const expected = 'a safe integer (at most 2^53 - 1 in size)';
  const remedy = `for larger values, declare ${kind} and use a bigint`;
  return defineType({
    kind: 'convert',
    name,
    inner,
    to(value: number): bigint {
      if (!Number.isSafeInteger(value)) throw unfit(expected, value, Number.isInteger(value) ? remedy : undefined);
      return BigInt(value);
    },
    from(value: bigint): number {
      const number = Number(value);
      if (!Number.isSafeInteger(number)) throw invalid(expected, value, remedy);
      return number;
    },
  });
}

/** A 64- or 128-bit integer as a `number`. Beyond the safe integers it is an error, both ways. */
export function asNumber(type: NsonType<bigint>): NsonType<number> {
  return safeInteger('asNumber', type);
}

/** Rust's `usize`, as a `number`: 64 bits, or 16 in Oct. */
export const usize: NsonType<number> = /* @__PURE__ */ safeInteger('usize', u64);
/** Rust's `isize`, as a `number`: 64 bits, or 16 in Oct. */
export const isize: NsonType<number> = /* @__PURE__ */ safeInteger('isize', i64);

/** A fraction that travels as an integer: with `fixed(i16, 100)`, 23.45 is 2345. Halves round away from zero. */
export function fixed(type: NsonType<number> | NsonType<bigint>, scale: number): NsonType<number> {
  const kind = integerKindOf(type);
  if (!kind || !Number.isFinite(scale) || scale <= 0) {
    return invalidType('fixed takes an integer type and a positive scale, as in fixed(i16, 100)');
  }
  const [lowest, highest] = rangeOf(kind);
  const min = Math.max(Number(lowest), Number.MIN_SAFE_INTEGER);
  const max = Math.min(Number(highest), Number.MAX_SAFE_INTEGER);
  const expected = `fixed(${kind}, ${scale}) (${min / scale} to ${max / scale})`;
  return defineType({
    kind: 'convert',
    name: 'fixed',
    scale,
    inner: isBig(kind) ? asNumber(type as NsonType<bigint>) : type,
    to(value: unknown): number {
      if (typeof value !== 'number') throw unfit(expected, value);
      const scaled = value < 0 ? 0 - Math.round(-value * scale) : Math.round(value * scale);
      if (!(scaled >= min && scaled <= max)) throw invalid(expected, value, 'use a wider type or a smaller scale');
      return scaled;
    },
    from: (scaled: number) => scaled / scale,
  });
}

/** A `string` or `binary` of at most `maxBytes` bytes, checked both ways. */
export function bounded<T extends string | Uint8Array>(type: NsonType<T>, maxBytes: number): NsonType<T> {
  const name = scalarNameOf(type);
  if ((name !== 'string' && name !== 'binary') || !isCount(maxBytes)) {
    return invalidType('bounded takes string or binary and a number of bytes, as in bounded(string, 32)');
  }
  // A value of another type passes here, and is refused by the inner type.
  const checked = (value: unknown): unknown => {
    let length = isBytes(value) ? value.length : 0;
    if (typeof value === 'string' && 3 * value.length > maxBytes) length = utf8Length(value);
    if (length > maxBytes) throw new Fault('INVALID_VALUE', `expected at most ${maxBytes} bytes, found ${length}`);
    return value;
  };
  return defineType({ kind: 'convert', name: 'bounded', inner: type, bound: maxBytes, to: checked, from: checked });
}

export function normalUuid(value: unknown): string {
  if (typeof value === 'string' && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(value)) {
    return value.toLowerCase();
  }
  throw unfit('a UUID such as "67e55044-10b1-426f-9247-bb680e5fe0c8"', value);
}

/** Rust's `uuid::Uuid`, as a string with hyphens. It is read in lowercase. */
export const uuid: NsonType<string> = /* @__PURE__ */ defineType({
  kind: 'convert',
  name: 'uuid',
  inner: string,
  bound: 36,
  to: normalUuid,
  from: normalUuid,
});
