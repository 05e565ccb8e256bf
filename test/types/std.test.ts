import { asNumber, bool, f32, i8, i32, i64, map, NsonField, string, struct, u8, u32, u64, unit, usize } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { oct } from 'nson/oct';
import * as std from 'nson/std';
import { describe, expect, it } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const { bound, exactSystemTime, nonZero, osString, range, result, systemTime, unixTime } = std;

const FULL_IPV6 = '1001:1002:1003:1004:1005:1006:1007:1008';

/** For each type: its longest text, another, and some that it refuses. Rust's parsers judge more in the interop tests. */
const TEXTS = {
  ipv4Addr: ['255.255.255.255', '0.0.0.0', ['01.2.3.4', '1.2.3.256', '1.2.3', '1.2.3.4\n', '::1']],
  ipv6Addr: [FULL_IPV6, '::ffff:1.2.3.4', ['1::2::3', '::1%3', '1.2.3.4', '1:2:3:4::5:6:7:8']],
  ipAddr: [FULL_IPV6, '10.0.0.1', ['localhost', '[::1]']],
  socketAddrV4: ['255.255.255.255:65535', '0.0.0.0:0', ['1.2.3.4', '1.2.3.4:65536', '[::1]:1']],
  socketAddrV6: [`[${FULL_IPV6}]:65535`, '[::]:0', ['::1:80', '[::1%eth0]:80', '1.2.3.4:1']],
  socketAddr: [`[${FULL_IPV6}]:65535`, '10.0.0.1:80', ['example.org:80', '[1.2.3.4]:80']],
  dateTimeText: ['-262143-01-01T23:59:60.123456789+05:30', '2024-01-02t03:04:05.5z', ['2024-01-02T03:04:05']],
  naiveDate: ['+262142-12-31', '-0004-02-29', ['2023-02-29', '+262143-01-01', '12024-01-02', '2024-1-2']],
  naiveTime: ['23:59:60.999999999', '03:04:05.5', ['24:00:00', '03:04:05.0123456789', '03:04:05Z']],
  naiveDateTime: ['+262142-12-31T23:59:59.999999999', '0000-01-01T00:00:00', ['2024-01-02 03:04:05']],
  decimal: ['-7.9228162514264337593543950335', '12.340', ['79228162514264337593543950336', '1e3', '.5', 'NaN']],
};

class Tree {
  @NsonField(result(() => Tree, string)) next;
}

