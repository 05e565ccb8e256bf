import { Min, ValidateBy, ValidateNested, ValidationError } from 'class-validator';
import {
  array,
  byFormat,
  convert,
  i32,
  i64,
  map,
  NsonClass,
  NsonError,
  NsonField,
  NsonVariant,
  option,
  record,
  serialize,
  set,
  string,
  struct,
  tuple,
  typedArray,
  u64,
  union,
  variant,
} from 'nson';
import { postcard } from 'nson/postcard';
import { deserializeAndValidate, deserializeAndValidateSync, InRange, NsonValidationError } from 'nson/validate';
import { describe, expect, test, vi } from 'vitest';
import { failure } from '../support/failure.js';
import { rules } from '../support/validators.js';

class Item {
  @NsonField(i32) count: number;
  constructor(count = 0) {
    this.count = count;
  }
}
rules(Item, { count: [Min(1)] });

/** An instance of a new class with one field, `held`. */
function holding(type, held, ...decorators) {
  class Holder {
    @NsonField(type) held: unknown = held;
  }
  rules(Holder, { held: decorators });
  return new Holder();
}
const sync = (value, options?) => deserializeAndValidateSync(value.constructor, serialize(value), options);
const later = (value, options?) => deserializeAndValidate(value.constructor, serialize(value), options);
const custom = (validate, options?) => ValidateBy({ name: 'custom', validator: { validate } }, options);
const refusals = (errors) =>
  errors.flatMap(({ constraints = {}, children }) => [...Object.keys(constraints), ...refusals(children)]);

const Tree = struct({ item: Item, below: option(() => Tree) });
const shapes: [string, unknown, (item: Item) => unknown, string][] = [
  ['class', Item, (item) => item, 'held.count'],
  ['array', array(Item), (item) => [new Item(1), item], 'held[1].count'],
  ['array of arrays', array(array(Item)), (item) => [[], [item]], 'held[1][0].count'],
  ['set', set(Item), (item) => new Set([item]), 'held[0].count'],
  ['map', map(string, Item), (item) => new Map([['7', item]]), 'held["7"].count'],
  ['record', record(Item), (item) => ({ a: item }), 'held.a.count'],
  ['tuple', tuple(string, Item), (item) => ['a', item], 'held[1].count'],
  ['option', option(Item), (item) => item, 'held.count'],
  ['variant', variant({ No: null, Yes: Item }), (value) => ({ tag: 'Yes', value }), 'held.value.count'],
  ['union', union({ Item }), (item) => item, 'held.count'],
  ['tagged union', union({ Item }, { tag: 'type' }), (item) => item, 'held.count'],
  ['recursive struct', Tree, (item) => ({ item: new Item(1), below: { item, below: null } }), 'held.below.item.count'],
  ['conversion', convert(Item, { to: (n: number) => new Item(n), from: (i) => i.count }), (i) => i.count, 'held.count'],
];

describe.each(shapes)('%s', (name, type, wrap, path) => {
  test.each(name === 'conversion' ? [false] : [false, true])(
    'is refused once (@ValidateNested: %s)',
    async (nested) => {
      const decorators = nested ? [ValidateNested()] : [];
      const good = holding(type, wrap(new Item(1)), ...decorators);
      expect(sync(good)).toEqual(good);
      expect(await later(good)).toEqual(good);

      const bad = holding(type, wrap(new Item(0)), ...decorators);
      for (const error of [failure(() => sync(bad)), await later(bad).catch((thrown) => thrown)]) {
        expect(error).toBeInstanceOf(NsonValidationError);
        expect(error).toMatchObject({ code: 'VALIDATION_FAILED', path });
        expect(error.message).toBe(`${path} must not be less than 1`);
        expect(error.errors[0]).toBeInstanceOf(ValidationError);
        expect(refusals(error.errors)).toEqual(['min']);
      }
    },
  );
});

test('a collection may be the whole message', () => {
  const type = array(option(Item));
  const bytes = serialize([null, new Item(0), new Item(-1)], { type });
  expect(failure(() => deserializeAndValidateSync(type, bytes)).message).toMatch(
    /^\[1\]\.count must .* \(and 1 more\)$/,
  );
});

test("a message that does not start with the property's name follows the path", () => {
  const held = holding(i32, 0, Min(1, { message: 'too small' }));
  expect(failure(() => sync(held)).message).toBe('held: too small');
});

test('a variant subclass has its own and its inherited validators', () => {
  class Command {
    @NsonField(i32) id = 0;
  }
  @NsonVariant('Dim')
  class Dim extends Command {
    @NsonField(i32) level = 0;
  }
  rules(Command, { id: [Min(1)] });
  rules(Dim, { level: [Min(1)] });
  expect(failure(() => sync(holding(Command, new Dim()))).message).toMatch(/^held\.level must .* \(and 1 more\)$/);
});

test('a transparent class adds no step', () => {
  @NsonClass({ transparent: true })
  class Level {
    @NsonField(i32) @InRange(1, 5) value = 0;
  }
  expect(failure(() => sync(holding(Level, new Level()))).path).toBe('held');
});

test('@ValidateNested reaches an instance that a conversion made', () => {
  const type = convert(i32, { to: (item: Item) => item.count, from: (count) => new Item(count) });
  expect(failure(() => sync(holding(type, new Item(0), ValidateNested()))).path).toBe('held.count');
});

