import { invalid } from '../../errors/fault.js';
import { defineType } from '../../layout/define.js';
import type { Rank } from '../../layout/forms.js';
import type { AnyType, NsonType } from '../../layout/type.js';
import { u16, u32 } from '../numbers.js';
import { tuple } from '../tuple.js';
import { eitherVersion, textOr } from './address.js';
import { ipv4Addr, ipv6Addr } from './ip-addr.js';
import { parseIpv4, parseIpv6, printIp } from './ip-text.js';
import { type Parser, parser, textType } from './text-type.js';

interface Socket {
  readonly octets: number[];
  readonly port: number;
  /** 0 stands for none. */
  readonly scope: number;
}

const V4 = /^([\d.]+):(\d+)$/;
const V6 = /^\[([\dA-Fa-f:.]+)(?:%(\d+))?\]:(\d+)$/;

function socketOf(octets: number[] | undefined, port: number, scope: number): Socket | undefined {
  return octets && port < 2 ** 16 && scope < 2 ** 32 ? { octets, port, scope } : undefined;
}

function parseV4(text: string): Socket | undefined {
  const [, ip = '', port] = V4.exec(text) ?? [];
  return socketOf(parseIpv4(ip), +port, 0);
}

function parseV6(text: string): Socket | undefined {
  const [, ip = '', scope = 0, port] = V6.exec(text) ?? [];
  return socketOf(parseIpv6(ip), +port, +scope);
}

function join(ip: string, port: number, scope = 0): string {
  return ip.includes(':') ? `[${ip}${scope ? `%${scope}` : ''}]:${port}` : `${ip}:${port}`;
}

const print = ({ octets, port, scope }: Socket): string => join(printIp(octets), port, scope);
const order = ({ octets, port, scope }: Socket): Rank => [octets.length, octets, port, scope];

/** serde's compact form, which has no room for a scope id. */
function asPair(ip: AnyType, parse: Parser<Socket>): AnyType {
  return defineType({
    kind: 'convert',
    inner: tuple(ip, u16),
    to(value: unknown): unknown[] {
      const { octets, port, scope } = parse(value);
      if (scope === 0) return [printIp(octets), port];
      throw invalid(
        'an address without a scope id',
        value,
        'this format would lose it, so send it in a field of its own',
      );
    },
    from: ([ip, port]: [string, number]) => join(ip, port),
  });
}

/** Oct's form of version 6, with the flow information and the scope id. */
function asAllParts(parse: Parser<Socket>): AnyType {
  return defineType({
    kind: 'convert',
    inner: tuple(ipv6Addr, u16, u32, u32),
    to(value: unknown): unknown[] {
      const { octets, port, scope } = parse(value);
      return [printIp(octets), port, 0, scope];
    },
    from([ip, port, flow, scope]: [string, number, number, number]): string {
      if (flow === 0) return join(ip, port, scope);
      throw invalid('a flowinfo of 0', flow, 'text has no place for it, so declare tuple(ipv6Addr, u16, u32, u32)');
    },
  });
}

const checkedV4 = /* @__PURE__ */ parser('an IPv4 address and a port, such as "192.0.2.7:80"', parseV4);
const checkedV6 = /* @__PURE__ */ parser('an IPv6 address and a port, such as "[2001:db8::1]:80"', parseV6);

/** Rust's `SocketAddrV4`, as a string: `"192.0.2.7:80"`. */
export const socketAddrV4: NsonType<string> = /* @__PURE__ */ textType({
  parse: checkedV4,
  print,
  order,
  bound: 21,
  inFormat: /* @__PURE__ */ textOr(/* @__PURE__ */ asPair(ipv4Addr, checkedV4)),
  schema: { format: 'socket-address', example: '192.0.2.7:80' },
  rust: { path: 'std::net::SocketAddrV4' },
});

/** Rust's `SocketAddrV6`, as a string: `"[2001:db8::1]:80"`. A scope id is refused where the format would drop it. */
export const socketAddrV6: NsonType<string> = /* @__PURE__ */ textType({
  parse: checkedV6,
  print,
  order,
  bound: 58,
  inFormat: /* @__PURE__ */ textOr(/* @__PURE__ */ asPair(ipv6Addr, checkedV6), /* @__PURE__ */ asAllParts(checkedV6)),
  schema: { format: 'socket-address', example: '[2001:db8::1]:80' },
  rust: { path: 'std::net::SocketAddrV6' },
});

/** Rust's `SocketAddr`, as a string: a `socketAddrV4` or a `socketAddrV6`. */
export const socketAddr: NsonType<string> = /* @__PURE__ */ textType({
  parse: /* @__PURE__ */ parser(
    'an IP address and a port, such as "192.0.2.7:80" or "[2001:db8::1]:80"',
    (text) => parseV4(text) ?? parseV6(text),
  ),
  print,
  order,
  bound: 58,
  inFormat: /* @__PURE__ */ textOr(/* @__PURE__ */ eitherVersion('SocketAddr', socketAddrV4, socketAddrV6, /^\[/)),
  schema: { format: 'socket-address', example: '192.0.2.7:80' },
  rust: { path: 'std::net::SocketAddr' },
});
