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

/** Describes the first number in a dynamic value from mbon that its writer may have meant otherwise. */
export function doubtIn(value: unknown, steps: Step[] = []): string | undefined {
  if (value instanceof Container) {
    for (const [key, item] of (value as AnyContainer).entries()) {
      const doubt = doubtIn(item, [...steps, key]);
      if (doubt) return doubt;
    }
  }
  if (!(value instanceof Sized) || !value.kind.startsWith('i')) return undefined;
  const other = value.value < 0 ? 'a large unsigned number' : value.kind === 'i8' && value.value <= 1 && 'a bool';
  return other ? `${place(steps)}, read as ${show(value)}, may be ${other}` : undefined;
}
