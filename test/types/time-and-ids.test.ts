import { duration, Id, isoDate, string, struct, TimeStamp, timestamp } from 'nson';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const idText = '0192f3a45b6c0001deadbeef';

describe('Id', () => {
  it('goes to and from hex', () => {
    expect(Id.fromHex(idText).toHex()).toBe(idText);
    expect(Id.fromHex(idText.toUpperCase()).toHex()).toBe(idText);
  });

  it.each(['', idText.slice(1), `${idText}00`, `${idText.slice(1)}g`, `${idText.slice(1)}\n`])('refuses %j', (text) => {
    expect(failure(() => Id.fromHex(text)).code).toBe('INVALID_VALUE');
  });

  it('is generated from the time in milliseconds, a counter and random bytes', () => {
    const before = Date.now();
    const ids = Array.from({ length: 1000 }, () => Id.generate().toHex());
    const [first, second] = ids.map((id) => Buffer.from(id, 'hex'));
    expect(first.readUIntBE(0, 6)).toBeGreaterThanOrEqual(before);
    expect(first.readUIntBE(0, 6)).toBeLessThanOrEqual(Date.now());
    expect(second.readUInt16BE(6)).toBe((first.readUInt16BE(6) + 1) % 65_536);
    expect(new Set(ids).size).toBe(ids.length);
  });
});

describe('TimeStamp', () => {
  it.each([-1n, 2n ** 64n, 1.5, '1'])('refuses %s', (value) => {
    expect(failure(() => new TimeStamp(value)).code).toBe('INVALID_VALUE');
  });
});

describe.each(formats)('time and ids in $name', ({ encode, decode, roundTrip }) => {
  const refuses = (type, at) => {
    const error = failure(() => encode(struct({ at: type }), { at }));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', path: expect.stringMatching(/^at\b/) });
    return error.message;
  };

  it('keeps an Id and a TimeStamp', () => {
    const id = roundTrip(Id, Id.fromHex(idText));
    expect([id instanceof Id, id.toHex()]).toEqual([true, idText]);
    for (const value of [0n, 2n ** 53n + 1n, 2n ** 64n - 1n]) {
      const stamp = roundTrip(TimeStamp, new TimeStamp(value));
      expect([stamp instanceof TimeStamp, stamp.value]).toEqual([true, value]);
    }
  });

  it('takes no look-alike for an Id or a TimeStamp', () => {
    for (const value of [idText, new Uint8Array(12), {}, null]) refuses(Id, value);
    for (const value of [1n, 1, new Date(), { value: 1n }, null]) refuses(TimeStamp, value);
  });

  describe.each([
    ["timestamp('ms')", timestamp('ms')],
    ["timestamp('s')", timestamp('s')],
    ['isoDate', isoDate],
  ])('%s', (_, type) => {
    it.each(['1970-01-01T00:00:00Z', '2039-01-19T03:14:08Z', '2107-02-07T06:28:17Z'])('keeps %s', (text) => {
      expect(roundTrip(type, new Date(text))).toStrictEqual(new Date(text));
    });

    it('refuses what is not a valid Date', () => {
      for (const value of [new Date(Number.NaN), 0, '2030-01-01', null, { getTime: () => 0 }]) refuses(type, value);
    });
  });

  it('counts milliseconds, or seconds rounded down', () => {
    const date = new Date(4_300_000_000_999);
    expect(encode(timestamp('ms'), date)).toEqual(encode(TimeStamp, new TimeStamp(4_300_000_000_999n)));
    expect(encode(timestamp('s'), date)).toEqual(encode(TimeStamp, new TimeStamp(4_300_000_000n)));
    expect(roundTrip(timestamp('ms'), date)).toEqual(date);
  });

  it.each(['ms', 's'])('points to isoDate for a time before 1970, in %s', (unit) => {
    expect(refuses(timestamp(unit), new Date(-1))).toContain('isoDate');
  });

  it.each([
    ['ms', 8_640_000_000_000_000n],
    ['s', 8_640_000_000_000n],
  ])('reads up to the last Date, in %s', (unit, last) => {
    const read = (value: bigint) => decode(timestamp(unit), encode(TimeStamp, new TimeStamp(value)));
    expect(read(last).getTime()).toBe(8.64e15);
    for (const value of [last + 1n, 2n ** 64n - 1n]) expect(failure(() => read(value)).code).toBe('INVALID_VALUE');
  });

  it.each(['1969-12-31T23:59:59.999Z', '0001-01-01T00:00:00Z', '+012000-01-01T00:00:00Z', '-000044-03-15T12:00:00Z'])(
    'keeps the isoDate %s',
    (text) => expect(roundTrip(isoDate, new Date(text))).toEqual(new Date(text)),
  );

  it.each([
    ['2030-05-06T07:08:09+02:00', '2030-05-06T05:08:09.000Z'],
    ['2030-05-06T07:08:09.123456789Z', '2030-05-06T07:08:09.123Z'],
    ['2028-02-29T00:00:00.5-00:30', '2028-02-29T00:30:00.500Z'],
  ])('reads %s as an isoDate', (text, expected) => {
    expect(decode(isoDate, encode(string, text)).toISOString()).toBe(expected);
  });

  it.each(['', 'May 6, 2030', '2030-05-06', '2030-05-06T07:08:09', '2030-02-30T00:00:00Z', '2030-05-06T24:00:00Z'])(
    'refuses to read %j as an isoDate',
    (text) => expect(failure(() => decode(isoDate, encode(string, text))).code).toBe('INVALID_VALUE'),
  );

  it('keeps a duration and refuses a wrong one', () => {
    const longest = { secs: 2n ** 64n - 1n, nanos: 999_999_999 };
    expect(roundTrip(duration, longest)).toStrictEqual(longest);
    const wrong = [{ secs: 1, nanos: 0 }, { secs: -1n, nanos: 0 }, { secs: 1n, nanos: 1e9 }, { secs: 1n }, 5, null];
    for (const value of wrong) refuses(duration, value);
  });
});
