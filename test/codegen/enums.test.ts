import {
  array,
  binary,
  bool,
  convert,
  enumeration,
  f64,
  i8,
  i64,
  NsonError,
  option,
  record,
  string,
  struct,
  tuple,
  u8,
  u32,
  unit,
  variant,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { hex } from '../support/bytes.js';
import { watchGenerated } from '../support/engines.js';
import { formats } from '../support/formats.js';

const generated = watchGenerated();

function outcome(action: () => unknown) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof NsonError)) throw error;
    return { code: error.code, path: error.path, offset: error.offset, message: error.message };
  }
}

/** The one outcome of both engines. */
function agreed(action: (engine: { jit: boolean }) => unknown) {
  const closures = outcome(() => action({ jit: false }));
  expect(outcome(() => action({ jit: true }))).toEqual(closures);
  return closures;
}

/** Names that begin alike, differ in length, need escapes and are not ASCII. */
const namesOf = (count: number) =>
  Array.from(
    { length: count },
    (_, index) => [' ', 'Größe', '状態"', '__proto__'][index] ?? `${'é'.repeat(index % 3)}N${index}`,
  );

const taggings = {
  external: {},
  internal: { tag: 'kïnd' },
  adjacent: { tag: 't', content: 'c' },
  untagged: { untagged: true },
};

describe.each(formats)('enums in $name', ({ encode, decode, keyed }) => {
  function expectAlike(type, value) {
    const bytes = encode(type, value, { jit: false });
    const before = generated.calls;
    expect(hex(encode(type, value, { jit: true }))).toBe(hex(bytes));
    expect(agreed((engine) => decode(type, bytes, engine))).toEqual({ value });
    expect(generated.calls - before).toBeGreaterThanOrEqual(2);
    return bytes;
  }

  function expectDamageAlike(type, bytes: Uint8Array) {
    for (let at = 0; at < bytes.length; at++) {
      const damaged = bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
      agreed((engine) => decode(type, damaged, engine));
      expect(agreed((engine) => decode(type, bytes.subarray(0, at), engine)).code).toBeDefined();
    }
  }

  it.each([1, 4, 30, 400])('tell %i names apart', (count) => {
    const names = namesOf(count);
    const type = enumeration(names);
    expectAlike(array(type), names);
    // With no holder, the generated code that runs is the enum's own.
    if (count <= 30) expectDamageAlike(type, expectAlike(type, names[count - 1]));
    expect(agreed((engine) => encode(array(type), [names[0], 'other'], engine))).toMatchObject({ path: '[1]' });
  });

  describe.each(Object.entries(taggings).slice(0, keyed ? 4 : 1))('with %s tagging', (_, tagging) => {
    it.each([4, 30, 300])('tell %i variants apart', (count) => {
      const names = namesOf(count);
      const payloadOf = (index: number) => (index === 1 ? null : struct({ [`f${index}`]: u8 }));
      const type = variant(
        names.map((name, index) => [name, payloadOf(index)]),
        tagging,
      );
      const values = names.map((tag, index) => (index === 1 ? { tag } : { tag, value: { [`f${index}`]: 7 } }));
      expectAlike(array(type), tagging.untagged ? values.slice(0, 40) : values);
      if (count === 4) for (const value of values) expectDamageAlike(type, expectAlike(type, value));
      const bad = [{ tag: names[0], value: { f0: 256 } }];
      expect(agreed((engine) => encode(array(type), bad, engine))).toMatchObject({ path: '[0].value.f0' });
    });

    it('may hold themselves, down to the depth limit', () => {
      const tree = variant({ Leaf: struct({ size: u8 }), Fork: struct({ parts: array(() => tree) }) }, tagging);
      const leaf = { tag: 'Leaf', value: { size: 1 } };
      const value = [1, 2, 3].reduce((inner) => ({ tag: 'Fork', value: { parts: [leaf, inner] } }), leaf);
      const bytes = expectAlike(tree, value);
      const codes = Array.from({ length: 12 }, (_, below) => {
        agreed((engine) => hex(encode(tree, value, { ...engine, maxDepth: below + 1 })));
        return agreed((engine) => decode(tree, bytes, { ...engine, maxDepth: below + 1 })).code;
      });
      expect([codes[0], codes[11]]).toEqual(['LIMIT_EXCEEDED', undefined]);
    });
  });
});

