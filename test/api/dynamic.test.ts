import { inspect } from 'node:util';
import fc from 'fast-check';
import {
  a,
  array,
  deserialize,
  dynamic,
  f32,
  f64,
  fromValue,
  Id,
  i8,
  i16,
  i32,
  i64,
  m,
  NsonArray,
  NsonField,
  NsonMap,
  record,
  serialize,
  string,
  struct,
  TimeStamp,
  timestamp,
  toPlain,
  toValue,
  u8,
  u16,
  u32,
  u64,
} from 'nson';
import { describe, expect, it } from 'vitest';
import { make } from '../support/classes.js';
import { failure } from '../support/failure.js';
import { formats } from '../support/formats.js';

const id = Id.fromHex('019b76daa8000001c0ffee42');

/** For each of the 18 types: its getter, a value, what the getter gives, and its text. */
const everyType = [
  ['getNull', null, null, 'Null'],
  ['getBool', true, true, 'Bool(true)'],
  ['getU8', u8(255), 255, 'U8(255)'],
  ['getI8', i8(-128), -128, 'I8(-128)'],
  ['getU16', u16(65535), 65535, 'U16(65535)'],
  ['getI16', i16(-300), -300, 'I16(-300)'],
  ['getU32', u32(2 ** 32 - 1), 2 ** 32 - 1, 'U32(4294967295)'],
  ['getI32', i32(-70000), -70000, 'I32(-70000)'],
  ['getU64', u64(2n ** 64n - 1n), 2n ** 64n - 1n, 'U64(18446744073709551615)'],
  ['getI64', i64(-5n), -5n, 'I64(-5)'],
  ['getF32', f32(0.1), Math.fround(0.1), 'F32(0.1)'],
  ['getF64', f64(2), 2, 'F64(2.0)'],
  ['getString', 'hall', 'hall', 'String("hall")'],
  ['getBinary', Uint8Array.of(0, 171), Uint8Array.of(0, 171), 'Binary(0x00ab)'],
  ['getTimeStamp', new TimeStamp(9n), new TimeStamp(9n), 'TimeStamp(9)'],
  ['getId', id, id, 'Id(019b76daa8000001c0ffee42)'],
  ['getArray', a([1, 'b']), a([1, 'b']), 'Array([I32(1), String("b")])'],
  ['getMap', m({ k: null }), m({ k: null }), 'Map{"k": Null}'],
] as const;
const oneOfEach = () => m(Object.fromEntries(everyType.map(([getter, value]) => [getter, value])));

const nested = (levels: number) => Array.from({ length: levels - 1 }).reduce((inner) => [inner], []);

class Lamp {
  @NsonField(string, { name: 'n' }) name = 'desk';
  @NsonField(u8) level = 7;
}

