import {
  array,
  configure,
  convert,
  NsonClass,
  NsonField,
  NsonVariant,
  option,
  serialize,
  string,
  struct,
  u8,
  union,
  variant,
} from 'nson';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { decorate, make } from '../support/classes.js';
import { formats } from '../support/formats.js';
import { useFreshCopies } from '../support/fresh-copy.js';
import { jit } from '../support/mode.js';

/** Counts every use of the global `Function`, and refuses them from the given one on, as a strict CSP does. */
function watchFunction(refuseFrom = Number.POSITIVE_INFINITY) {
  const watch = { uses: 0 };
  const use = (target: FunctionConstructor, source: string[]) => {
    if (watch.uses++ >= refuseFrom) throw new EvalError('Code generation from strings disallowed for this context');
    return target(...source);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct: use, apply: (target, _, source) => use(target, source) }));
  return watch;
}

/** A class that has no codec yet. Its converter records the stack that it is called from. */
function freshReading() {
  const stacks: string[] = [];
  const trace = (level: number) => {
    stacks.push(new Error().stack ?? '');
    return level;
  };
  class Reading {
    @NsonField(string) device = 'hall';
    @NsonField(convert(u8, { to: trace, from: trace })) level = 7;
    @NsonField(array(u8)) history = [1, 2];
  }
  return { Reading, stacks };
}

afterEach(() => {
  vi.unstubAllGlobals();
  configure({ jit });
});

describe.each(formats)('code generation in $name', ({ options, encode, decode, roundTrip, codecOf }) => {
  function engines(overrides?: { jit: boolean }) {
    const { Reading, stacks } = freshReading();
    expect(roundTrip(Reading, new Reading(), overrides)).toStrictEqual(new Reading());
    return [/\bwrite_Reading_/.test(stacks[0]), /\bread_Reading_/.test(stacks[1])];
  }

  it('runs the engine that this project is meant to test', () => {
    expect(engines()).toEqual([jit, jit]);
  });

  it.each([true, false])('follows configure({ jit: %s }) unless the call says otherwise', (setting) => {
    configure({ jit: setting });
    expect(engines()).toEqual([setting, setting]);
    expect(engines({ jit: !setting })).toEqual([!setting, !setting]);
  });

  it('follows configure for a class that is already in use', () => {
    const { Reading, stacks } = freshReading();
    for (const setting of [true, false, true]) {
      configure({ jit: setting });
      serialize(new Reading(), options);
    }
    expect(stacks.map((stack) => /\bwrite_Reading_/.test(stack))).toEqual([true, false, true]);
  });

  it('generates once for a class', () => {
    const watch = watchFunction();
    const { Reading } = freshReading();
    roundTrip(Reading, new Reading(), { jit: true });
    expect(watch.uses).toBeGreaterThan(0);
    watch.uses = 0;
    roundTrip(Reading, new Reading(), { jit: true, maxDepth: 9 });
    codecOf(Reading, { jit: true }).encode(new Reading());
    expect(watch.uses).toBe(0);
  });

  it.each(['option', 'configure'])('never touches Function when jit is turned off by %s', (way) => {
    const watch = watchFunction();
    configure({ jit: way === 'option' });
    const { Reading } = freshReading();
    const list = codecOf(array(Reading), way === 'option' ? { jit: false } : {});
    const bytes = list.encode([new Reading()]);
    expect(list.decode(bytes)).toStrictEqual([new Reading()]);
    expect(list.decodePrefix(bytes).end).toBe(list.sizeOf([new Reading()]));
    expect(list.encodeInto([new Reading()], new Uint8Array(200))).toBe(bytes.length);
    expect(watch.uses).toBe(0);
  });

  const names = [
    'class',
    'return',
    'a"b',
    "a'b",
    'a\\',
    'a\nb',
    'a\u2028b',
    '`${',
    '*/',
    '0',
    '"];globalThis.ran=1;//',
  ];

  it.each(names)('keeps the name %j as text', (name) => {
    const Named = decorate(class {}, { [name]: [u8], renamed: [u8, { name: `${name}!` }] });
    Object.defineProperty(Named, 'name', { value: name });
    const value = make(Named, { [name]: 1, renamed: 2 });
    const watch = watchFunction();
    const bytes = encode(Named, value, { jit: true });
    expect(watch.uses).toBeGreaterThan(0);
    expect(bytes).toEqual(encode(Named, value, { jit: false }));
    expect(decode(Named, bytes)).toStrictEqual(value);
    expect(globalThis).not.toHaveProperty('ran');
  });
});

