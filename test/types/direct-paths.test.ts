import fc from 'fast-check';
import { array, binary, char, Id, isoDate, option, string, TimeStamp, timestamp, tuple, uuid } from 'nson';
import { bincodeWith } from 'nson/bincode';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { dateOfText, directSamplesFor, uuidOfText } from '../../fuzz/direct.js';
import { attempt, expectAlike, inBothEngines } from '../../fuzz/oracle.js';
import { formats } from '../support/formats.js';

const settings = { seed: Number(process.env.NSON_SEED ?? 1), numRuns: Number(process.env.NSON_RUNS ?? 60) };
const holds = <T>(values: fc.Arbitrary<T>, check: (value: T) => void, examples: T[] = []) =>
  fc.assert(fc.property(values, check), {
    ...settings,
    numRuns: settings.numRuns + examples.length,
    examples: examples.map((value): [T] => [value]),
  });

const DAY = 86_400_000;
const [YEAR_0, YEAR_10000] = [Date.parse('0000-01-01T00:00:00Z'), Date.parse('+010000-01-01T00:00:00Z')];
const usualTimes = fc.noBias(fc.integer({ min: YEAR_0, max: YEAR_10000 - 1 }));
const times = fc.oneof(
  usualTimes,
  usualTimes.map((time) => Math.floor(time / 1000) * 1000),
  fc.integer({ min: -8.64e15, max: 8.64e15 }),
);
const edgeTimes = [YEAR_0, YEAR_10000, 0, Date.UTC(2000, 1, 29), Date.UTC(1900, 2), 8.64e15 - 1, 1 - 8.64e15].flatMap(
  (time) => [time - 1, time, time + 1],
);
const chronoText = (date: Date) =>
  date
    .toISOString()
    .replace('.000Z', 'Z')
    .replace(/^([+-])0{1,2}/, '$1');

/** The neighbours of every range, and characters whose low byte is a good one. */
const characters = fc.constantFrom(...'/0123469:@AFG`afg-+.TtZz "\\\0°ıšĭ', '', '00');
const mutated = (texts: fc.Arbitrary<string>) =>
  fc
    .tuple(texts, fc.array(fc.tuple(fc.noBias(fc.nat(35)), characters), { maxLength: 2 }))
    .map(([text, edits]) => edits.reduce((now, [at, put]) => now.slice(0, at) + put + now.slice(at + 1), text));
