import { asNumber, binary, Id, i64, i128, isoDate, string, TimeStamp, timestamp, u64, u128, uuid } from 'nson';
import { fromJson } from 'nson/json';
import type { TestFormat } from '../test/support/formats.js';
import type { AnyType } from '../test/support/random-scalars.js';
import type { Case } from './checks.js';
import type { Sample } from './layouts.js';
import { attempt, expectAlike, fail, inBothEngines, same } from './oracle.js';

/** A type with a direct path, beside a type without one that has the same bytes. */
export interface DirectSample extends Sample {
  plain: AnyType;
  /** What the platform makes of the plain type's value, or `undefined` where that must be refused. */
  expected(plain): unknown;
}

export const uuidOfText = (text: string) =>
  /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text) ? text.toLowerCase() : undefined;

const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const uuidOfBytes = (bytes: Uint8Array) => uuidOfText(hexOf(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));

export function dateOfText(text: string): Date | undefined {
  if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d(\.\d+)?Z$/.test(text)) {
    // The platform knows no leap seconds and takes much that is not RFC 3339. A small z keeps off the direct path.
    return attempt(() => fromJson(isoDate, text.replace(/Z$/, 'z'))).value;
  }
  const date = new Date(Date.parse(text.replace(/(\.\d{3})\d+/, '$1')));
  return date.toJSON()?.startsWith(text.slice(0, 19)) ? date : undefined;
}

const safe = (integer: bigint) => (Number.isSafeInteger(Number(integer)) ? Number(integer) : undefined);
const dateIn = (unit: bigint) => (stamp: TimeStamp) =>
  stamp.value * unit <= 8.64e15 ? new Date(Number(stamp.value * unit)) : undefined;

/** Every type with a direct path that the format carries. */
export function directSamplesFor(format: TestFormat): DirectSample[] {
  const sample = (text: string, type, value, plain, expected) => ({ text, type, value, plain, expected });
  const id = '67e55044-10b1-426f-9247-bb680e5fe0c8';
  const isReadable = ['NSON', 'mbon'].includes(format.name);
  const integers = Object.entries({ u64, i64, ...(format.int128 && { u128, i128 }) });
  const idOfBytes = (bytes: Uint8Array) => (bytes.length === 12 ? Id.fromHex(hexOf(bytes)) : undefined);
  return [
    sample('isoDate', isoDate, new Date('2024-02-29T23:59:59.999Z'), string, dateOfText),
    sample('isoDate in seconds', isoDate, new Date('1900-02-28T00:00:00Z'), string, dateOfText),
    sample("timestamp('ms')", timestamp('ms'), new Date(8.64e15), TimeStamp, dateIn(1n)),
    sample("timestamp('s')", timestamp('s'), new Date(1.7e12), TimeStamp, dateIn(1000n)),
    ...integers.map(([kind, type]) =>
      sample(`asNumber(${kind})`, asNumber(type), kind[0] === 'u' ? 2 ** 53 - 1 : -(2 ** 52), type, safe),
    ),
    // NSON has a scalar of its own for an Id.
    ...(format.name === 'NSON' ? [] : [sample('Id', Id, Id.fromHex('0192f3a45b6c0001deadbeef'), binary, idOfBytes)]),
    ...(format.lacks.includes('uuid')
      ? []
      : [sample('uuid', uuid, id, isReadable ? string : binary, isReadable ? uuidOfText : uuidOfBytes)]),
  ];
}

/** A direct path gives what the platform makes of the plain value, and fails as the plain type fails. */
export function checkDirect(input: Case): void {
  const { type, plain, expected, format, bytes, options } = input as Case & DirectSample;
  const read = inBothEngines((jit) => format.decode(type, bytes, { ...options, jit }));
  const plainRead = attempt(() => format.decode(plain, bytes, { ...options, jit: false }));
  if (plainRead.error) {
    // The value is judged before what follows it.
    const isJudgedFirst = read.error?.code === 'INVALID_VALUE' && plainRead.error.code === 'TRAILING_BYTES';
    if (!isJudgedFirst) expectAlike('the plain type fails otherwise', read, plainRead);
    return;
  }
  const value = expected(plainRead.value);
  const agrees = value === undefined ? read.error?.code === 'INVALID_VALUE' : same(read.value, value);
  if (!agrees) fail('the platform reads it otherwise', read, plainRead, value);
}