describe.each(formats)('nson/std in $name', ({ name, encode, decode, roundTrip, codecOf }) => {
  const refuses = (type, at) => {
    const error = failure(() => encode(struct({ at: type }), { at }));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', path: expect.stringMatching(/^at\b/) });
    return error.message;
  };
  const unreadable = (type, as, value) => {
    const error = failure(() => decode(type, encode(as, value)));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', offset: expect.any(Number) });
    return error.message;
  };

  describe.each(Object.entries(TEXTS))('%s', (typeName, [longest, other, refused]) => {
    const { [typeName]: type } = std;

    it('keeps its text, also as a key, within maxSize', () => {
      const keys = new Map([longest, other].map((text) => [text, text]));
      expect(roundTrip(map(type, type), keys)).toEqual(keys);
      expect(codecOf(type).maxSize).toBeGreaterThanOrEqual(encode(type, longest).length);
      expect(codecOf(type).maxSize).toBeLessThan(128);
    });

    it('refuses other values', () => {
      for (const value of [...refused, '', 7, null, undefined, [longest], '1'.repeat(100_000)]) refuses(type, value);
      if (/Addr/.test(typeName) && /bincode|postcard|Oct/.test(name)) return;
      for (const text of refused) unreadable(type, string, text);
    });
  });

  it('spells an address as Rust displays it', () => {
    expect(roundTrip(std.ipAddr, '2001:0DB8:0:0:1:0:0:1')).toBe('2001:db8::1:0:0:1');
    expect(roundTrip(std.socketAddr, '[::ffff:102:304%0]:0080')).toBe('[::ffff:1.2.3.4]:80');
  });

  it('keeps a scope id or refuses it', () => {
    const scoped = `[${FULL_IPV6}%4294967295]:65535`;
    if (/bincode|postcard/.test(name)) return expect(refuses(std.socketAddr, scoped)).toMatch(/would lose it/);
    expect(roundTrip(std.socketAddr, scoped)).toBe(scoped);
    expect(codecOf(std.socketAddr).maxSize).toBeGreaterThanOrEqual(encode(std.socketAddr, scoped).length);
  });

  it('rounds a unixTime down, also before 1970', () => {
    expect(decode(i32, encode(unixTime(i32, 's'), new Date(-1)))).toBe(-1);
    expect(decode(unixTime(i64, 'us'), encode(i64, -1n))).toEqual(new Date(-1));
    expect(decode(unixTime(i64, 'ns'), encode(i64, 1_999_999n))).toEqual(new Date(1));
    expect(decode(i64, encode(unixTime(asNumber(i64), 'us'), new Date(-1)))).toBe(-1000n);
    expect(roundTrip(unixTime(usize, 's'), new Date(1999))).toEqual(new Date(1000));
    const inMilliseconds = unixTime(() => u64, 'ms');
    expect(roundTrip(inMilliseconds, new Date(1234))).toEqual(new Date(1234));
  });

  it('refuses a unixTime beyond its integer or chrono', () => {
    expect(refuses(unixTime(u32, 's'), new Date(-1))).toMatch(/use a signed type/);
    expect(refuses(unixTime(i64, 'ns'), new Date('2263-01-01'))).toMatch(/use a wider type/);
    for (const value of [new Date(8.64e15), new Date(Number.NaN), 5]) refuses(unixTime(i64, 'ms'), value);
    expect(unreadable(unixTime(i64, 's'), i64, 2n ** 62n)).toMatch(/check the unit/);
  });

  it('refuses a zero for nonZero, both ways', () => {
    for (const [type, zero, one] of [
      [i8, -0, -1],
      [u64, 0n, 1n],
      [usize, 0, 1],
      [() => asNumber(u64), 0, 1],
    ]) {
      expect(encode(nonZero(type), one)).toEqual(encode(type, one));
      expect(roundTrip(nonZero(type), one)).toBe(one);
      refuses(nonZero(type), zero);
      unreadable(nonZero(type), type, zero);
    }
  });

  if (name === 'TBON') {
    it.each([systemTime, exactSystemTime, osString, result(u8, u8), range(u8), bound(u8)])(
      'refuses what the crate cannot read, with a remedy (%#)',
      (type) => {
        const message = expect.stringMatching(/^at: TBON cannot carry \w+, .*; (use|declare) /);
        const error = failure(() => codecOf(struct({ at: type })).encode({}));
        expect({ code: error.code, message: error.message.replace('struct.', '') }).toEqual({
          code: 'INVALID_SCHEMA',
          message,
        });
      },
    );
    return;
  }

  it('carries result, range and bound, of classes too', () => {
    const leaf = Object.assign(new Tree(), { next: { tag: 'Err', value: 'end' } });
    const tree = Object.assign(new Tree(), { next: { tag: 'Ok', value: leaf } });
    expect(roundTrip(range(Tree), { start: tree, end: leaf })).toStrictEqual({ start: tree, end: leaf });
    expect(roundTrip(result(unit, u8), { tag: 'Ok', value: null })).toEqual({ tag: 'Ok', value: null });
    for (const end of [{ tag: 'Unbounded' }, { tag: 'Included', value: 1 }, { tag: 'Excluded', value: 2 }]) {
      expect(roundTrip(bound(u8), end)).toStrictEqual(end);
    }
    refuses(result(u8, u8), { tag: 'Maybe', value: 1 });
    refuses(range(u8), { start: 1 });
    expect(codecOf(result(range(u8), bound(u8))).maxSize).toBeLessThan(100);
  });

  it('carries a SystemTime', () => {
    const isWhole = name === 'Oct';
    const exact = { secs: 2n ** 63n - 1n, nanos: isWhole ? 0 : 999_999_999 };
    expect(roundTrip(exactSystemTime, exact)).toEqual(exact);
    expect(codecOf(systemTime).maxSize).toBeGreaterThanOrEqual(encode(exactSystemTime, exact).length);
    expect(roundTrip(systemTime, new Date(1999))).toEqual(new Date(isWhole ? 1000 : 1999));
    expect(unreadable(systemTime, exactSystemTime, exact)).toMatch(/use exactSystemTime/);
    for (const value of [
      { secs: 2n ** 63n, nanos: 0 },
      { secs: 1n, nanos: 1e9 },
      { secs: 1, nanos: 0 },
      new Date(),
      null,
    ]) {
      refuses(exactSystemTime, value);
    }
    if (isWhole) return expect(refuses(exactSystemTime, { secs: 1n, nanos: 1 })).toMatch(/whole seconds/);
    expect(decode(systemTime, encode(exactSystemTime, { secs: 1n, nanos: 1_999_999 }))).toEqual(new Date(1001));
    expect(refuses(systemTime, new Date(-1))).toMatch(/from 1970 on/);
  });

  it('carries an OsString without loss', () => {
    for (const text of ['', '\ufeff%41 é😀', 'é'.repeat(20_000)]) expect(roundTrip(osString, text)).toBe(text);
    expect(roundTrip(osString, Uint8Array.of(0xc3, 0xa9))).toBe('é');
    for (const value of ['\ud800', 7, null, {}]) refuses(osString, value);
    for (const odd of [Uint8Array.of(0x61, 0xff), Uint8Array.of(0xed, 0xa0, 0x80), { windows: 'C:\\\ud800' }]) {
      if (name === 'Oct') refuses(osString, odd);
      else expect(roundTrip(osString, odd)).toEqual(odd);
    }
  });
});