describe.each(formats.filter(({ keyed }) => keyed))('in $name', ({ encode, decode, name }) => {
  /** The key `typf` becomes a second `type`, which no declaration can write. */
  function withRepeatedTag(bytes: Uint8Array) {
    return Buffer.from(Buffer.from(bytes).toString('latin1').replaceAll('typf', 'type'), 'latin1');
  }

  it.each([
    ['fits', u8],
    ['does not fit', string],
  ])('the last of two tags wins where the first variant %s', (_, first) => {
    const type = variant({ A: struct({ n: first }), B: struct({ n: u8 }) }, { tag: 'type' });
    const sent = array(struct({ type: string, n: u8, typf: string }));
    const pairs = ['AB', 'BB', 'BC'].map(([type, typf]) => withRepeatedTag(encode(sent, [{ type, n: 5, typf }])));
    const [changed, same, unknown] = pairs.map((bytes) => agreed((engine) => decode(array(type), bytes, engine)));
    expect(changed).toEqual({ value: [{ tag: 'B', value: { n: 5 } }] });
    expect(same).toEqual(changed);
    expect(unknown.code).toBe('UNKNOWN_VARIANT');
  });

  it('many repeated tags side by side stay within the default memory', () => {
    const type = array(variant({ A: struct({}), B: struct({}) }, { tag: 'type' }));
    const sent = array(struct({ type: string, typf: string }));
    const bytes = withRepeatedTag(encode(sent, Array(25_000).fill({ type: 'A', typf: 'B' })));
    expect(decode(type, bytes).filter(({ tag }) => tag === 'B')).toHaveLength(25_000);
  });

  it('repeated tags at every level end at the memory limit', () => {
    const payload = () => struct({ next: option(() => type) });
    const type = variant({ A: payload(), B: payload() }, { tag: 'type' });
    const sent = struct({ type: string, next: option(() => sent), typf: string });
    const chain = Array.from({ length: 50 }).reduce((next) => ({ type: 'A', next, typf: 'B' }), null);
    const bytes = withRepeatedTag(encode(sent, chain));
    expect(agreed((engine) => decode(type, bytes, { ...engine, maxMemory: 2 ** 20 })).code).toBe('LIMIT_EXCEEDED');
  });

  it('a variant that fails is read once', () => {
    let calls = 0;
    const counted = convert(u8, { to: (value) => value, from: () => calls++ });
    const type = variant({ A: struct({ n: counted, text: string }) }, { tag: 'type' });
    const bytes = encode(struct({ type: string, n: u8, text: u8 }), { type: 'A', n: 1, text: 2 });
    expect(agreed((engine) => decode(type, bytes, engine))).toMatchObject({
      code: 'TYPE_MISMATCH',
      path: 'value.text',
    });
    expect(calls).toBe(2);
  });

  it('an untagged enum takes its first variant whenever that can read the value', () => {
    const samples = [
      [u8, 1],
      [i8, -1],
      [u32, 70_000],
      [i64, 5n],
      [f64, 1.5],
      [string, 'a'],
      [string, ''],
      [binary, Uint8Array.of(97)],
      [unit, null],
      [array(u8), [97]],
      [array(u8), []],
      [tuple(u8), [1]],
      [record(u8), {}],
      [struct({ a: u8 }), { a: 1 }],
      [struct({ b: string, a: u8 }), { a: 1, b: '' }],
      [struct({ c: option(u8) }), { c: null }],
      ...(name === 'mbon' ? [] : [[bool, true]]),
    ];
    for (const [sent, value] of samples) {
      const bytes = encode(tuple(sent, string), [value, 'end']);
      for (const [first] of samples) {
        const read = (members) => decode(tuple(variant(members, { untagged: true }), string), bytes)[0].tag;
        const fits = 'value' in outcome(() => read({ First: first }));
        expect(read({ First: first, Second: sent })).toBe(fits ? 'First' : 'Second');
      }
    }
  });
});
