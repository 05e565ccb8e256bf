import { builtInName } from '../errors/brand.js';
import { type Step, within } from '../errors/fault.js';
import { setOwn } from '../layout/properties.js';
import type { Reader } from '../wire/reader.js';
import {
  closeContainer,
  enterContainer,
  TAGS,
  type Tape,
  takeValue,
  writeHeld,
  writeKey,
  writeNumber,
  writeTagged,
} from './tape.js';

/** What `JSON.parse` gives and `JSON.stringify` takes. */
export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

/** Lays data on a tape. What is no JSON data is held as it is, for the type that meets it to refuse with its path. */
export function writeData(tape: Tape, data: unknown): void {
  if (typeof data === 'number') {
    if (Number.isFinite(data)) writeNumber(tape, data);
    else writeHeld(tape, data);
  } else if (typeof data === 'boolean') {
    tape.byte(TAGS.bool);
    tape.byte(data ? 1 : 0);
  } else if (data === null) {
    tape.byte(TAGS.null);
  } else if (typeof data !== 'object') {
    writeHeld(tape, data);
  } else if (Array.isArray(data)) {
    writeArray(tape, data);
  } else if (data.constructor === Object || builtInName(data) === 'Object') {
    writeObject(tape, data as Record<string, unknown>);
  } else {
    writeHeld(tape, data);
  }
}

/** As in `JSON.stringify`, `undefined` becomes null. */
function writeArray(tape: Tape, items: readonly unknown[]): void {
  tape.descend();
  const endAt = writeTagged(tape, TAGS.array, 0);
  let index = 0;
  try {
    for (; index < items.length; index++) writeData(tape, items[index] ?? null);
  } catch (thrown) {
    throw within(thrown, index);
  }
  closeContainer(tape, endAt);
  tape.ascend();
}

/** As in `JSON.stringify`, a key whose value is `undefined` is left out. */
function writeObject(tape: Tape, object: Record<string, unknown>): void {
  tape.descend();
  const endAt = writeTagged(tape, TAGS.object, 0);
  let step: Step;
  try {
    for (const key of Object.keys(object)) {
      step = key;
      const value = object[key];
      if (value === undefined) continue;
      writeKey(tape, key);
      writeData(tape, value);
    }
  } catch (thrown) {
    throw within(thrown, step);
  }
  closeContainer(tape, endAt);
  tape.ascend();
}

/** The data on a tape that a codec wrote. */
export function readData(reader: Reader): JsonValue {
  const tag = reader.bytes[reader.pos];
  if (tag === TAGS.object) {
    const object: Record<string, JsonValue> = {};
    for (const end = enterContainer(reader); reader.pos < end; ) {
      setOwn(object, takeValue(reader) as string, readData(reader));
    }
    return object;
  }
  if (tag === TAGS.array) {
    const items: JsonValue[] = [];
    for (const end = enterContainer(reader); reader.pos < end; ) items.push(readData(reader));
    return items;
  }
  const value = takeValue(reader) as JsonValue;
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}
