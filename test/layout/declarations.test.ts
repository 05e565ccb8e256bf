import {
  array,
  asNumber,
  bounded,
  convert,
  enumeration,
  f32,
  fixed,
  NsonClass,
  NsonField,
  NsonVariant,
  option,
  record,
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

describe.each(formats)('wrong declarations in $name', ({ encode, decode, codecOf, keyed }) => {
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
    for (const word of ['Wrong', 'shared', 'static', 'computed', 'setter', 'list', ...(keyed ? ['twice'] : [])])
      expect(message).toContain(word);
    expect(failure(() => encode(Wrong, new Wrong())).message).toBe(message);
    expect(failure(() => decode(Wrong, new Uint8Array(1))).message).toBe(message);
  });

  /** Expects one line for each mistake, and no others. */
  function expectMistakes(type: unknown, mistakes: RegExp[]) {
    const [head, ...lines] = refusal(() => type).split('\n- ');
    expect(lines).toEqual(expect.arrayContaining(mistakes.map((mistake) => expect.stringMatching(mistake))));
    expect([head, lines.length]).toEqual([`the declaration has ${mistakes.length} mistakes:`, mistakes.length]);
  }

  it('gives each mistake its class, its field and a remedy, also in bases and nested classes', () => {
    const Part = decorate(class Part {}, { count: [Number], list: [array(u8), { default: [] }] });
    const Base = decorate(class Base {}, { level: [u8, { optinal: true }] });
    const Order = decorate(class Order extends Base {}, {
      parts: [array(Part)],
      spare: [Part],
      at: [Date],
      id: [[u8]],
    });
    NsonClass({ renameAll: 'snake' })(Order);
    expectMistakes(Order, [
      /^Base\.level: "optinal" .*; use .*optional/,
      /^Order: renameAll .*; use .*snake_case/,
      /^Part\.count: .*write @NsonField\(u8\)/,
      /^Part\.list: .*; pass a function/,
      /^Order\.at: .*write @NsonField\(timestamp/,
      /^Order\.id: .*; write array/,
    ]);
  });

  it.runIf(keyed)('does the same for attributes', () => {
    const Point = decorate(class Point {}, { x: [u8] });
    const Wrong = decorate(class Wrong {}, {
      x: [u8],
      aliased: [u8, { aliases: ['x'] }],
      point: [Point, { flatten: true }],
      gap: [u8, { skipIf: () => true }],
      scalar: [u8, { flatten: true }],
      rest: [record(u8), { flatten: true, name: 'r' }],
      more: [record(u8), { flatten: true }],
      self: [() => Wrong, { flatten: true }],
    });
    NsonClass({ denyUnknownFields: true })(Wrong);
    expectMistakes(Wrong, [
      /^Wrong\.aliased: the key "x" .*; give one of them another name/,
      /^Point\.x: the key "x" .*; give one of them another name/,
      /^Wrong\.gap: .*; add default, optional or option/,
      /^Wrong\.scalar: flatten takes another class/,
      /^Wrong\.rest: .*; drop name/,
      /^Wrong\.more: .*; merge them/,
      /^Wrong\.self: flatten takes another class/,
      /^Wrong\.rest: Wrong flattens a record.*; drop denyUnknownFields/,
    ]);
  });

  it.runIf(keyed)('does the same for taggings', () => {
    const Typed = decorate(class Typed {}, { type: [string] });
    const Wrong = decorate(class Wrong {}, {
      clash: [union({ Typed }, { tag: 'type' })],
      scalar: [variant({ Level: u8, List: array(u8) }, { tag: 'type' })],
      alone: [variant({ Stop: null }, { content: 'c' })],
      both: [variant({ Stop: null }, { tag: 't', untagged: true })],
    });
    expectMistakes(Wrong, [
      /^Typed\.type: .*belongs to the tag.*; give one of them another name/,
      /^Wrong\.scalar: the variant "Level" .*add content/,
      /^Wrong\.scalar: the variant "List" .*add content/,
      /^Wrong\.alone: .*content needs a tag/,
      /^Wrong\.both: .*choose either tag or untagged/,
    ]);
  });

  it('reports every wrong member of a union, and the mistakes inside the others', () => {
    const Sound = decorate(class Sound {}, { level: [u8] });
    const Broken = decorate(class Broken {}, { count: [Number] });
    const Tagged = class extends decorate(class {}, { id: [u8] }) {};
    NsonVariant('Tagged', { index: 0 })(Tagged);
    const Holder = decorate(class Holder {}, { held: [union({ Level: u8, Sound, Again: Sound, Tagged, Broken })] });
    expectMistakes(Holder, [
      /^Holder\.held: .*"Level" .*use variant/,
      /^Holder\.held: .*"Again" .*give each variant its own/,
      /^Holder\.held: .*"Tagged" .*use its base class/,
      /^Broken\.count: .*write @NsonField\(u8\)/,
    ]);
  });

  it("reports a hierarchy's own mistakes with those of its variants", () => {
    @NsonClass({ content: 'c' })
    class Command {}
    NsonVariant('Go', { index: 0 })(
      decorate(class Go extends Command {}, { speed: [Number], next: [option(Command)] }),
    );
    NsonVariant('Go', { index: 1 })(class Run extends Command {});
    NsonVariant('Back', { index: -1 })(class Back extends Command {});
    NsonVariant(undefined)(class Nameless extends Command {});
    const message = refusal(() => Command);
    for (const mistake of [
      /^- Command: Back needs a name, and an index/m,
      /^- Command: Nameless needs a name/m,
      /^- Command: content needs a tag/m,
      /^- Command: two variants are named "Go"; rename one/m,
      /^- Go\.speed: .*write @NsonField\(u8\)/m,
    ])
      expect(message).toMatch(mistake);
  });

  it('reports the data of a wrong enum that holds itself', () => {
    const Loop = variant({ Again: () => Loop, Level: Number }, { content: 'c' });
    expectMistakes(Loop, [/^variant: content needs a tag/, /a number needs a width/]);
  });

  it.each([
    ['no field', {}],
    ['two fields', { a: [u8], b: [u8] }],
    ['an optional field', { a: [u8, { optional: true }] }],
  ])('refuses a transparent class with %s', (_, fields) => {
    const Wrapper = decorate(class Wrapper {}, fields);
    NsonClass({ transparent: true })(Wrapper);
    expect(refusal(() => Wrapper)).toMatch(/^Wrapper: transparent needs exactly one field/);
  });

  it('refuses a misspelt tagging, which would change the bytes', () => {
    const Sound = decorate(class {}, { level: [u8] });
    for (const type of [
      variant({ Sound }, { tags: 't' }),
      union({ Sound }, { tags: 't' }),
      enumeration(['On'], { tags: 't' }),
    ])
      expect(refusal(() => type)).toMatch(/"tags" is not an option; use tag,/);
  });

  it('refuses a method', () => {
    class Active {
      @NsonField(u8) run() {}
    }
    expect(refusal(() => Active)).toContain('run');
  });

  it.runIf(keyed)("refuses a wire name that a base's field has", () => {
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
