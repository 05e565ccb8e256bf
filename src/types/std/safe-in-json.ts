import { invalid } from '../../errors/fault.js';
import type { JsonForm } from '../../layout/forms.js';
import { type IntegerKind, nearestNumber } from '../../wire/numbers.js';

function safe(count: bigint | number | string): number {
  if (Number.isSafeInteger(nearestNumber(count))) return Number(count);
  throw invalid('a time that is exact as a JSON number', count, 'declare the integer type itself');
}

/** A count of time as a JSON number, as serde_json has it, although its integer type may be text there. */
export function safeInJson(
  as: IntegerKind,
  to: (value: unknown) => bigint,
  from: (count: bigint) => unknown,
): JsonForm {
  return { as, to: (value) => safe(to(value)), from: (data) => from(BigInt(safe(data))) };
}
