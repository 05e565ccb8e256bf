import { defineType } from '../../layout/define.js';
import type { NsonType } from '../../layout/type.js';
import { array } from '../array.js';
import { u8 } from '../numbers.js';
import { eitherVersion, textOr } from './address.js';
import { parseIpv4, parseIpv6, printIp } from './ip-text.js';
import { type Parser, parser, textType } from './text-type.js';

function oneVersion(version: 4 | 6, parse: Parser<number[]>): NsonType<string> {
  const inner = array(u8, { length: version === 4 ? 4 : 16 });
  const octets = defineType({ kind: 'convert', inner, to: parse, from: printIp });
  // Oct writes the address as one little-endian number.
  const reversed = defineType({
    kind: 'convert',
    inner,
    to: (value) => parse(value).reverse(),
    from: (bytes: number[]) => printIp(bytes.reverse()),
  });
  return textType({
    parse,
    print: printIp,
    order: (octets) => octets,
    bound: version === 4 ? 15 : 39,
    inFormat: textOr(octets, reversed),
    schema: { format: `ipv${version}` },
    rust: { path: `std::net::Ipv${version}Addr` },
  });
}

/** Rust's `Ipv4Addr`, as a string: `"192.0.2.7"`. */
export const ipv4Addr: NsonType<string> = /* @__PURE__ */ oneVersion(
  4,
  /* @__PURE__ */ parser('an IPv4 address such as "192.0.2.7"', parseIpv4),
);

/** Rust's `Ipv6Addr`, as a string: `"2001:db8::1"`. It is written and read in the spelling that Rust displays. */
export const ipv6Addr: NsonType<string> = /* @__PURE__ */ oneVersion(
  6,
  /* @__PURE__ */ parser('an IPv6 address such as "2001:db8::1"', parseIpv6),
);

/** Rust's `IpAddr`, as a string: an `ipv4Addr` or an `ipv6Addr`. */
export const ipAddr: NsonType<string> = /* @__PURE__ */ textType({
  parse: /* @__PURE__ */ parser(
    'an IP address such as "192.0.2.7" or "2001:db8::1"',
    (text) => parseIpv4(text) ?? parseIpv6(text),
  ),
  print: printIp,
  order: (octets) => [octets.length, octets],
  bound: 39,
  inFormat: /* @__PURE__ */ textOr(/* @__PURE__ */ eitherVersion('IpAddr', ipv4Addr, ipv6Addr, /:/)),
  schema: { anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] },
  rust: { path: 'std::net::IpAddr' },
});
