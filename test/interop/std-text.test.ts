// Holds the checked strings of nson/std to Rust's parsers, on seeded text that is right or nearly right.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { array, deserialize, NsonError, serialize, set, string } from 'nson';
import * as std from 'nson/std';
import { describe, expect, test } from 'vitest';

const TEXTS_PER_TYPE = 20_000;

const oneOf = (...choices: string[]) => fc.constantFrom(...choices);
const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? oneOf(part) : part))).map((texts) => texts.join(''));
const mostly = (usual: fc.Arbitrary<string>, ...odd: string[]) =>
  fc.oneof({ arbitrary: usual, weight: 5 }, { arbitrary: oneOf(...odd), weight: 1 });
const upTo = (max: number, width = 0) => fc.nat(max).map((number) => String(number).padStart(width, '0'));
const digits = (maxLength: number) => fc.string({ unit: oneOf(...'00123456789'), maxLength, size: 'max' });

const octet = mostly(upTo(255), '0', '255', '256', '00', '01', '1000');
const ipv4 = joined(octet, '.', octet, '.', octet, '.', octet);
const group = fc.oneof(
  oneOf('0'),
  mostly(
    fc.nat(0xffff).map((bits) => bits.toString(16)),
    'ffff',
    'FFFF',
    '0000',
    '0aB',
    '00000',
  ),
);
const groups = (minLength: number, maxLength: number) =>
  fc.array(group, { minLength, maxLength }).map((all) => all.join(':'));
const ipv6 = fc.oneof(
  groups(7, 9),
  joined(groups(0, 7), '::', groups(0, 7)),
  joined(fc.oneof(groups(5, 7), joined(groups(0, 3), '::', groups(0, 3)), oneOf(':', '::ffff')), ':', ipv4),
  joined(ipv4, '::', groups(0, 2)),
);
const port = mostly(upTo(65_535), '65535', '65536', '0000000000080', '+80', '');
const socketV4 = joined(ipv4, ':', port);
const socketV6 = joined(
  '[',
  ipv6,
  mostly(oneOf('', '%3'), '%0', '%007', '%4294967295', '%4294967296', '%', '%lo'),
  ']:',
  port,
);

const year = fc.oneof(upTo(9999, 4), joined(oneOf('+', '-'), mostly(upTo(270_000, 4), '262142', '262143', '262144')));
const date = mostly(
  joined(year, '-', upTo(13, 2), '-', upTo(32, 2)),
  '-262143-01-01',
  '+262142-12-31',
  '1900-02-29',
  '2000-02-29',
);
const fraction = fc.oneof(oneOf(''), joined('.', digits(11)));
const time = joined(upTo(24, 2), ':', upTo(60, 2), ':', mostly(upTo(61, 2), '59', '60'), fraction);
const offset = mostly(joined(oneOf('+', '-'), upTo(24, 2), ':', upTo(60, 2)), 'Z', 'z', '-00:00', '+0530', '');
const separator = mostly(oneOf('T'), 't', ' ');

const nearLimit = fc
  .tuple(fc.bigInt(-9n, 9n), fc.nat(29))
  .map(([step, point]) => String(2n ** 96n + step).replace(new RegExp(`(?<=^.{${point}})(?=.)`), '.'));
const number = joined(
  oneOf('', '-'),
  fc.oneof(digits(30), joined(fc.oneof(oneOf('0'), digits(20)), '.', digits(30)), nearLimit),
);

const addresses = {
  ipv4Addr: ipv4,
  ipv6Addr: ipv6,
  ipAddr: fc.oneof(ipv4, ipv6),
  socketAddrV4: socketV4,
  socketAddrV6: socketV6,
  socketAddr: fc.oneof(socketV4, socketV6),
};
const keptTexts = {
  dateTimeText: joined(date, separator, time, offset),
  naiveDate: date,
  naiveTime: time,
  naiveDateTime: joined(date, separator, time),
  decimal: number,
};

/** One text in three has a character added, dropped or changed. */
function samplesOf(texts: fc.Arbitrary<string>): string[] {
  const slipped = fc
    .tuple(texts, fc.nat(), fc.nat(1), oneOf('', ...' \n:.-+%[]_0e٣'))
    .map(
      ([text, seed, cut, added]) =>
        text.slice(0, seed % (text.length + 1)) + added + text.slice((seed % (text.length + 1)) + cut),
    );
  return fc.sample(fc.oneof(texts, texts, slipped), {
    seed: Number(process.env.NSON_SEED ?? 1),
    numRuns: TEXTS_PER_TYPE,
  });
}

const samples = Object.fromEntries(
  Object.entries({ ...addresses, ...keptTexts }).map(([name, texts]) => [name, samplesOf(texts)]),
);
const rust: Record<string, { written: (string | null)[]; sorted: string[] }> = JSON.parse(
  execFileSync('cargo', ['run', '--quiet', '--bin', 'std_text'], {
    cwd: import.meta.dirname,
    input: JSON.stringify(samples),
    encoding: 'utf8',
    maxBuffer: 2 ** 27,
  }),
);

/** What we write for a text, or null. */
function written(name: string, text: string): string | null {
  try {
    return deserialize(string, serialize(text, { type: Reflect.get(std, name) }));
  } catch (error) {
    if (error instanceof NsonError && error.code === 'INVALID_VALUE') return null;
    throw error;
  }
}

/** Takes out the choices of spelling that say nothing. A decimal's trailing zeros do say something. */
function meaningOf(name: string, text: string | null): string | undefined {
  if (name === 'decimal') return text?.replace(/^-(?=[0.]+$)/, '');
  return text
    ?.toUpperCase()
    .replace(' ', 'T')
    .replace(/^[+-]?\d+(?=-)/, (year) => String(Number(year)))
    .replace(/\.\d+/, (fraction) => fraction.replace(/\.?0*$/, ''))
    .replace(/[+-]00:00$/, 'Z');
}

describe.each(Object.entries(samples))('%s', (name, texts) => {
  const rows = texts.map((text, index) => ({ text, ours: written(name, text), theirs: rust[name].written[index] }));
  const taken = rows.filter(({ ours }) => ours !== null);

  test('meets many texts of both kinds', () => {
    expect(Math.min(taken.length, rows.length - taken.length)).toBeGreaterThan(TEXTS_PER_TYPE / 10);
  });

  if (name in addresses) {
    test('takes what Rust takes, and spells it alike', () => {
      expect(rows.filter(({ ours, theirs }) => ours !== theirs).slice(0, 10)).toEqual([]);
    });
  } else {
    test('keeps a text, and writes none that Rust refuses or alters', () => {
      const wrong = taken.filter(
        ({ text, ours, theirs }) => ours !== text || meaningOf(name, theirs) !== meaningOf(name, text),
      );
      expect(wrong.slice(0, 10)).toEqual([]);
    });
  }

  test('is sorted as Rust sorts it', () => {
    const sorted = set(Reflect.get(std, name), { sorted: true });
    const { sorted: expected } = rust[name];
    expect(deserialize(array(string), serialize(new Set([...expected].reverse()), { type: sorted }))).toEqual(expected);
  });

  test('reads all that Rust writes', () => {
    const read = (text: string) => deserialize(Reflect.get(std, name), serialize(text, { type: string }));
    const texts = rust[name].written.filter((text) => text !== null);
    expect(texts.filter((text) => read(text) !== text)).toEqual([]);
  });
});
