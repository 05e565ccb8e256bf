import {
  array,
  asNumber,
  bounded,
  convert,
  enumeration,
  f32,
  fixed,
  NsonField,
  option,
  string,
  struct,
  timestamp,
  typedArray,
  u8,
  union,
  variant,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

describe.each(formats)('wrong declarations in $name', ({ encode, decode, codecOf }) => {
  function refusal(declare: () => unknown) {
    const error = failure(() => codecOf(declare()));
    expect(error.code).toBe('INVALID_SCHEMA');
    return error.message;
  }

  it("reports all of a class's mistakes together, at every use", () => {
    class Wrong {
      @NsonField(u8) static shared = 1;
      @NsonField(u8) get computed() {
        return 1;
      }
      @NsonField(u8, { name: 'twice' }) first = 1;
      @NsonField(u8, { name: 'twice' }) second = 2;
      @NsonField(array(u8), { default: [] }) list = [];
    }
    const message = refusal(() => Wrong);
    for (const word of ['Wrong', 'shared', 'static', 'computed', 'setter', 'twice', 'list'])
      expect(message).toContain(word);
    expect(failure(() => encode(Wrong, new Wrong())).message).toBe(message);
    expect(failure(() => decode(Wrong, new Uint8Array(1))).message).toBe(message);
  });

  it('refuses a method', () => {
    class Active {
      @NsonField(u8) run() {}
    }
    expect(refusal(() => Active)).toContain('run');
  });

  it("refuses a wire name that a base's field has", () => {
    const Base = decorate(class {}, { level: [u8] });
    expect(refusal(() => decorate(class extends Base {}, { other: [u8, { name: 'level' }] }))).toContain('level');
    expect(codecOf(Base).sizeOf({ level: 1 })).toBeGreaterThan(0);
  });

  it('finds a mistake in a nested class before any value reaches it, also the second time', () => {
    const Inner = decorate(class Inner {}, { broken: [42] });
    const Outer = decorate(class Outer {}, { inner: [option(array(() => Inner))] });
    expect(refusal(() => Outer)).toContain('broken');
    expect(refusal(() => Outer)).toContain('broken');
  });

  it.each([
    ['an undecorated class', class Bare {}],
    ['a JavaScript constructor', Number],
    ['a type that was not called', array],
    ['an arrow that gives nothing', () => undefined],
    ['a name', 'u8'],
    ['null', null],
  ])('refuses %s as a type, and names the field', (_, type) => {
    expect(refusal(() => decorate(class {}, { culprit: [type] }))).toContain('culprit');
    refusal(() => struct({ culprit: type }));
    refusal(() => type);
  });

  it.each([
    ['array(undefined)', () => array(undefined)],
    ['a negative length', () => array(u8, { length: -1 })],
    ['a fractional max', () => array(u8, { max: 1.5 })],
    ['fixed of a float', () => fixed(f32, 10)],
    ['a scale of 0', () => fixed(u8, 0)],
    ['asNumber of a string', () => asNumber(string)],
    ['a bounded number', () => bounded(u8, 1)],
    ['a negative bound', () => bounded(string, -1)],
    ['a timestamp without a unit', () => timestamp()],
    ['a timestamp in minutes', () => timestamp('min')],
    ['typedArray(Array)', () => typedArray(Array)],
    ['a repeated variant', () => enumeration(['On', 'On'])],
    ['a variant with no type', () => variant({ Level: 8 })],
    ['a union of what is no class', () => union({ Level: u8 })],
    ['convert without from', () => convert(u8, { to: Number })],
  ])('refuses %s', (_, declare) => {
    refusal(declare);
  });
});
