import * as n from 'nson';
import { decodeStream } from 'nson/stream';
import { tbon } from 'nson/tbon';
import { describe, expect, it } from 'vitest';
import { Reader } from '../../src/wire/reader.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { keyedWays } from '../support/keyed-ways.js';

function recursive(make) {
  const type = make(() => type);
  return type;
}

function flattening(make) {
  class Holder {}
  n.NsonField(
    make(() => Holder),
    { flatten: true },
  )(Holder.prototype, 'body');
  return Holder;
}

function nest(depth: number, wrap, innermost: unknown = null) {
  let value = innermost;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}

const same = { to: (value) => value, from: (value) => value };
const link = (self) => n.struct({ to: n.option(self) });
const linkEnum = (tagging) => (self) => n.variant({ Next: link(self) }, tagging);
const next = (to) => ({ tag: 'Next', value: { to } });
const inBody = (to) => ({ body: next(to) });
const wide = Object.fromEntries([...Array(100).keys()].map((at) => [`f${at}`, n.option(n.string)]));

/** Each kind of nesting, with the levels that it must allow. */
const kinds = [
  ['a wide struct', 1024, recursive((self) => n.struct({ ...wide, to: n.option(self) })), (to) => ({ to })],
  ['a converter', 1024, recursive((self) => n.convert(link(self), same)), (to) => ({ to })],
  ['six converters', 600, recursive((self) => nest(6, (type) => n.convert(type, same), link(self))), (to) => ({ to })],
  ['a map', 1024, recursive((self) => n.map(n.string, n.option(self))), (to) => new Map([['to', to]])],
  ['a set', 500, recursive((self) => n.set(link(self))), (to) => new Set([{ to }])],
  ['dynamic', 1024, n.dynamic, (to) => ({ to })],
  ['an internal tag', 1024, recursive(linkEnum({ tag: 't' })), next],
  ['an adjacent tag', 512, recursive(linkEnum({ tag: 't', content: 'c' })), next],
  ['an untagged enum', 750, recursive(linkEnum({ untagged: true })), next],
  ['a flattened struct', 700, flattening(link), (to) => ({ body: { to } })],
  ['a flattened record', 700, flattening((self) => n.record(n.option(self))), (to) => ({ body: { to } })],
  ['a flattened enum', 500, flattening(linkEnum({ tag: 't' })), inBody],
  ['a flattened untagged enum', 450, flattening(linkEnum({ untagged: true })), inBody],
];

describe.each(keyedWays)('deep values in $name', ({ name, encode, decode, options }) => {
  it.each(kinds)('can be read as deep as they can be written: %s', async (_, least, type, wrap) => {
    const { code, cause, path } = failure(() => encode(type, nest(1025, wrap)));
    // A real overflow of the stack would be the cause.
    expect([code, cause]).toEqual(['LIMIT_EXCEEDED', undefined]);
    const deepest = Math.max(least, path.match(/\bto\b/g).length - 1);
    const message = encode(type, nest(deepest, wrap));
    const again = (value) =>
      options ? Buffer.from(encode(type, value)).toString('hex') : JSON.stringify(encode(type, value));
    const expected = again(nest(deepest, wrap));
    expect(again(decode(type, message))).toBe(expected);
    if (name === 'JSON') return;
    const values = [];
    for await (const value of decodeStream(type, [message.subarray(0, 99), message.subarray(99)], options))
      values.push(value);
    expect(values.map(again)).toEqual([expected]);
    expect(n.view(type, message, options)).toBeTypeOf('object');
  });
});

it('a view reads 1024 enums that hold each other directly', () => {
  const type = recursive((self) => n.variant({ Next: self, End: null }, { tag: 't', content: 'c' }));
  const value = nest(1023, (value) => ({ tag: 'Next', value }), { tag: 'End' });
  expect(JSON.stringify(n.view(type, n.serialize(value, { type })))).toBe(JSON.stringify(value));
});

describe('each level of a deep message', () => {
  const Plain = recursive((self) => n.struct({ to: n.option(self), texts: n.array(n.string), t: n.string }));
  const payload = (self) => n.struct({ to: n.option(self), texts: n.array(n.string) });
  const chain = (depth: number) =>
    nest(depth, (to) => ({ to, texts: [], t: 'Next' }), { to: null, texts: Array(5000).fill('a'), t: 'Next' });

  /** How many times as many bytes a reader looks at when the message is 400 levels deep, and not 1. */
  function growth(options, read): number {
    const [shallow, deep] = [1, 400].map((depth) => {
      const bytes = n.serialize(chain(depth), { ...options, type: Plain });
      const { getUint8, getInt32 } = DataView.prototype;
      const { take } = Reader.prototype;
      let steps = 0;
      const counting = (method) =>
        function (this: unknown, ...rest) {
          steps++;
          return method.apply(this, rest);
        };
      Object.assign(DataView.prototype, { getUint8: counting(getUint8), getInt32: counting(getInt32) });
      Reader.prototype.take = counting(take);
      try {
        read(bytes);
      } finally {
        Object.assign(DataView.prototype, { getUint8, getInt32 });
        Reader.prototype.take = take;
      }
      return steps + bytes.length;
    });
    return deep / shallow;
  }

  describe.each(formats)('in $name', ({ keyed, options }) => {
    it.runIf(keyed).each([
      ['a late tag', recursive((self) => n.variant({ Next: payload(self) }, { tag: 't' }))],
      [
        'an untagged enum',
        recursive((self) => n.variant({ Other: link(n.i8), Next: payload(self) }, { untagged: true })),
      ],
      ['a flattened enum', flattening((self) => n.variant({ Next: payload(self) }, { tag: 't' }))],
    ])('does not walk all the levels below it under %s', (_, type) => {
      expect(growth(options, (bytes) => n.deserialize(type, bytes, options))).toBeLessThan(20);
    });

    it('does not walk all the levels below it in a view', () => {
      const walk = (bytes) => {
        let levels = 0;
        for (let level = n.view(Plain, bytes, options); level; level = level.to) levels += Number(level.t === 'Next');
        expect([2, 401]).toContain(levels);
      };
      expect(growth(options, walk)).toBeLessThan(20);
    });
  });

  it('counts the ends that TBON remembers against maxMemory', () => {
    const long = Array(1000).fill(['x'.repeat(200)]);
    const read = (depth: number) => {
      const bytes = n.serialize({ unknown: nest(depth, (item) => [item], long) }, { type: n.dynamic, format: tbon });
      return n.deserialize(n.struct({}), bytes, { format: tbon, maxMemory: bytes.length + 10_000 });
    };
    expect(read(0)).toEqual({});
    expect(failure(() => read(8)).code).toBe('LIMIT_EXCEEDED');
  });
});
