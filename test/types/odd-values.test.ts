import { runInNewContext } from 'node:vm';
import * as n from 'nson';
import { bincodeWith } from 'nson/bincode';
import { toExtendedJson, toJson } from 'nson/json';
import { decodeStream } from 'nson/stream';
import { describe, expect, it } from 'vitest';
import { decorate } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const optional = { level: [n.option(n.u8)] };
const Patch = decorate(class {}, optional);
const Loose = n.struct({ level: n.option(n.u8) });
const BUILT_INS = '[Promise.resolve({}), { then() {} }, new Map(), new Set(), new Date(), [], new Uint8Array(1)]';
const builtIns = [...runInNewContext(BUILT_INS), Promise.resolve({}), new Map(), new Date(), new ArrayBuffer(1), n.m()];

/** Typed arrays whose memory is gone: one transferred, one beyond the end of a buffer that shrank. */
function gone(Class = Uint8Array) {
  const [moved, buffer] = [new Class(4), new ArrayBuffer(16, { maxByteLength: 16 })];
  const shrunk = new Class(buffer, 8, 2);
  structuredClone(moved, { transfer: [moved.buffer] });
  buffer.resize(4);
  return [moved, shrunk];
}

/** As Vue's `reactive`: it wraps objects, arrays and maps at any depth. */
function deep(target) {
  if (typeof target !== 'object' || !/ (Object|Array|Map)]/.test(Object.prototype.toString.call(target))) return target;
  return new Proxy(target, {
    get(_, key, proxy) {
      if (!(target instanceof Map)) return deep(Reflect.get(target, key, proxy));
      return typeof target[key] === 'function' ? (...all) => deep(target[key](...all)) : target[key];
    },
  });
}

const expectInvalid = (action) => expect(failure(action).code).toBe('INVALID_VALUE');

describe.each(formats)('odd values in $name', ({ encode, decode, codecOf, options }) => {
  it('takes no built-in for an object with fields', () => {
    for (const type of [Patch, Loose]) {
      for (const value of builtIns) expectInvalid(() => encode(type, value));
      for (const value of builtIns) expectInvalid(() => toJson(value, { type }));
    }
    for (const type of [Patch, Loose, n.record(n.u8), n.array(n.u8)])
      for (const promise of builtIns.slice(0, 2))
        expect(failure(() => encode(type, promise)).message).toContain('await');
  });

  it('takes a decorated class that extends a built-in or has a tag', () => {
    class Tagged {
      [Symbol.toStringTag] = 'Map';
    }
    for (const Base of [Map, Date, Tagged]) {
      const Own = decorate(class extends Base {}, optional);
      for (const type of [Own, Patch, Loose])
        expect(encode(type, Object.assign(new Own(), { level: 3 }))).toEqual(encode(Loose, { level: 3 }));
    }
  });

  it('refuses memory that is gone, and takes an empty array', () => {
    const codec = codecOf(n.unit);
    for (const bytes of gone()) {
      for (const type of [n.binary, n.bounded(n.binary, 9), n.typedArray(Uint8Array)]) {
        expectInvalid(() => encode(type, bytes));
        expectInvalid(() => toJson(bytes, { type }));
        expect(decode(type, encode(type, new Uint8Array()))).toEqual(new Uint8Array());
      }
    }
    for (const floats of gone(Float32Array)) expectInvalid(() => encode(n.typedArray(Float32Array), floats));
    const window = new DataView(new ArrayBuffer(4));
    structuredClone(window.buffer, { transfer: [window.buffer] });
    for (const input of [...gone(), ...gone(Float32Array), window, window.buffer]) {
      expectInvalid(() => codec.decode(input));
      expectInvalid(() => codec.decodePrefix(input));
      expectInvalid(() => codec.encodeInto(null, input));
      expectInvalid(() => n.view(Loose, input, options));
    }
  });

  it('refuses memory that goes while it is in use', async () => {
    const [bytes, slot] = [encode(Loose, { level: 3 }).slice(), new n.Slot(n.u8, options)];
    const lazy = n.view(Loose, bytes, options);
    structuredClone(0, { transfer: [bytes.buffer, slot.buffer.buffer] });
    for (const action of [() => lazy.level, () => slot.read(0), () => slot.write(1)]) expectInvalid(action);
    await expect(decodeStream(Loose, [bytes], options).next()).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  });

  it('works behind a deep proxy', () => {
    const Inner = decorate(class {}, { id: [n.Id], at: [n.TimeStamp] });
    const type = n.struct({ inner: Inner, tags: n.map(n.string, n.array(n.u8)), kind: n.variant({ On: n.u8 }) });
    const inner = Object.assign(new Inner(), { id: n.Id.generate(), at: new n.TimeStamp(5n) });
    const value = { inner, tags: new Map([['a', [1]]]), kind: { tag: 'On', value: 1 } };
    const bytes = encode(type, value);
    const state = deep({ type, value, options, codec: codecOf(type), slot: new n.Slot(n.u16, options) });
    expect(n.serialize(state.value, { ...state.options, type: state.type })).toEqual(bytes);
    expect(n.deserialize(state.type, bytes, state.options)).toEqual(value);
    expect(state.codec.decode(state.codec.encode(state.value))).toEqual(value);
    expect(toJson(state.value, { type: state.type })).toEqual(toJson(value, { type }));
    expect(deep(n.view(type, bytes, options)).inner.id.equals(inner.id)).toBe(true);
    expect(state.slot.read(state.slot.write(513).length)).toBe(513);
  });
});

describe('dynamic values', () => {
  it('work behind a deep proxy', () => {
    const map = n.m({ list: [n.u8(1), n.Id.generate()], inner: { at: new n.TimeStamp(5n) } });
    const proxy = deep(map);
    proxy.getArray('list').push('more');
    expect([proxy.toBytes(), String(proxy), proxy.equals(map)]).toEqual([map.toBytes(), String(map), true]);
  });

  it('refuse a promise, and memory that is gone', () => {
    expect(failure(() => n.m({ late: Promise.resolve(1) })).message).toContain('await');
    expect(failure(() => n.serialize(Promise.resolve(1))).message).toContain('await');
    const bytes = Uint8Array.of(1);
    const map = n.m({ bytes });
    structuredClone(bytes, { transfer: [bytes.buffer] });
    expectInvalid(() => map.equals(n.m({ bytes: new Uint8Array() })));
    expectInvalid(() => n.m({ bytes }));
    for (const use of [n.serialize, n.toPlain, String, JSON.stringify, toJson, toExtendedJson])
      expectInvalid(() => use(map));
  });
});

it('answers a wrong argument with an NsonError', () => {
  for (const values of [n.m({ a: 1 }), n.a([1])]) {
    expectInvalid(() => values.forEach(undefined));
    expect(failure(() => values.getU8(Symbol())).code).toBe('MISSING_FIELD');
  }
});

it('takes null for no options', () => {
  n.configure(null);
  expect(n.serialize('On', { type: n.enumeration(['On'], null), format: bincodeWith(null) })).toEqual(Uint8Array.of(0));
});

it('makes types that a store does not take for plain data', () => {
  expect(Object.getPrototypeOf(Loose)).not.toBe(Object.prototype);
});
