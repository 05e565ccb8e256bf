import { NsonArray, NsonMap } from '../api/dynamic/collections.js';
import { type AnyContainer, Container, kindOf } from '../api/dynamic/container.js';
import { valuesEqual } from '../api/dynamic/equality.js';
import { shorten } from '../errors/describe.js';
import { formatPath, type Step } from '../errors/fault.js';
import { Sized } from '../value/sized-number.js';

function show(value: unknown): string {
  if (value instanceof Uint8Array) return `binary of ${value.length} bytes`;
  return value instanceof Container ? `${kindOf(value)} of ${value.size}` : shorten(String(value), 48);
}

const place = (steps: Step[]): string => shorten(formatPath(steps), 120) || 'the value';

/** Only the width may differ. */
function isSameNumber(left: unknown, right: unknown): boolean {
  return left instanceof Sized && right instanceof Sized && String(left.value) === String(right.value);
}

/** Describes the first place where two dynamic values differ in more than the width of a number. */
export function changeBetween(before: unknown, after: unknown, steps: Step[] = []): string | undefined {
  if (before instanceof Container && after instanceof Container && before.kind === after.kind) {
    for (const [key, item] of (before as AnyContainer).entries()) {
      const change = changeBetween(item, (after as AnyContainer).get(key), [...steps, key]);
      if (change) return change;
    }
    return undefined;
  }
  if (valuesEqual(before, after) || isSameNumber(before, after)) return undefined;
  return `${place(steps)} from ${show(before)} to ${show(after)}`;
}

/** What else the bytes of an integer may stand for in mbon, which writes signed, unsigned, bool and char alike. */
function otherMeaning({ kind, value }: Sized): string | undefined {
  if (!kind.startsWith('i')) return undefined;
  if (value < 0) return String(BigInt.asUintN(Number(kind.slice(1)), BigInt(value)));
  if (kind === 'i8' && value <= 1) return String(Boolean(value));
  const isChar = kind === 'i8' || (kind === 'i32' && value >= 0x80 && value <= 0x10ffff);
  return isChar ? `the char ${JSON.stringify(String.fromCodePoint(Number(value)))}` : undefined;
}

/** Describes the first integer that has more than one meaning, in a dynamic value that was read from mbon. */
export function ambiguousInteger(value: unknown, steps: Step[] = []): string | undefined {
  if (value instanceof Container) {
    for (const [key, item] of (value as AnyContainer).entries()) {
      const found = ambiguousInteger(item, [...steps, key]);
      if (found) return found;
    }
  }
  const other = value instanceof Sized && otherMeaning(value);
  return other ? `mbon does not say whether ${place(steps)} is ${value.value} or ${other}` : undefined;
}

/** Describes an NSON document that was read as a map, if its bytes are also a valid array. */
export function ambiguousDocument(value: unknown): string | undefined {
  if (!(value instanceof NsonMap)) return undefined;
  // The items of an array give a first key that is very short or has control characters.
  const [firstKey] = value.keys();
  if (firstKey === undefined || /^\P{Cc}{2,}$/u.test(firstKey)) return undefined;
  try {
    NsonArray.fromBytes(value.toBytes());
    return 'the document does not say whether it is a map or an array';
  } catch {
    return undefined;
  }
}