describe('building dynamic values', () => {
  it.each([
    [0, 'I32(0)'],
    [2 ** 31 - 1, 'I32(2147483647)'],
    [-(2 ** 31), 'I32(-2147483648)'],
    [2 ** 31, 'F64(2147483648.0)'],
    [0.5, 'F64(0.5)'],
    [-0, 'F64(-0.0)'],
    [Number.NaN, 'F64(NaN)'],
    [1n, 'I64(1)'],
    [-(2n ** 63n), 'I64(-9223372036854775808)'],
    [2n ** 63n - 1n, 'I64(9223372036854775807)'],
    [2n ** 63n, 'U64(9223372036854775808)'],
  ])('takes the bare number %s as %s', (value, text) => {
    expect(String(m({ value }).get('value'))).toBe(text);
    expect(String(deserialize(dynamic, serialize(value, { type: dynamic })))).toBe(text);
  });

  it('detects nested objects, arrays, Maps and decorated instances', () => {
    const doc = m({ rooms: [{ lamp: new Lamp() }], index: new Map([['10', [true]]]) });
    expect(doc.getArray('rooms').getMap(0).getMap('lamp')).toStrictEqual(m({ n: 'desk', level: u8(7) }));
    expect(doc.getMap('index').getArray('10').getBool(0)).toBe(true);
  });

  it('treats undefined as JSON does', () => {
    expect(toPlain(m({ gone: undefined, list: [undefined], inner: { gone: undefined } }))).toStrictEqual({
      list: [null],
      inner: {},
    });
    expect(toPlain(a(new Array(2)))).toEqual([null, null]);
    expect(m({ key: 1 }).set('key', undefined).has('key')).toBe(false);
  });

  it.each([
    ['a Date', new Date(0), /TimeStamp/],
    ['a Set', new Set([1]), /a dynamic value/],
    ['a function', () => 1, /a dynamic value/],
    ['a symbol', Symbol('s'), /a dynamic value/],
    ['a Float32Array', new Float32Array(1), /a dynamic value/],
    ['a Map with a numeric key', new Map([[1, 2]]), /a string as the key/],
    ['a bigint above 64 bits', 2n ** 64n, /u64/],
    ['a bigint below 64 bits', -(2n ** 63n) - 1n, /i64/],
  ])('refuses %s, with its path', (_, value, message) => {
    const expected = { code: 'INVALID_VALUE', path: 'list[1].at', message: expect.stringMatching(message) };
    const fields = { list: [0, { at: value }] };
    expect(failure(() => m(fields))).toMatchObject(expected);
    expect(failure(() => serialize(fields, { type: dynamic }))).toMatchObject(expected);
  });

  it.each([
    ['u8(256)', () => u8(256)],
    ['u16(-1)', () => u16(-1)],
    ['i32(1.5)', () => i32(1.5)],
    ['u64(2 ** 60)', () => u64(2 ** 60)],
    ['f32(1e39)', () => f32(1e39)],
    ['m([])', () => m([])],
    ['m(null)', () => m(null)],
    ['m(instance)', () => m(new Lamp())],
    ['a({})', () => a({})],
    ['new NsonMap({})', () => new NsonMap({})],
    ['new NsonMap([1])', () => new NsonMap([1])],
    ['new NsonArray(3)', () => new NsonArray(3)],
  ])('refuses %s', (_, build) => {
    expect(failure(build).code).toBe('INVALID_VALUE');
  });

  it('stops at a cycle, wherever it is met', () => {
    const object = {};
    object.self = object;
    expect(failure(() => m(object)).code).toBe('LIMIT_EXCEEDED');

    const [loop, twin] = [m(), m()].map((map) => map.set('self', map));
    for (const use of [String, toPlain, JSON.stringify, serialize, (map) => map.equals(twin)]) {
      expect(failure(() => use(loop)).code).toBe('LIMIT_EXCEEDED');
    }
  });

  it('handles the deepest nesting that a message may have', () => {
    const deep = a(nested(1024));
    expect(NsonArray.fromBytes(deep.toBytes()).equals(deep)).toBe(true);
    expect(String(deep)).toBe('Array(['.repeat(1024) + '])'.repeat(1024));
    expect(failure(() => a(nested(1025)).toBytes()).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('typed getters', () => {
  it.each(everyType)('%s gives the bare value of its own type and of no other', (getter, value, bare) => {
    const doc = oneOfEach();
    expect(doc[getter](getter)).toStrictEqual(bare);
    expect(a([value])[getter](0)).toStrictEqual(bare);
    for (const [key] of everyType.filter(([other]) => other !== getter)) {
      expect(failure(() => doc[getter](key))).toMatchObject({ code: 'TYPE_MISMATCH', path: key });
    }
    expect(failure(() => doc[getter]('absent'))).toMatchObject({ code: 'MISSING_FIELD', path: 'absent' });
    expect(failure(() => a([value])[getter](1))).toMatchObject({ code: 'MISSING_FIELD', path: '[1]' });
  });

  it('get keeps the width', () => {
    const count = m({ count: u8(3) }).get('count');
    expect(count).toMatchObject({ kind: 'u8', value: 3 });
    expect(Number(count)).toBe(3);
  });

  it('isNull tells null from a missing value', () => {
    const doc = m({ none: null, zero: 0 });
    expect(['none', 'zero', 'absent'].map((key) => doc.isNull(key))).toEqual([true, false, false]);
    expect([0, 1].map((index) => a([null]).isNull(index))).toEqual([true, false]);
  });
});

describe('NsonMap', () => {
  it('behaves as a Map under any sequence of changes, and keeps that order in its bytes', () => {
    const key = fc.constantFrom('b', '10', '2', '__proto__', 'size', '$bin');
    const change = fc.tuple(fc.constantFrom('set', 'set', 'set', 'delete', 'clear'), key, fc.string());
    fc.assert(
      fc.property(fc.array(change), key, (changes, probe) => {
        const [ours, model] = [new NsonMap(), new Map()];
        for (const [method, ...values] of changes) {
          const expected = model[method](...values);
          expect(ours[method](...values)).toBe(expected === model ? ours : expected);
        }
        const seenIn = (map) => {
          const visits = [];
          map.forEach((value, name, self) => {
            visits.push([value, name, self === map]);
          });
          return [map.size, map.has(probe), map.get(probe), visits, ...map, ...map.keys(), ...map.values()];
        };
        expect(seenIn(ours)).toEqual(seenIn(model));
        expect(seenIn(NsonMap.fromBytes(ours.toBytes()))).toEqual(seenIn(model));
      }),
    );
  });

  it('is unchanged by a set that fails', () => {
    const doc = m({ at: 1 });
    expect(failure(() => doc.set('at', new Date())).path).toBe('at');
    expect(failure(() => doc.set(1, 1)).code).toBe('INVALID_VALUE');
    expect(doc).toStrictEqual(m({ at: 1 }));
  });

  it('gives its nested containers, not copies', () => {
    const doc = m({ tags: [] });
    doc.getArray('tags').push('new');
    expect(toPlain(doc)).toEqual({ tags: ['new'] });
  });
});

describe('NsonArray', () => {
  it('grows, shrinks and iterates', () => {
    const list = a(['a']);
    expect(list.push('b', undefined)).toBe(3);
    expect(list.set(0, 'A').set(3, 'last').pop()).toBe('last');
    expect([list.length, list.size, ...list]).toEqual([3, 3, 'A', 'b', null]);
    const visits = [];
    list.forEach((item, index) => {
      visits.push([index, item]);
    });
    expect(visits).toEqual([...['A', 'b', null].entries()]);
    expect([...list.entries()]).toEqual(visits);
  });

  it.each([-1, 0.5, 2, 'length'])('has no place %s', (index) => {
    expect(a(['a']).get(index)).toBeUndefined();
    expect(failure(() => a(['a']).set(index, 1)).code).toBe('INVALID_VALUE');
  });
});

describe('equality', () => {
  it('holds for copies, whatever the order of the keys', () => {
    const reversed = new NsonMap([...NsonMap.fromBytes(oneOfEach().toBytes())].reverse());
    expect(oneOfEach().equals(reversed)).toBe(true);
    expect(a([Number.NaN, 0.5, -0]).equals(a([f64(Number.NaN), f64(0.5), f64(0)]))).toBe(true);
  });

  it('tells every type, width and value apart', () => {
    const values = [
      ...everyType.map(([, value]) => value),
      ...[false, u8(1), i8(1), 1, 1n, '1', new TimeStamp(1n), Id.generate(), Uint8Array.of(0), Uint8Array.of(0, 1)],
      ...[[], {}, ['b', 1], { j: null }, { k: null, j: null }],
    ];
    for (const [i, left] of values.entries()) {
      expect(values.map((right) => a([left]).equals(a([right])))).toEqual(values.map((_, j) => i === j));
    }
    expect([{}, null, undefined].map((other) => m().equals(other))).toEqual([false, false, false]);
  });
});

describe('text', () => {
  it.each([
    ...everyType.map(([, value, , text]) => [text, value]),
    ['F64(1e16)', 1e16],
    ['F64(0.0001)', 0.0001],
    ['F64(1.5e-5)', 0.000015],
    ['F32(-inf)', f32(-Infinity)],
    ['F32(16777216.0)', f32(2 ** 24 + 1)],
    [String.raw`String("\"\\\n\u{1b}'é")`, '"\\\n\x1b\'é'],
    [String.raw`Map{"a\tb": Array([])}`, { 'a\tb': [] }],
  ])('is %s, as in Rust', (text, value) => {
    expect(String(a([value]))).toBe(`Array([${text}])`);
  });

  it('is what console.log shows', () => {
    expect(inspect({ doc: m({ n: [u8(3)] }), n: u8(3) })).toBe('{ doc: Map{"n": Array([U8(3)])}, n: U8(3) }');
  });

  it('has 64-bit integers as strings in JSON.stringify', () => {
    const doc = m({ n: u8(3), list: [2n ** 63n, new TimeStamp(9n), id] });
    expect(JSON.parse(JSON.stringify(doc))).toEqual({ n: 3, list: ['9223372036854775808', '9', id.toHex()] });
    expect(JSON.stringify(i64(-1n))).toBe('"-1"');
  });
});

describe('toBytes and fromBytes', () => {
  it.each([
    ['a map', NsonMap, m({ level: u8(7) }), struct({ level: u8 }), { level: 7 }],
    ['an array', NsonArray, a([u8(7)]), array(u8), [7]],
  ])('write %s in the document form, and read both forms', (_, Class, value, type, twin) => {
    expect(value.toBytes()).toEqual(serialize(twin, { type, document: true }));
    expect(serialize(value)).toEqual(serialize(twin, { type }));
    expect(Class.fromBytes(value.toBytes())).toStrictEqual(value);
    expect(Class.fromBytes(serialize(value))).toStrictEqual(value);
  });

  it('keep all 18 types, and dynamic takes a document for a map', () => {
    expect(deserialize(dynamic, oneOfEach().toBytes())).toStrictEqual(oneOfEach());
    expect(deserialize(dynamic, serialize(oneOfEach()))).toStrictEqual(oneOfEach());
  });

  it('refuse the other container, a cut document and a key that NSON cannot hold', () => {
    expect(failure(() => NsonMap.fromBytes(serialize(a([1])))).code).toBe('TYPE_MISMATCH');
    expect(failure(() => NsonArray.fromBytes(serialize(m({ k: 1 })))).code).toBe('TYPE_MISMATCH');
    expect(failure(() => NsonMap.fromBytes(oneOfEach().toBytes().subarray(0, 40))).code).toBe('TRUNCATED');
    expect(failure(() => m({ ['k'.repeat(255)]: 1 }).toBytes()).code).toBe('INVALID_VALUE');
  });
});

describe('conversions', () => {
  it('toPlain gives ordinary data', () => {
    const rest = { id, at: new TimeStamp(1n), raw: Uint8Array.of(1) };
    expect(toPlain(m({ list: [u8(1), u64(2n), { x: f32(0.5) }], ...rest }))).toStrictEqual({
      list: [1, 2n, { x: 0.5 }],
      ...rest,
    });
  });

  it('toPlain keeps __proto__ as an ordinary key', () => {
    const plain = toPlain(new NsonMap([['__proto__', { admin: true }]]));
    expect(Object.entries(plain)).toEqual([['__proto__', { admin: true }]]);
    expect(plain.admin).toBeUndefined();
  });

  it('toValue and fromValue go by the layout', () => {
    expect(toValue(new Lamp())).toStrictEqual(m({ n: 'desk', level: u8(7) }));
    expect(toValue(new Date(5000), { type: timestamp('s') })).toStrictEqual(new TimeStamp(5n));
    expect(fromValue(Lamp, m({ level: 9, n: 'hall', extra: 1 }))).toStrictEqual(make(Lamp, { name: 'hall', level: 9 }));
  });

  it.each([
    ['INVALID_VALUE', () => toValue([make(Lamp, { level: 256 })], { type: array(Lamp) })],
    ['INVALID_VALUE', () => fromValue(array(Lamp), a([{ n: '', level: 256 }]))],
    ['TYPE_MISMATCH', () => fromValue(array(Lamp), a([{ n: '', level: 'high' }]))],
    ['MISSING_FIELD', () => fromValue(array(Lamp), a([{ n: '' }]))],
  ])('report %s with a path and no offset', (code, convert) => {
    expect(failure(convert)).toMatchObject({ code, path: '[0].level', offset: undefined });
  });
});

describe.each(formats)('the dynamic type in $name', ({ encode, decode, roundTrip, codecOf, keyed }) => {
  class Envelope {
    @NsonField(string) topic = 'hall';
    @NsonField(dynamic) body = null;
  }

  it.runIf(!keyed)('is refused, with the field named', () => {
    expect(failure(() => codecOf(Envelope))).toMatchObject({
      code: 'INVALID_SCHEMA',
      message: expect.stringContaining('body'),
    });
  });

  describe.runIf(keyed)('which describes its values', () => {
    it('carries any nesting of the types that all such formats have', () => {
      const { value } = fc.letrec((tie) => ({
        value: fc.oneof(
          { maxDepth: 3 },
          fc.oneof(fc.constant(null), fc.string(), fc.integer(), fc.double().map(f64), fc.float().map(f32)),
          fc.array(tie('value'), { maxLength: 4 }).map(a),
          fc.dictionary(fc.string({ minLength: 1 }), tie('value'), { maxKeys: 4 }).map(m),
        ),
      }));
      fc.assert(
        fc.property(value, (body) => {
          expect(roundTrip(dynamic, { body })).toStrictEqual(m({ body }));
        }),
      );
    });

    it('reads what a class wrote, and writes what the class reads', () => {
      const value = decode(dynamic, encode(Lamp, new Lamp()));
      expect(toPlain(value)).toEqual({ n: 'desk', level: 7 });
      expect(decode(Lamp, encode(dynamic, value))).toStrictEqual(new Lamp());
    });

    it('is a field like any other', () => {
      const envelope = make(Envelope, { body: m({ readings: [i16(-4)] }) });
      expect(roundTrip(Envelope, envelope)).toStrictEqual(envelope);
      expect(codecOf(Envelope).sizeOf(envelope)).toBe(encode(Envelope, envelope).length);
      expect(codecOf(Envelope).maxSize).toBeUndefined();
      expect(failure(() => encode(Envelope, { topic: '', body: [new Date()] })).path).toBe('body[0]');
    });

    it('keeps unknown fields in a flattened record', () => {
      class Known {
        @NsonField(string) topic;
        @NsonField(record(dynamic), { flatten: true }) rest;
      }
      const bytes = encode(dynamic, m({ topic: 'hall', added: [i16(1), { deep: null }] }));
      expect(encode(Known, decode(Known, bytes))).toEqual(bytes);
    });

    it('takes only a map as NsonMap and only an array as NsonArray', () => {
      expect(roundTrip(NsonMap, m({ k: [] }))).toStrictEqual(m({ k: [] }));
      expect(failure(() => encode(NsonMap, a())).code).toBe('INVALID_VALUE');
      expect(failure(() => decode(NsonArray, encode(NsonMap, m()))).code).toBe('TYPE_MISMATCH');
    });

    it('copies binary unless zeroCopy is set', () => {
      const bytes = encode(dynamic, m({ raw: Uint8Array.of(1, 2) }));
      expect(decode(dynamic, bytes).getBinary('raw').buffer).not.toBe(bytes.buffer);
      expect(decode(dynamic, bytes, { zeroCopy: true }).getBinary('raw').buffer).toBe(bytes.buffer);
    });

    it('obeys maxDepth both ways', () => {
      const bytes = encode(dynamic, nested(4), { maxDepth: 4 });
      expect(toPlain(decode(dynamic, bytes, { maxDepth: 4 }))).toEqual(nested(4));
      expect(failure(() => encode(dynamic, nested(4), { maxDepth: 3 })).code).toBe('LIMIT_EXCEEDED');
      expect(failure(() => decode(dynamic, bytes, { maxDepth: 3 })).code).toBe('LIMIT_EXCEEDED');
    });

    it('reports a message that is cut anywhere', () => {
      const bytes = encode(dynamic, m({ list: [1, 'two'], inner: { half: 0.5 } }));
      for (let length = 0; length < bytes.length; length++) {
        expect(failure(() => decode(dynamic, bytes.subarray(0, length))).code).toBe('TRUNCATED');
      }
    });
  });
});
