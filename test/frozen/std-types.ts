import { array, i64, u8, u16, u32 } from 'nson';
import * as std from 'nson/std';
import { type FrozenCases, of } from './case.js';

export const stdTypes: FrozenCases = {
  ipv4Addr: of(std.ipv4Addr, '192.0.2.7'),
  ipv6Addr: of(std.ipv6Addr, '2001:db8::1'),
  ipAddr: of(array(std.ipAddr), ['192.0.2.7', '2001:db8::1']),
  socketAddrV4: of(std.socketAddrV4, '192.0.2.7:8080'),
  socketAddrV6: of(std.socketAddrV6, '[2001:db8::1]:8080'),
  socketAddr: of(array(std.socketAddr), ['192.0.2.7:8080', '[2001:db8::1]:8080']),
  dateTimeText: of(std.dateTimeText, '2024-02-29T18:35:09.123456789+05:30'),
  naiveDate: of(std.naiveDate, '2024-02-29'),
  naiveTime: of(std.naiveTime, '23:59:60.500'),
  naiveDateTime: of(std.naiveDateTime, '-0004-02-29T13:05:09'),
  decimal: of(std.decimal, '-12.340'),
  unixTime: of(std.unixTime(i64, 'ms'), new Date(-1500)),
  nonZero: of(std.nonZero(u32), 70_000),
  systemTime: of(std.systemTime, new Date(1_700_000_000_000)),
  exactSystemTime: of(std.exactSystemTime, { secs: 1_700_000_000n, nanos: 0 }),
  'exactSystemTime: nanoseconds': of(std.exactSystemTime, { secs: 1_700_000_000n, nanos: 7 }, { only: /^nson/ }),
  result: of(array(std.result(u8, u16), { length: 2 }), [
    { tag: 'Ok', value: 1 },
    { tag: 'Err', value: 300 },
  ]),
  range: of(std.range(u16), { start: 1, end: 300 }),
  bound: of(array(std.bound(u8), { length: 3 }), [
    { tag: 'Unbounded' },
    { tag: 'Included', value: 3 },
    { tag: 'Excluded', value: 4 },
  ]),
  osString: of(std.osString, 'aé'),
};
