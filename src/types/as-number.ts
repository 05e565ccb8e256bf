import type { Compiler } from '../compile/node.js';
import { invalid } from '../errors/fault.js';
import { unfit } from '../layout/checks.js';
import { defineType, invalidType } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { checkInteger, integerKindOf } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import type { IntegerKind } from '../wire/numbers.js';
import { isBig, nearestNumber } from '../wire/numbers.js';
import { compileWideInteger } from './direct/wide-integer.js';

/** Arithmetic on halves gives a double even for a small integer, and an engine stores that in a box of its own. */
const fromNumber = (integer: number): number => ((integer | 0) === integer ? integer | 0 : integer);

/** `inner` is the integer type `kind`, of 64 or 128 bits. */
export function safeInteger(
  inner: NsonType<bigint>,
  kind: IntegerKind,
  more?: Partial<ConvertLayout>,
): NsonType<number> {
  const expected = 'a safe integer (at most 2^53 - 1 in size)';
  const remedy = `for larger values, declare ${kind} and use a bigint`;
  const checkRange = checkInteger(kind);
  function toNumber(value: number): number {
    if (!Number.isSafeInteger(value)) throw unfit(expected, value, Number.isInteger(value) ? remedy : undefined);
    return value;
  }
  const to = (value: number): bigint => BigInt(toNumber(value));
  const max = Number.MAX_SAFE_INTEGER;
  const min = kind[0] === 'u' ? 0 : -max;
  function from(value: bigint): number {
    const number = nearestNumber(value);
    if (!Number.isSafeInteger(number)) throw invalid(expected, value, remedy);
    return number;
  }
  function toJson(value: number): number {
    if (!(Number.isSafeInteger(value) && value >= min)) checkRange(to(value));
    return value + 0;
  }
  return defineType({
    kind: 'convert',
    isOneToOne: true,
    inner,
    to,
    from,
    compile: (layout: ConvertLayout, compiler: Compiler) =>
      compileWideInteger(layout, compiler, { name: 'asNumber', min, max, toNumber, fromNumber }),
    json: { as: kind, to: toJson, from: (data: number) => (Number.isSafeInteger(data) ? data : from(BigInt(data))) },
    rust: { note: 'TypeScript takes at most 2^53 - 1 in size.' },
    ...more,
  });
}

/** A 64- or 128-bit integer as a `number`. Beyond the safe integers it is an error, both ways. */
export function asNumber(type: NsonType<bigint>): NsonType<number> {
  const kind = integerKindOf(type);
  return kind && isBig(kind) ? safeInteger(type, kind) : invalidType('asNumber takes u64, i64, u128 or i128');
}
