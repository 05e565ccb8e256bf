// IP addresses between text and octets, by the rules of Rust's `FromStr` and `Display`.

const IPV4 = /^(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})\.(0|[1-9]\d{0,2})$/;
const GROUP = /^[\da-f]{1,4}$/i;
/** Six groups and an IPv4 address. */
const LONGEST_IPV6 = 45;

/** The 4 octets, or `undefined`. A leading zero is refused, since some read it as octal. */
export function parseIpv4(text: string): number[] | undefined {
  const match = IPV4.exec(text);
  const octets = match ? [+match[1], +match[2], +match[3], +match[4]] : undefined;
  return octets?.every((octet) => octet < 256) ? octets : undefined;
}

/** The octets of the groups on one side of `::`. Only the address's end may be an IPv4 address. */
function parseGroups(text: string, isEnd: boolean): number[] | undefined {
  const groups = text ? text.split(':') : [];
  const ipv4 = isEnd ? parseIpv4(groups.at(-1) ?? '') : undefined;
  if (ipv4) groups.pop();
  const octets: number[] = [];
  for (const group of groups) {
    if (!GROUP.test(group)) return undefined;
    const bits = Number.parseInt(group, 16);
    octets.push(bits >> 8, bits & 0xff);
  }
  return ipv4 ? octets.concat(ipv4) : octets;
}

/** The 16 octets, or `undefined`. */
export function parseIpv6(text: string): number[] | undefined {
  if (text.length > LONGEST_IPV6) return undefined;
  const gap = text.indexOf('::');
  const head = gap < 0 ? [] : parseGroups(text.slice(0, gap), false);
  const tail = parseGroups(gap < 0 ? text : text.slice(gap + 2), true);
  if (!head || !tail) return undefined;
  const zeros = 16 - head.length - tail.length;
  return (gap < 0 ? zeros === 0 : zeros > 0) ? head.concat(Array(zeros).fill(0), tail) : undefined;
}

/** The text of 4 or 16 octets. For IPv6 it is that of RFC 5952. */
export function printIp(octets: readonly number[]): string {
  if (octets.length === 4) return octets.join('.');
  const groups: string[] = [];
  // The first of the longest runs of zeros.
  let [gap, gapLength, zeros] = [0, 0, 0];
  for (let index = 0; index < 8; index++) {
    const bits = (octets[2 * index] << 8) | octets[2 * index + 1];
    groups.push(bits.toString(16));
    zeros = bits === 0 ? zeros + 1 : 0;
    if (zeros > gapLength) [gap, gapLength] = [index + 1 - zeros, zeros];
  }
  if (gap === 0 && gapLength === 5 && groups[5] === 'ffff') return `::ffff:${printIp(octets.slice(12))}`;
  if (gapLength < 2) return groups.join(':');
  return `${groups.slice(0, gap).join(':')}::${groups.slice(gap + gapLength).join(':')}`;
}
