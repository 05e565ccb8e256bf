import * as n from 'nson';
import * as std from 'nson/std';
import { expect, test } from 'vitest';
import { generateRust } from '../../../src/rust/generate.js';
import { stdTypes } from '../../frozen/std-types.js';
import { type Case, exchangeWithRust, FORMATS, type FormatName } from './exchange.js';

const samples = Object.entries(stdTypes).filter(([, { only }]) => !only);

/** Has every type, with its sample as the default, and an option, which changes the errors of Oct's derives. */
class Everything {}
for (const [name, { type, value }] of samples)
  n.NsonField(type, { default: () => value })(Everything.prototype, name as never);
n.NsonField(n.option(n.u8))(Everything.prototype, 'spare' as never);
const everything = Object.assign(
  new Everything(),
  Object.fromEntries(samples.map(([name, { value }]) => [name, value])),
  { spare: null },
);

class Chain {
  @n.NsonField(std.result(() => Chain, n.string)) next: unknown = { tag: 'Err', value: 'end' };
}

const at = new Date(2000);
const UNSORTED: Record<string, Case> = {
  addresses: { type: std.socketAddr, values: ['[::1]:1', '10.0.0.1:80', '10.0.0.1:9', '9.0.0.1:90'] },
  times: { type: std.systemTime, values: [new Date(10_000), at] },
  counts: { type: std.unixTime(n.i64, 's'), values: [at, new Date(-1000)] },
  names: { type: std.osString, values: ['😀', '～', 'b', 'ab'] },
  results: {
    type: std.result(std.nonZero(n.i8), n.u8),
    values: [
      { tag: 'Err', value: 0 },
      { tag: 'Ok', value: 1 },
      { tag: 'Ok', value: -1 },
    ],
  },
};
const cases: Record<string, Case> = {
  ...Object.fromEntries(
    samples.map(([, { type, value }], index) => [`T${index}`, { type: n.struct({ type }), values: [{ type: value }] }]),
  ),
  Everything: { type: Everything, values: [everything] },
  Chain: { type: Chain, values: [Object.assign(new Chain(), { next: { tag: 'Ok', value: new Chain() } })] },
  Keys: { type: n.map(std.ipAddr, n.set(std.decimal)), values: [new Map([['::1', new Set(['1.50'])]])] },
  Numbers: {
    type: n.tuple(
      std.nonZero(n.usize),
      std.nonZero(n.asNumber(n.i64)),
      std.unixTime(n.u32, 's'),
      n.option(std.unixTime(n.i64, 'ns')),
    ),
    values: [[1, -1, at, at]],
  },
  Sorted: {
    type: n.tuple(...Object.values(UNSORTED).map(({ type }) => n.set(type, { sorted: true }))),
    values: [Object.values(UNSORTED).map(({ values }) => new Set(values))],
  },
  Ranges: { type: std.range(n.struct({ at: n.f32 })), values: [{ start: { at: 1 }, end: { at: 2 } }] },
};

const modules = (Object.keys(FORMATS) as FormatName[]).map((format) => ({ format, cases }));

test.each(exchangeWithRust('std-types', modules))('Rust writes our bytes again: $format $name', ({ ours, theirs }) => {
  expect(theirs).toBe(ours);
});

test("Rust's defaults are ours", () => {
  const missing = { type: Everything, values: [everything], messages: [n.serialize(n.m({}))] };
  const [{ ours, theirs }] = exchangeWithRust('std-defaults', [{ format: 'nson', cases: { Everything: missing } }]);
  expect(theirs).toBe(ours);
});

test('an address leaves a struct sized in Oct', () => {
  expect(generateRust({ Peer: n.struct({ at: std.socketAddr }) }, FORMATS.oct)).toContain('SizedEncode');
});

test.each([
  'pub ip_addr: Vec<std::net::IpAddr>,',
  'pub system_time: std::time::SystemTime,',
  'pub result: [Result<u8, u16>; 2],',
  'pub range: std::ops::Range<u16>,',
  'pub bound: [std::ops::Bound<u8>; 3],',
  'pub non_zero: std::num::NonZeroU32,',
  'pub os_string: std::ffi::OsString,',
  'pub decimal: rust_decimal::Decimal,',
  '#[serde(with = "chrono::serde::ts_milliseconds")]',
  'pub next: Result<Box<Chain>, String>,',
])('the real type is named: %s', (line) => {
  expect(generateRust({ Everything, Chain }, FORMATS.bincode)).toContain(line);
});
