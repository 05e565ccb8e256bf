import * as full from 'nson';
import * as lite from 'nson/lite';
import { afterEach, describe, expect, it, vi } from 'vitest';

afterEach(() => void vi.unstubAllGlobals());

/** How often `Function` is used while every call of an entry runs on a new class. */
function usesOfFunction({ serialize, deserialize, codec, view, Slot, NsonField, array, u8, m, fromValue, toValue }) {
  const construct = vi.fn((target, source) => target(...source));
  vi.stubGlobal(
    'Function',
    new Proxy(Function, { construct, apply: (target, _, source) => construct(target, source) }),
  );
  class Reading {
    @NsonField(array(u8, { max: 2 })) levels = [1, 2];
  }
  const [value, options] = [new Reading(), { jit: true }];
  const bytes = serialize(value, options);
  const slot = new Slot(Reading, options);
  expect(deserialize(Reading, bytes, options)).toStrictEqual(value);
  expect(codec(Reading, options).encode(value)).toEqual(bytes);
  expect(view(Reading, bytes, options).levels).toEqual([1, 2]);
  expect(slot.read(slot.write(value).length)).toStrictEqual(value);
  expect(fromValue(Reading, toValue(value))).toStrictEqual(value);
  expect(m({ level: 1 }).toBytes().length).toBeGreaterThan(0);
  return construct.mock.calls.length;
}

describe('nson/lite', () => {
  it('exports the names of nson, and shares all but the calls that pick an engine', () => {
    expect(Object.keys(lite).sort()).toEqual(Object.keys(full).sort());
    const own = Object.entries(lite).flatMap(([name, value]) =>
      value === new Map(Object.entries(full)).get(name) ? [] : name,
    );
    expect(own.sort()).toEqual(['Slot', 'codec', 'deserialize', 'serialize', 'view']);
    expect(new lite.Slot(lite.u8)).toBeInstanceOf(full.Slot);
  });

  it('never touches Function, even with jit: true', () => {
    expect(usesOfFunction(lite)).toBe(0);
    expect(usesOfFunction(full)).toBeGreaterThan(0);
  });
});