test('a class with no validators is valid and whole, until it gets one', () => {
  const value = holding(i32, 0);
  expect(sync(value, { whitelist: false, forbidUnknownValues: true })).toEqual(value);
  expect(failure(() => sync(value, { whitelist: true })).message).toContain('whitelist is not supported');
  rules(value.constructor, { held: [Min(1)] });
  expect(failure(() => sync(value)).path).toBe('held');
});

test('a layout with no class in it is not walked', () => {
  const to = vi.fn((n: number) => n);
  const value = holding(array(convert(i32, { to, from: (n) => n })), [1, 2]);
  const bytes = serialize(value);
  to.mockClear();
  expect(deserializeAndValidateSync(value.constructor as never, bytes)).toEqual(value);
  expect(to).not.toHaveBeenCalled();
});

test('bad bytes and the options of deserialize keep their meaning', async () => {
  await expect(later(new Item(1), { maxBytes: 2 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect(failure(() => deserializeAndValidateSync(Item, new Uint8Array()))).not.toBeInstanceOf(NsonValidationError);
});

test('an async validator is awaited, and is an error in the sync call', async () => {
  const isOne = async (n) => n === 1;
  const declared = ValidateBy({ name: 'custom', async: true, validator: { validate: isOne } });
  for (const [type, wrap, decorator] of [
    [i32, (n) => n, custom(isOne)],
    [i32, (n) => n, declared],
    [array(i32), (n) => [1, n], custom(isOne, { each: true })],
  ] as const) {
    const good = holding(type, wrap(1), decorator);
    expect(await later(good)).toEqual(good);
    await expect(later(holding(type, wrap(2), decorator))).rejects.toMatchObject({ code: 'VALIDATION_FAILED' });
    expect(failure(() => sync(good))).toMatchObject({ code: 'INVALID_SCHEMA', path: 'held' });
  }
});

test('what a validator throws or rejects with is the cause', async () => {
  const cause = new Error('offline');
  const expected = { code: 'INVALID_VALUE', path: 'held[0].held', cause };
  const within = (validate) => {
    const inner = holding(i32, 1, custom(validate));
    return holding(array(inner.constructor), [inner, inner]);
  };
  const throwing = within(() => {
    throw cause;
  });
  const rejecting = within(() => Promise.reject(cause));
  expect(failure(() => sync(throwing))).toMatchObject(expected);
  await expect(later(throwing)).rejects.toMatchObject(expected);
  await expect(later(rejecting)).rejects.toMatchObject(expected);
  expect(failure(() => sync(rejecting)).code).toBe('INVALID_SCHEMA');
});

test('input in a message stays text', () => {
  const value = holding(string, '\u001b[2J$property', Min(1, { message: 'bad $value' }));
  expect(failure(() => sync(value)).message).toBe('held: bad \\u001b[2J$property');
});

test('the error is known by its brand', () => {
  expect({ [Symbol.for('nson.NsonValidationError')]: true } instanceof NsonValidationError).toBe(true);
  expect(new NsonError('VALIDATION_FAILED', '') instanceof NsonValidationError).toBe(false);
});

describe('InRange', () => {
  const edge = 2n ** 53n;
  class Meter {
    @NsonField(u64) @InRange(1, edge) total = 1n;
    @NsonField(array(i32)) @InRange(0n, Infinity, { each: true }) steps = [0];
    @NsonField(typedArray(BigInt64Array)) @InRange(-Infinity, 5, { each: true }) samples = new BigInt64Array(1);
  }
  class SubMeter extends Meter {}

  test.each([Meter, SubMeter])('is exact, and reports once', (Class) => {
    const check = (fields) => sync(Object.assign(new Class(), fields));
    expect(check({ total: edge })).toMatchObject({ total: edge });
    for (const [fields, message] of [
      [{ total: edge + 1n }, 'total must be from 1 to 9007199254740992'],
      [{ total: 0n }, 'total must be from 1 to 9007199254740992'],
      [{ steps: [0, -1] }, 'steps: each value in steps must be at least 0'],
      [{ samples: BigInt64Array.of(5n, 6n) }, 'samples: each value in samples must be at most 5'],
    ]) {
      expect(failure(() => check(fields)).message).toBe(message);
    }
  });

  test('refuses what is no number', () => {
    expect(failure(() => sync(holding(string, '1', InRange(0, 2)))).path).toBe('held');
    expect(failure(() => sync(holding(option(i64), null, InRange(0, 2)))).path).toBe('held');
  });

  test.each([
    [2, 1],
    [Number.NaN, 1],
    ['0', 1],
  ])('refuses the bounds %s and %s', (min, max) => {
    expect(failure(() => InRange(min as number, max)).code).toBe('INVALID_SCHEMA');
  });
});

describe.each(['readable', 'compact'])('a class in the %s form of byFormat', (form) => {
  class Level {
    @NsonField(i32) level = 1;
  }
  Min(5)(Level.prototype, 'level');
  const bare = convert(i32, { to: ({ level }) => level, from: (level) => Object.assign(new Level(), { level }) });
  const type = struct({ at: byFormat({ readable: bare, compact: bare, [form]: Level }) });

  test.each([undefined, postcard])('is validated in every format (%#)', (format) => {
    const bytes = serialize({ at: new Level() }, { type, format });
    expect(() => deserializeAndValidateSync(type, bytes, { format })).toThrow(/^at.level must not be less than 5$/);
  });
});
