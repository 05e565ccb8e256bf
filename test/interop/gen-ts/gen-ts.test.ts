import { codec, dynamic, NsonError, record, string } from 'nson';
import { describe, expect, test } from 'vitest';
import { hex, unhex } from '../../support/bytes.js';
import { FORMATS } from '../gen-rust/exchange.js';
import { type Message, readByRust, writtenByRust } from './crate.js';
import { generated } from './generated.js';

const written = writtenByRust();
const names = [...new Set(written.map(({ name }) => name))];
const messagesOf = (name: string) => written.filter((message) => message.name === name);
const isExact = (name: string) => name.endsWith('/exact');

const legacy = await generated('legacy', [], 'values.ts');
const standard = await generated('standard', [], 'values.ts');
const exact = await generated('standard', ['--exact-time'], 'exact-values.ts');

/** Puts every `Set`, `Map` and record among an object's properties in the opposite order. */
function reverseCollections(holder: object) {
  for (const [key, value] of Object.entries(holder)) {
    const Collection = value.constructor;
    holder[key] =
      Collection === Object
        ? Object.fromEntries(Object.entries(value).reverse())
        : new Collection([...value].reverse());
  }
  return holder;
}

test('Rust reads back what it writes', () => {
  expect(readByRust(written)).toEqual(written.map(({ hex }) => `same ${hex}`));
});

describe.each([
  { title: 'legacy decorators', ...legacy, cases: names.filter((name) => !isExact(name)) },
  { title: 'standard decorators', ...standard, cases: names.filter((name) => !isExact(name)) },
  { title: '--exact-time', ...exact, cases: names },
])('the module of a crate, with $title', ({ types, values, errors, warnings, cases }) => {
  const codecFor = ({ name, format }: Message) => codec(types[name.split('/')[0]], { format: FORMATS[format] });
  const read = (message: Message) => codecFor(message).decode(unhex(message.hex));
  const write = (value: unknown, like: Message) => ({ ...like, hex: hex(codecFor(like).encode(value)) });

  test('compiles', () => expect(errors).toEqual([]));

  test('warns only of a field that Rust does not read', () => {
    expect(warnings).toEqual([expect.stringContaining('OneWay.computed: Rust writes this field and does not read it')]);
  });

  test.each(cases)("%s: Rust's bytes in one format give its bytes in every other", (name) => {
    const messages = messagesOf(name);
    for (const value of messages.map(read)) expect(messages.map((like) => write(value, like))).toEqual(messages);
  });

  test('values built in TypeScript equal those of Rust', () => {
    expect(cases).toEqual(expect.arrayContaining(Object.keys(values)));
    const sent = Object.entries(values).flatMap(([name, value]) => messagesOf(name).map((like) => write(value, like)));
    const verdicts = readByRust(sent).map((answer, index) => `${sent[index].name} ${answer.split(' ')[0]}`);
    expect(verdicts).toEqual(sent.map(({ name }) => `${name} same`));
    for (const message of sent) expect(read(message)).toEqual(values[message.name]);
  });

  test.each(['Sorted', 'SortedKeys', 'SortedGaps'])('%s is written in the order of Ord, from any order', (name) => {
    for (const message of messagesOf(name)) expect(write(reverseCollections(read(message)), message)).toEqual(message);
  });

  test.each(['Blank', 'Given', 'Settings', 'Made', 'Preset', 'Omitted', 'Patch', 'OwnPatch'])(
    '%s gets the defaults of Rust',
    (name) => {
      const keyless = ['nson', 'mbon'].map((format) => ({
        name,
        format,
        hex: hex(codec(record(string), { format: FORMATS[format] }).encode({})),
      }));
      const theirs = readByRust(keyless).map((answer, index) => ({ ...keyless[index], hex: answer.split(' ')[1] }));
      expect(keyless.map((message) => write(read(message), message))).toEqual(theirs);
      expect(keyless.map(read)).toEqual(theirs.map(read));
    },
  );

  test('a field whose key is its Option is refused in a format without keys', () => {
    expect(() => codec(types.Patch, { format: FORMATS.bincode })).toThrow('has no keys');
  });

  test.each([
    ['Renamed', { older: 1, in: 2, 2: 3 }, 'same'],
    ['Renamed', { old: 1, out: 2, 2: 3, extra: 4 }, 'error'],
    ['Plain', 'mid', 'other'],
    ['Plain', 'Newer', 'same'],
    ['Internal', { type: 'newer', far: 1 }, 'other'],
  ])('%s reads %j as Rust does', (name, data, verdict) => {
    const message = { name, format: 'nson', hex: hex(codec(dynamic).encode(data)) };
    const [theirVerdict, again] = readByRust([message])[0].split(' ');
    expect(theirVerdict).toBe(verdict);
    if (verdict === 'error') expect(() => read(message)).toThrow(NsonError);
    else expect(write(read(message), message).hex).toBe(again);
  });
});
