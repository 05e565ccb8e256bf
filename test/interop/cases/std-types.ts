import { array, i16, i64, map, string, struct, tuple, u8, u32, usize } from 'nson';
import * as std from 'nson/std';
import { twin } from '../twin.js';

const { nonZero, range, unixTime } = std;

const Counts = struct({
  s: unixTime(i64, 's'),
  ms: unixTime(i64, 'ms'),
  us: unixTime(i64, 'us'),
  ns: unixTime(i64, 'ns'),
});
const counts = (time: number, s = time) => ({
  s: new Date(s),
  ms: new Date(time),
  us: new Date(time),
  ns: new Date(time),
});

export const stdTypes = {
  ipAddr: twin(array(std.ipAddr), ['192.0.2.7', '::', '2001:db8::1:0:0:1', '::ffff:192.0.2.7']),
  socketAddr: twin(array(std.socketAddr), ['192.0.2.7:80', '[2001:db8::1]:65535']),
  'addresses as keys': twin(map(std.ipv4Addr, std.ipv6Addr), new Map([['127.0.0.1', '::1']])),
  systemTime: twin(std.systemTime, new Date(1_700_000_000_123)),
  exactSystemTime: twin(std.exactSystemTime, { secs: 2n ** 63n - 1n, nanos: 999_999_999 }),
  unixTime: twin(array(Counts), [counts(1_700_000_000_123), counts(-1)], {
    value: [counts(1_700_000_000_123, 1_700_000_000_000), counts(-1, -1000)],
  }),
  "chrono's text": twin(tuple(std.dateTimeText, std.naiveDate, std.naiveTime, std.naiveDateTime), [
    '2024-02-29T18:35:09.123456789+05:30',
    '-262143-01-01',
    '23:59:60.500',
    '+262142-12-31T23:59:59.999999999',
  ]),
  decimal: twin(array(std.decimal), ['-79228162514264337593543950335', '12.340', `0.${'0'.repeat(27)}1`]),
  result: twin(array(std.result(u8, string)), [
    { tag: 'Ok', value: 1 },
    { tag: 'Err', value: 'no' },
  ]),
  'range and RangeInclusive': twin(tuple(range(u32), range(i16)), [
    { start: 1, end: 5 },
    { start: -3, end: 3 },
  ]),
  bound: twin(array(std.bound(u8)), [
    { tag: 'Unbounded' },
    { tag: 'Included', value: 3 },
    { tag: 'Excluded', value: 4 },
  ]),
  nonZero: twin(tuple(nonZero(u32), nonZero(i64), nonZero(usize)), [2 ** 32 - 1, -(2n ** 63n), 1]),
  osString: twin(array(std.osString), ['', 'é', Uint8Array.of(0x61, 0xff)]),
};
