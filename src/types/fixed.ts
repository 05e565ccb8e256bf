import { invalid } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { defineType, invalidType } from '../layout/define.js';
import { integerKindOf } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { isBig, nearestNumber, rangeOf } from '../wire/numbers.js';

/** A fraction that travels as an integer: with `fixed(i16, 100)`, 23.45 is 2345. Halves round away from zero. */
export function fixed(type: NsonType<number> | NsonType<bigint>, scale: number): NsonType<number> {
  const kind = integerKindOf(type);
  if (!kind || !Number.isFinite(scale) || scale <= 0) {
    return invalidType('fixed takes an integer type and a positive scale, as in fixed(i16, 100)');
  }
  const [lowest, highest] = rangeOf(kind);
  const min = Math.max(nearestNumber(lowest), Number.MIN_SAFE_INTEGER);
  const max = Math.min(nearestNumber(highest), Number.MAX_SAFE_INTEGER);
  const expected = `fixed(${kind}, ${scale}) (${min / scale} to ${max / scale})`;
  const from = (scaled: number): number => scaled / scale;
  function to(value: unknown): number {
    if (typeof value !== 'number') throw unfit(expected, value);
    const scaled = value < 0 ? 0 - Math.round(-value * scale) : Math.round(value * scale);
    if (!(scaled >= min && scaled <= max)) throw invalid(expected, value, 'use a wider type or a smaller scale');
    return scaled;
  }
  function fromBig(scaled: bigint): number {
    if (scaled < min || scaled > max)
      throw invalid('a safe integer', scaled, `for larger values, declare ${kind} and use a bigint`);
    return from(nearestNumber(scaled));
  }
  const rounded = (value: unknown): number => from(to(value));
  return defineType({
    kind: 'convert',
    inner: type,
    to: isBig(kind) ? (value) => BigInt(to(value)) : to,
    from: isBig(kind) ? fromBig : from,
    json: { as: 'number', to: rounded, from: rounded },
    schema: { minimum: from(min), maximum: from(max) },
    rust: { note: `Fixed point: the value times ${scale}.` },
  });
}