const bytesOf = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const uuids = bytesOf(16).map((bytes) => hexOf(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
const dateTexts = fc
  .tuple(usualTimes, fc.constantFrom('', '.', '.5', '.25', '.125', '.125999', '.125999999', '.1259999999'))
  .map(([time, fraction]) => `${new Date(time).toISOString().slice(0, 19)}${fraction}Z`);

const edgeIntegers = [0n, 251n, 8640n * 10n ** 9n, 8640n * 10n ** 12n]
  .concat([15n, 16n, 31n, 32n, 52n, 53n, 63n, 64n].map((bits) => 2n ** bits))
  .flatMap((edge) => [edge - 1n, edge, edge + 1n, -edge - 1n, -edge, 1n - edge]);
const integers = fc.tuple(fc.noBias(fc.bigInt(-(2n ** 66n), 2n ** 66n)), fc.nat(66)).map(([n, by]) => n >> BigInt(by));

const configurations = [
  ...formats.map((format) => ({ name: format.name, format, options: {} })),
  ...[{ endian: 'big' } as const, { integers: 'fixed' } as const].map((config) => ({
    name: `bincode with ${JSON.stringify(config)}`,
    format: formats[1],
    options: { format: bincodeWith(config) },
  })),
];

describe.each(configurations)('the direct paths in $name', ({ format, options }) => {
  const samples = directSamplesFor(format);
  // Code is generated only for containers. In an array, mbon shares the items' marks.
  const nested = new Map();
  const around = (type) => nested.get(type) ?? nested.set(type, tuple(type, option(type), array(type))).get(type);
  const thrice = (value) => [value, value, [value, value]];
  const write = (type, value) =>
    inBothEngines((jit) => format.encode(around(type), thrice(value), { ...options, jit }));
  const read = (type, bytes) => inBothEngines((jit) => format.decode(around(type), bytes, { ...options, jit }));

  function expectRead(type, plain, plainValue, expected) {
    const outcome = read(type, write(plain, plainValue).value);
    if (expected === undefined) expect(outcome.error).toMatchObject({ code: 'INVALID_VALUE', path: '[0]' });
    else expect(outcome.value).toEqual(thrice(expected));
  }
  const expectWritten = (type, value, plain, plainValue) =>
    expectAlike('the bytes differ', write(type, value), write(plain, plainValue));

  it('write an isoDate as toISOString does, and read it back', () => {
    const check = (time: number) => {
      expectWritten(isoDate, new Date(time), string, chronoText(new Date(time)));
      expectRead(isoDate, string, chronoText(new Date(time)), new Date(time));
    };
    holds(times, check, edgeTimes);
  });

  it('read changed text of a date as Date.parse does', () => {
    holds(mutated(dateTexts), (text) => expectRead(isoDate, string, text, dateOfText(text)));
  });

  it.each(samples.filter(({ text }) => /^(asNumber|timestamp)/.test(text)))(
    'move $text as a bigint moves',
    (sample) => {
      const { type, plain, expected } = sample;
      const check = (integer: bigint) => {
        const plainValue = plain === TimeStamp ? new TimeStamp(BigInt.asUintN(64, integer)) : integer;
        const value = expected(plainValue);
        if (value !== undefined) expectWritten(type, value, plain, plainValue);
        if (write(plain, plainValue).value) expectRead(type, plain, plainValue, value);
      };
      holds(integers, check, edgeIntegers);
    },
  );

  it.each(samples.filter(({ text }) => text === 'uuid'))('move a uuid as Buffer does', ({ plain, expected }) => {
    holds(mutated(uuids), (text) => {
      const normal = uuidOfText(text);
      if (plain === string) expectRead(uuid, string, text, normal);
      if (!normal) return void expect(write(uuid, text).error?.code).toBe('INVALID_VALUE');
      const plainValue = plain === string ? normal : Buffer.from(normal.replaceAll('-', ''), 'hex');
      expectWritten(uuid, text, plain, plainValue);
      expectRead(uuid, plain, plainValue, expected(plainValue));
    });
  });

  it('move an Id as Buffer does', () => {
    holds(bytesOf(12), (bytes) => {
      const id = Id.fromHex(hexOf(bytes));
      expect([id.toBytes(), Id.fromBytes(bytes)]).toEqual([bytes, id]);
      expect(read(Id, write(Id, id).value).value).toEqual(thrice(id));
      if (format.name !== 'NSON') expectWritten(Id, id, binary, bytes);
    });
  });

  it.each(samples)('refuse $text that is cut short, although the buffer goes on', ({ type, value }) => {
    const bytes = format.encode(type, value, options);
    for (let length = 0; length < bytes.length; length++) {
      expect(attempt(() => format.decode(type, bytes.subarray(0, length), options)).error?.code).toBe('TRUNCATED');
    }
  });
});

describe('the forms in JSON', () => {
  it('agree with toISOString on every day of 400 years and more', () => {
    const wrong: string[] = [];
    for (let time = YEAR_0; time < YEAR_0 + 150_000 * DAY; time += DAY - 1) {
      const text = new Date(time).toISOString();
      if (toJson(new Date(time), { type: isoDate }) !== text || fromJson(isoDate, text).getTime() !== time)
        wrong.push(text);
    }
    expect(wrong).toEqual([]);
  });

  it('know the length of every month', () => {
    const pad = (number: number) => String(number).padStart(2, '0');
    for (const year of ['0000', '1900', '2000', '2023', '2024', '9999']) {
      for (let month = 0; month <= 13; month++) {
        for (const day of [0, 1, 28, 29, 30, 31, 32]) {
          const text = `${year}-${pad(month)}-${pad(day)}T00:00:00Z`;
          expect(attempt(() => fromJson(isoDate, text)).value).toEqual(dateOfText(text));
        }
      }
    }
  });

  it('write any date as toISOString does', () => {
    const check = (time: number) => {
      const date = new Date(time);
      expect(toJson(date, { type: isoDate })).toBe(date.toISOString());
      expect(attempt(() => toJson(date, { type: timestamp('ms') })).value).toBe(
        time < 0 ? undefined : date.toISOString(),
      );
    };
    holds(times, check, edgeTimes);
  });

  it('read changed text as the platform does', () => {
    holds(
      mutated(dateTexts),
      (text) => void expect(attempt(() => fromJson(isoDate, text)).value).toEqual(dateOfText(text)),
    );
    holds(mutated(uuids), (text) => void expect(attempt(() => fromJson(uuid, text)).value).toBe(uuidOfText(text)));
  });

  it('take as a char what is one code point and no surrogate', () => {
    const units = fc.constantFrom('\0', 'a', '\ud7ff', '\ud800', '\udbff', '\udc00', '\udfff', '\ue000', '\uffff');
    holds(fc.string({ unit: units, maxLength: 3 }), (text) => {
      expect(attempt(() => toJson(text, { type: char })).value).toBe(/^\P{Cs}$/u.test(text) ? text : undefined);
    });
  });
});
