import assert from 'node:assert';
import fc from 'fast-check';
import { array, configure, convert, enumeration, i8, record, set, string, struct, u8, variant } from 'nson';
import { fromJson, toJson } from 'nson/json';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';
import { useFreshCopies } from '../support/fresh-copy.js';
import { jit } from '../support/mode.js';
import { memberDamage, valueDamage } from '../support/random-damage.js';
import { layoutsWithValues } from '../support/random-layouts.js';

const freshCopy = useFreshCopies();

afterEach(() => {
  vi.unstubAllGlobals();
  configure({ jit });
});

/** The outcome of `action`, which must be the same in both engines, down to the order of keys. */
function inBothEngines(action) {
  const [closures, generated] = [false, true].map((engine) => {
    configure({ jit: engine });
    try {
      const result = action();
      return { result, text: fc.stringify(result) };
    } catch ({ name, code, path, message }) {
      return { name, code, path, message };
    }
  });
  // Vitest's comparison trips over a key named `constructor`.
  assert.deepStrictEqual(generated, closures);
  return generated;
}

/** The same data with the keys of each object reversed, and with one more. */
function shuffled(data) {
  if (Array.isArray(data)) return data.map(shuffled);
  if (data?.constructor !== Object) return data;
  const entries = Object.entries(data).map(([key, member]) => [key, shuffled(member)]);
  return Object.fromEntries(entries.length % 3 === 2 ? [...entries, ['extra', [1]]].reverse() : entries.reverse());
}

describe('the engines agree', () => {
  test('on random types, with sound and damaged values and data, and on the memory that they count', () => {
    const cases = layoutsWithValues(formats.find(({ keyed }) => keyed));
    const damages = fc.oneof(valueDamage, memberDamage);
    const property = fc.property(cases, damages, fc.nat(1500), ({ layout: { type }, value }, damage, maxMemory) => {
      inBothEngines(() => toJson(damage(value), { type }));
      const { result: data } = inBothEngines(() => toJson(value, { type }));
      if (data === undefined) return;
      for (const input of [data, damage(data), shuffled(data)]) inBothEngines(() => fromJson(type, input));
      inBothEngines(() => fromJson(type, data, { maxMemory }));
    });
    fc.assert(property, { numRuns: 500 });
  });

  test.each(['__proto__', 'constructor', '"]; throw 1; //', '`\\\n\u2028*/', '', '7'])('on the name %j', (name) => {
    const type = struct([
      [name, variant([[name, enumeration([name])]])],
      ['rest', record(u8)],
    ]);
    const value = { [name]: { tag: name, value: name }, rest: { [name]: 1 } };
    const text = JSON.stringify({ [name]: { [name]: name }, rest: { [name]: 1 } });
    expect(inBothEngines(() => JSON.stringify(toJson(value, { type }))).result).toBe(text);
    expect(inBothEngines(() => JSON.stringify(fromJson(type, JSON.parse(text)))).result).toBe(JSON.stringify(value));
  });

  test('that a record holds its own entries alone, in an object of its own', () => {
    const type = record(i8);
    const data = { a: -0, gap: undefined, b: 1 };
    expect(inBothEngines(() => fromJson(type, data)).result).toStrictEqual({ a: 0, b: 1 });
    expect(data).toStrictEqual({ a: -0, gap: undefined, b: 1 });
    const marked = { a: 1, [Symbol('secret')]: 2 };
    expect(Reflect.ownKeys(inBothEngines(() => toJson(marked, { type })).result)).toEqual(['a']);
    expect(Reflect.ownKeys(inBothEngines(() => fromJson(type, marked)).result)).toEqual(['a']);
    expect(inBothEngines(() => toJson({ '\ud800': 1 }, { type })).result).toStrictEqual({ '\ufffd': 1 });
  });
});

/** A type whose converter notes the generated functions that it is called from. */
function traced(nson) {
  const callers = [];
  const trace = (level) => {
    callers.push(new Error().stack.match(/(write|read)_\w+_JSON/g)?.join(' ') ?? 'closures');
    return level;
  };
  return { callers, level: nson.convert(nson.u8, { to: trace, from: trace }) };
}

describe('generated code', () => {
  test.each([
    ['struct', (level) => struct({ level }), { level: 1 }],
    ['array', (level) => array(level), [1]],
    ['array', (level) => set(level), new Set([1])],
    ['record', (level) => record(level), { a: 1 }],
    ['variant', (level) => variant({ On: level }), { tag: 'On', value: 1 }],
    ['variant', (level) => variant({ On: level }, { tag: 't', content: 'c' }), { tag: 'On', value: 1 }],
  ])('runs for %s, and calls a converter once', (name, make, value) => {
    configure({ jit: true });
    const { callers, level } = traced({ convert, u8 });
    const type = make(level);
    expect(fromJson(type, toJson(value, { type }))).toEqual(value);
    expect(callers).toEqual([expect.stringContaining(`write_${name}_`), expect.stringContaining(`read_${name}_`)]);
  });

  async function roundTrips(count, options) {
    const nson = await freshCopy();
    const json = await import('nson/json');
    nson.configure(options);
    const { callers, level } = traced(nson);
    const type = nson.struct({ level });
    for (let call = 0; call < count; call++) {
      expect(json.fromJson(type, json.toJson({ level: 1 }, { type })).level).toBe(1);
    }
    return callers;
  }

  test('takes over by default once a type is hot', async () => {
    const callers = await roundTrips(400, {});
    expect(callers.slice(0, 2)).toEqual(['closures', 'closures']);
    expect(callers.slice(-2)).toEqual(['write_struct_JSON', 'read_struct_JSON']);
  });

  test.each([
    [true, 1],
    [undefined, 1],
    [false, 0],
  ])('gives way to the closures where it is refused: jit %s asks %i time(s)', async (engine, times) => {
    let asked = 0;
    const construct = (target, source) => {
      if (!source.at(-1).includes('_JSON')) return target(...source);
      asked++;
      throw new EvalError('Code generation from strings disallowed for this context');
    };
    vi.stubGlobal('Function', new Proxy(Function, { construct }));
    expect(new Set(await roundTrips(400, { jit: engine }))).toEqual(new Set(['closures']));
    expect(asked).toBe(times);
  });
});

test('a call within a call, or one that fails, leaves the account of others alone', () => {
  const from = (text) => fromJson(array(u8), JSON.parse(text));
  const type = array(convert(string, { to: JSON.stringify, from }));
  const data = Array(100).fill('[1]');
  expect(failure(() => fromJson(type, data, { maxMemory: 500 })).code).toBe('LIMIT_EXCEEDED');
  expect(fromJson(type, data)).toEqual(Array(100).fill([1]));
});
