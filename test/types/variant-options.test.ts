import {
  dynamic,
  enumeration,
  NsonClass,
  NsonField,
  NsonVariant,
  serialize,
  struct,
  tuple,
  u8,
  union,
  variant,
} from 'nson';
import { fromJson, toJson } from 'nson/json';
import { describe, expect, it } from 'vitest';
import { make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const point = struct({ x: u8 });
const value = { x: 1 };
const taggings = [{}, { tag: 't' }, { tag: 't', content: 'c' }];

/** Writes as one type, and reads as another. */
const carriers = [
  ...formats.map(({ name, keyed, encode, decode }) => ({
    name,
    keyed,
    pass: (from, sent, to) => decode(to, encode(from, sent)),
  })),
  ...[false, true].map((jit) => ({
    name: `JSON with jit: ${jit}`,
    keyed: true,
    pass: (type, sent, to) => fromJson(to, toJson(sent, { type }), { jit }),
  })),
];

abstract class Command {}
@NsonVariant('dim', { index: 0, aliases: ['fade'] })
class Dim extends Command {
  @NsonField(u8) x = 0;
}
@NsonVariant('unknown', { index: 1, other: true })
class Unknown extends Command {}

describe.each(carriers)('aliases and other in $name', ({ name, keyed, pass }) => {
  describe.each(keyed ? taggings : [{}])('with %j', (tagging) => {
    const Sender = variant({ Old: point, Was: null, Z: null, Next: null, Data: point }, tagging);
    const Reader = variant(
      { New: point, Is: null, Z: null },
      { ...tagging, aliases: { New: ['Old'], Is: ['Was'] }, other: 'Z' },
    );

    it('reads an alias as its variant', () => {
      expect(pass(Sender, { tag: 'Old', value }, Reader)).toEqual({ tag: 'New', value });
      expect(pass(Sender, { tag: 'Was' }, Reader)).toEqual({ tag: 'Is' });
    });

    it('reads an unknown variant as the other, and goes on after it', () => {
      expect(pass(tuple(Sender, u8), [{ tag: 'Next' }, 7], tuple(Reader, u8))).toEqual([{ tag: 'Z' }, 7]);
    });

    it('steps over the data of an unknown variant where the crate does, and else fails', () => {
      const read = () => pass(tuple(Sender, u8), [{ tag: 'Data', value }, 7], tuple(Reader, u8));
      if (!keyed) expect(failure(read).code).toBe('TRAILING_BYTES');
      else if (tagging.content || (!tagging.tag && name.startsWith('JSON')))
        expect(failure(read).code).toBe('TYPE_MISMATCH');
      else expect(read()).toEqual([{ tag: 'Z' }, 7]);
    });
  });

  it('has both for names and for subclasses', () => {
    const Sender = variant({ fade: point, unknown: null, blink: null });
    expect(pass(Sender, { tag: 'fade', value }, Command)).toStrictEqual(make(Dim, value));
    expect(pass(Sender, { tag: 'blink' }, Command)).toStrictEqual(new Unknown());
    const Names = enumeration(['On', 'Odd'], { aliases: { On: ['Lit'] }, other: 'Odd' });
    const sent = enumeration(['Lit', 'Odd', 'Dim']);
    expect([pass(sent, 'Lit', Names), pass(sent, 'Dim', Names)]).toEqual(['On', 'Odd']);
    if (keyed && !name.startsWith('JSON'))
      expect(pass(variant({ a: null, b: null, c: point }), { tag: 'c', value }, Names)).toBe('Odd');
  });

  it('does not take a sibling for the other, where the type is one subclass', () => {
    expect(failure(() => pass(Command, new Dim(), Unknown)).code).toBe('UNKNOWN_VARIANT');
  });
});

describe.each(formats)('indexes in $name', ({ encode, roundTrip }) => {
  it('leave a place free, and count on from there', () => {
    const Skipping = enumeration(['A', 'C', 'D'], { indexes: { C: 2 } });
    for (const name of ['A', 'C', 'D']) {
      expect(encode(Skipping, name)).toEqual(encode(enumeration(['A', 'Local', 'C', 'D']), name));
      expect(roundTrip(Skipping, name)).toBe(name);
    }
  });
});

describe('a mistake in these options', () => {
  @NsonClass()
  class Twice {}
  @NsonVariant('a', { other: true })
  class _First extends Twice {}
  @NsonVariant('b', { other: true })
  class _Second extends Twice {}
  class Full {
    @NsonField(u8) x = 0;
  }
  const names = (options) => enumeration(['A', 'B'], options);

  it.each([
    [names({ aliases: { C: ['D'] } }), /aliases names "C", which is no variant/],
    [names({ aliases: { A: 'Old' } }), /aliases takes an array/],
    [names({ aliases: { A: ['B'] } }), /two variants are named "B"/],
    [names({ aliases: { A: ['X'], B: ['X'] } }), /two variants are named "X"/],
    [names({ other: 'C' }), /other names "C"/],
    [union({ Full }, { other: 'Full' }), /other needs a variant without data/],
    [variant({ A: dynamic, B: null }, { untagged: true, other: 'B' }), /drop other/],
    [Twice, /only one variant can be the other/],
    [names({ indexes: { C: 2 } }), /indexes names "C"/],
    [names({ indexes: { B: 1.5 } }), /indexes takes an integer/],
    [names({ indexes: { B: 0 } }), /indexes must rise/],
    [names({ indexes: { B: 2 ** 32 } }), /fit a u32/],
  ])('is INVALID_SCHEMA: %#', (type, reason) => {
    const { code, message } = failure(() => serialize('A', { type }));
    expect([code, message]).toEqual(['INVALID_SCHEMA', expect.stringMatching(reason)]);
  });
});