describe('nson/std', () => {
  const { encode, decode } = formats.find(({ options }) => options.format === oct);

  it("refuses Oct's flowinfo, which text cannot hold", () => {
    const bytes = encode(std.socketAddrV6, '[::1]:80');
    bytes[18] = 1;
    expect(failure(() => decode(std.socketAddrV6, bytes)).message).toMatch(/flowinfo/);
  });

  it.each([
    result(null, u8),
    nonZero(f32),
    nonZero(bool),
    nonZero(unixTime(i64, 's')),
    unixTime(f32, 's'),
    unixTime(i64, 'toString'),
  ])('refuses a wrong argument (%#)', (type) => expect(failure(() => encode(type, 1)).code).toBe('INVALID_SCHEMA'));

  it.each([
    [std.ipAddr, '::1', '::1'],
    [map(std.socketAddr, std.decimal), new Map([['[::1%2]:3', '1.50']]), { '[::1%2]:3': '1.50' }],
    [map(nonZero(u8), std.naiveDate), new Map([[1, '2024-02-29']]), { 1: '2024-02-29' }],
    [systemTime, new Date(1500), { secs_since_epoch: 1, nanos_since_epoch: 5e8 }],
    [exactSystemTime, { secs: 1n, nanos: 2 }, { secs_since_epoch: 1, nanos_since_epoch: 2 }],
    [unixTime(i64, 'us'), new Date(-2), -2000],
    [unixTime(i64, 'ns'), new Date(2), '2000000'],
    [map(unixTime(i64, 's'), u8), new Map([[new Date(-2000), 1]]), { '-2': 1 }],
    [result(u8, string), { tag: 'Err', value: 'no' }, { Err: 'no' }],
    [
      range(bound(u8)),
      { start: { tag: 'Unbounded' }, end: { tag: 'Included', value: 3 } },
      { start: 'Unbounded', end: { Included: 3 } },
    ],
    [osString, 'cc', { Unix: [99, 99] }],
    [osString, { windows: 'cc' }, { Windows: [99, 99] }],
  ])('has a form in JSON (%#)', (type, value, data) => {
    expect(toJson(value, { type })).toEqual(data);
    expect(fromJson(type, data)).toEqual(value);
  });

  it('refuses a time that a JSON number would round', () => {
    expect(failure(() => toJson({ secs: 2n ** 53n + 1n, nanos: 0 }, { type: exactSystemTime })).code).toBe(
      'INVALID_VALUE',
    );
    expect(failure(() => fromJson(unixTime(i64, 'us'), 2 ** 54)).code).toBe('INVALID_VALUE');
  });
});