describe.each(formats)('the generated path in $name', ({ encode, decode, keyed }) => {
  const generated = { jit: true };

  /** A class whose getter and constructor note which engine calls them. */
  function tracedClass(Base = class {}) {
    const callers: string[] = [];
    // The closures reach a field through `readField`, and make an instance through `assemble`.
    const trace = () => {
      const caller = new Error().stack?.match(/\b(write_|read_|readField|assemble)/);
      if (caller) callers.push(caller[1]);
    };
    class Traced extends Base {
      constructor() {
        super();
        trace();
      }
      @NsonField(u8) get lastLevel() {
        trace();
        return 7;
      }
      set lastLevel(_) {}
      // Keys of one length could make an mbon dict, which the closures read.
      @NsonField(u8, { default: 1 }) id = 1;
    }
    return { Traced, callers };
  }

  function expectGenerated(type: unknown, value: unknown, callers: string[]) {
    expect(decode(type, encode(type, value, generated), generated)).toEqual(value);
    expect(callers).toEqual(['write_', 'read_']);
  }

  it.each([
    ['a name', [u8, { name: 'l' }], 1],
    ['aliases', [u8, { aliases: ['l'] }], 1],
    ['an optional field', [u8, { optional: true }], 1],
    ['an optional field that is absent', [u8, { optional: true }], undefined],
    ['an empty option', [option(string)], null],
    ['a default', [u8, { default: 3 }], 1],
    ...(keyed ? [['a skipped field', [u8, { default: 0, skipIf: (level) => level === 0 }], 0]] : []),
  ])('keeps a class with %s', (_, field, level) => {
    const { Traced, callers } = tracedClass(decorate(class {}, { level: field }));
    expectGenerated(Traced, make(Traced, { level }), callers);
  });

  it.each([{ renameAll: 'kebab-case' }, { denyUnknownFields: true }])('keeps a class with %j', (options) => {
    const { Traced, callers } = tracedClass();
    NsonClass(options)(Traced);
    expectGenerated(Traced, new Traced(), callers);
  });

  const taggings = keyed ? [{}, { tag: 'type' }, { tag: 't', content: 'c' }, { untagged: true }] : [{}];

  describe.each(taggings)('under the tagging %j', (tagging) => {
    it('keeps the class of a variant', () => {
      const { Traced, callers } = tracedClass();
      expectGenerated(variant({ Stop: null, Traced }, tagging), { tag: 'Traced', value: new Traced() }, callers);
    });

    it('keeps the class of a union', () => {
      const { Traced, callers } = tracedClass();
      expectGenerated(union({ Traced }, tagging), new Traced(), callers);
    });

    it('keeps an @NsonVariant', () => {
      @NsonClass(tagging)
      class Base {}
      const { Traced, callers } = tracedClass(Base);
      NsonVariant('Traced', { index: 0 })(Traced);
      expectGenerated(Base, new Traced(), callers);
    });
  });

  it('is told apart from the closures', () => {
    const { Traced, callers } = tracedClass();
    decode(Traced, encode(Traced, new Traced(), { jit: false }), { jit: false });
    expect(callers).toEqual(['readField', 'assemble']);
  });

  it.runIf(keyed)('hands a message with an unknown key to the closures', () => {
    const { Traced, callers } = tracedClass();
    decode(Traced, encode(struct({ lastLevel: u8, other: u8 }), { lastLevel: 7, other: 1 }), generated);
    expect(callers).toEqual(['assemble']);
  });
});

const freshCopy = useFreshCopies();

// A refusal is remembered, so each case loads a copy of its own.
describe.each(formats)('refused code generation in $name', ({ options, encode }) => {
  it.each([0, 1, 2])('falls back to closures after %i generated functions', async (allowed) => {
    const expected = freshReading().Reading;
    const bytes = encode(array(expected), [new expected()]);
    const copy = await freshCopy();
    const watch = watchFunction(allowed);
    for (const { Reading } of [freshReading(), freshReading(), freshReading()]) {
      const list = copy.codec(copy.array(Reading), { ...options, jit: true });
      expect(list.encode([new Reading()])).toEqual(bytes);
      expect(list.decode(bytes)).toStrictEqual([new Reading()]);
    }
    expect(watch.uses).toBe(allowed + 1);
  });
});

describe('a failure that is no refusal', () => {
  async function expectToSurface(breakOnce: () => Promise<unknown> | unknown, cause: Error) {
    const blame = cause instanceof RangeError ? /call stack/ : /^a bug in nson's code generator.*jit: false/;
    const copy = await freshCopy();
    await breakOnce();
    const write = () => copy.serialize([1], { type: copy.array(copy.u8), jit: true });
    expect(write).toThrow(expect.objectContaining({ cause, message: expect.stringMatching(blame) }));
    const watch = watchFunction();
    write();
    expect(watch.uses).toBe(2);
  }

  it('surfaces from the generator', async () => {
    const crash = new TypeError('a bug');
    await expectToSurface(async () => {
      const { Code } = await import('../../src/codegen/code.js');
      vi.spyOn(Code.prototype, 'add').mockImplementationOnce(() => {
        throw crash;
      });
    }, crash);
  });

  it.each([new SyntaxError('a bug'), new RangeError('Maximum call stack size exceeded')])('surfaces: %s', (cause) => {
    const construct = () => {
      vi.unstubAllGlobals();
      throw cause;
    };
    return expectToSurface(() => vi.stubGlobal('Function', new Proxy(Function, { construct })), cause);
  });
});
