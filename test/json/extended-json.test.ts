import fc from 'fast-check';
import {
  a,
  f32,
  f64,
  Id,
  i8,
  i16,
  i32,
  i64,
  m,
  NsonField,
  NsonMap,
  serialize,
  TimeStamp,
  u8,
  u16,
  u32,
  u64,
} from 'nson';
import { fromExtendedJson, toExtendedJson } from 'nson/json';
import { describe, expect, test } from 'vitest';
import { parseJson } from '../../src/json/extended/parse.js';
import { printJson } from '../../src/json/extended/print.js';
import { failure } from '../support/failure.js';

const runs = { seed: 20_261, numRuns: 500 };
const refusal = (text) => failure(() => fromExtendedJson(text));
// Debug text shows widths, key order and the sign of zero; `equals` ignores the last two.
const debug = (value) => String(a([value]));

describe('both directions', () => {
  test.each([
    ['null', null],
    ['false', false],
    ['"\\u0001\\t\\"\\\\ü𝄞"', '\u0001\t"\\ü𝄞'],
    ['-7', i32(-7)],
    ['{"$i8":-7}', i8(-7)],
    ['{"$u8":7}', u8(7)],
    ['{"$i16":-700}', i16(-700)],
    ['{"$u16":700}', u16(700)],
    ['{"$u32":7}', u32(7)],
    ['{"$i64":-9007199254740993}', i64(-9007199254740993n)],
    ['{"$u64":18446744073709551615}', u64(2n ** 64n - 1n)],
    ['2.0', f32(2)],
    ['-0.0', f32(-0)],
    ['0.10000000149011612', f32(0.1)],
    ['{"$f32":"NaN"}', f32(Number.NaN)],
    ['{"$f32":"Infinity"}', f32(Infinity)],
    ['{"$f64":"-Infinity"}', f64(-Infinity)],
    ['{"$f64":-0.0}', f64(-0)],
    ['{"$f64":0.00002}', f64(2e-5)],
    ['{"$f64":2e-6}', f64(2e-6)],
    ['{"$f64":2e16}', f64(2e16)],
    ['{"$bin":"+/8="}', Uint8Array.of(0xfb, 0xff)],
    ['{"$bin":""}', new Uint8Array()],
    ['{"$tim":0}', new TimeStamp(0n)],
    ['{"$mid":"00112233445566778899aabb"}', Id.fromHex('00112233445566778899AABB')],
    ['[[],{}]', a([[], {}])],
    ['{"z":1,"9":2,"1":3,"__proto__":4}', m().set('z', 1).set('9', 2).set('1', 3).set('__proto__', 4)],
    ['{"$u8":1,"more":2}', m({ $u8: 1, more: 2 })],
    ['{"$u8":{"$u8":1}}', m({ $u8: u8(1) })],
    ['{"$bin":[1]}', m({ $bin: [1] })],
    ['{"$i32":1}', m({ $i32: 1 })],
    ['{"constructor":1}', m({ constructor: 1 })],
  ])('%s', (text, value) => {
    expect(toExtendedJson(value)).toBe(text);
    expect(debug(fromExtendedJson(text))).toBe(debug(value));
  });

  const text = fc.string({ unit: 'binary' });
  const bits = (count) => fc.bigInt(0n, 2n ** BigInt(count) - 1n);
  const signed = (count) => bits(count).map((value) => BigInt.asIntN(count, value));
  const scalar = fc.oneof(
    fc.constantFrom(null, true, false),
    text,
    ...[u8, u16, u32].map((sized, index) => bits(8 << index).map((value) => sized(Number(value)))),
    ...[i8, i16, i32].map((sized, index) => signed(8 << index).map((value) => sized(Number(value)))),
    bits(64).map(u64),
    signed(64).map(i64),
    fc.float().map(f32),
    fc.double().map(f64),
    fc.uint8Array(),
    bits(64).map((value) => new TimeStamp(value)),
    fc.uint8Array({ minLength: 12, maxLength: 12 }).map(Id.fromBytes),
  );
  const key = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.nat(20).map(String),
    fc.constantFrom('__proto__', '$u8', '$f32', '$bin', '$tim', '$mid'),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, scalar, tie('array'), tie('map')),
    array: fc.array(tie('value'), { maxLength: 5 }).map(a),
    map: fc
      .array(fc.tuple(key, tie('value')), { maxLength: 5 })
      .map((entries) => new NsonMap(entries))
      .map((map) => (map.size === 1 && [...map.keys()][0].startsWith('$') ? map.set('other', null) : map)),
  }));

  test('a random value comes back with the same bytes', () => {
    const property = fc.property(value, (original) => {
      const copy = fromExtendedJson(toExtendedJson(original));
      expect(serialize(a([copy]))).toEqual(serialize(a([original])));
    });
    fc.assert(property, runs);
  });

  test("base64 is the same as Node's", () => {
    const property = fc.property(fc.uint8Array(), (bytes) => {
      expect(JSON.parse(toExtendedJson(bytes))).toEqual({ $bin: Buffer.from(bytes).toString('base64') });
    });
    fc.assert(property, runs);
  });

  test('1024 levels are allowed, and a wrapper is not a level', () => {
    const nested = (depth, inner) => '['.repeat(depth) + inner + ']'.repeat(depth);
    const deepest = nested(1024, '{"$u8":1}');
    expect(toExtendedJson(fromExtendedJson(deepest))).toBe(deepest);
    for (const tooDeep of [nested(1025, ''), nested(1024, '{}'), '['.repeat(1e6), '{"k":'.repeat(1e6)]) {
      expect(refusal(tooDeep)).toMatchObject({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringMatching(/line 1.*1024/),
      });
    }
    expect(failure(() => toExtendedJson([fromExtendedJson(deepest)])).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('writing', () => {
  test('takes plain data and instances as m does', () => {
    class Lamp {
      @NsonField(u8) level = 3;
    }
    expect(toExtendedJson({ lamp: new Lamp(), gone: undefined, list: [undefined, 1, 0.5, 2n] })).toBe(
      '{"lamp":{"level":{"$u8":3}},"list":[null,1,{"$f64":0.5},{"$i64":2}]}',
    );
  });

  test.each([
    [{ $u8: 3 }, 'wrapper'],
    [{ $u8: 300 }, 'wrapper'],
    [{ $f64: f32(0.5) }, 'wrapper'],
    [{ $bin: 'AA==' }, 'wrapper'],
    ['\ud800', 'lone surrogate'],
    [2n ** 64n, 'u64'],
    [-(2n ** 63n) - 1n, 'i64'],
    [new Date(0), 'TimeStamp'],
  ])('refuses %o', (item, words) => {
    const error = failure(() => toExtendedJson({ list: [item] }));
    expect(error).toMatchObject({ code: 'INVALID_VALUE', path: 'list[0]', message: expect.stringContaining(words) });
  });

  test('refuses a cycle', () => {
    const map = m();
    expect(failure(() => toExtendedJson(map.set('self', map))).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('reading', () => {
  test.each([
    ['2147483647', 'I32(2147483647)'],
    ['2147483648', 'I64(2147483648)'],
    ['-2147483649', 'I64(-2147483649)'],
    ['9223372036854775807', 'I64(9223372036854775807)'],
    ['9223372036854775808', 'U64(9223372036854775808)'],
    ['0.5', 'F32(0.5)'],
    ['1E+2', 'F32(100.0)'],
    ['0.1', 'F64(0.1)'],
    ['1e39', 'F64(1e39)'],
    ['-0', 'F32(-0.0)'],
    ['{"$i8":-0}', 'I8(0)'],
    ['{"$f32":0.1}', 'F32(0.1)'],
    ['{"$f64":100000000000000000000000}', 'F64(1e23)'],
    [' {\r\n\t"\\u0024u8" : 1 } ', 'U8(1)'],
    ['"\\ud834\\uDD1E\\/"', '𝄞/'],
  ])('%j is %s', (text, expected) => {
    expect(String(fromExtendedJson(text))).toBe(expected);
  });

  test.each([
    '18446744073709551616',
    '-9223372036854775809',
    '1e309',
    '{"$u8":256}',
    '{"$u8":-1}',
    '{"$u8":1.5}',
    '{"$u8":"1"}',
    '{"$i64":9223372036854775808}',
    '{"$f32":1e39}',
    '{"$f64":null}',
    '{"$f64":"1"}',
    '{"$tim":-1}',
    '{"$bin":"A"}',
    '{"$bin":"-_8="}',
    '{"$bin":true}',
    '{"$mid":"0011"}',
    '{"$mid":1}',
  ])('%s has no value', (text) => {
    expect(refusal(`{"list": [\n  ${text}]}`)).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'list[0]',
      message: expect.stringContaining('line 2, column 3'),
    });
  });

  test.each([
    ['', 'TRUNCATED', 1, 'a JSON value'],
    ['[1,]', 'MALFORMED', 4, 'a JSON value'],
    ['[1 2]', 'MALFORMED', 4, '"," or "]"'],
    ['{a:1}', 'MALFORMED', 2, 'double quotes'],
    ['{"a" 1}', 'MALFORMED', 6, '":"'],
    ['{"a":1,"\\u0061":2}', 'MALFORMED', 8, 'repeated'],
    ['01', 'MALFORMED', 1, 'leading zero'],
    ['1.e1', 'MALFORMED', 3, 'a digit'],
    ['nil', 'MALFORMED', 2, 'null'],
    ['"\\x"', 'MALFORMED', 3, 'backslash'],
    ['"\\u12g4"', 'MALFORMED', 6, 'hexadecimal'],
    ['"\u001b"', 'MALFORMED', 2, 'U+001B'],
    ['["\\ud800"]', 'MALFORMED', 2, 'lone surrogate'],
    ['{"\udc00":1}', 'MALFORMED', 2, 'lone surrogate'],
    ['1 2', 'TRAILING_BYTES', 3, 'one value'],
  ])('%j is %s', (text, code, column, words) => {
    const error = refusal(text);
    expect(error.code).toBe(code);
    expect(error.message).toContain(`line 1, column ${column}:`);
    expect(error.message).toContain(words);
  });

  test('a column counts characters and the offset bytes', () => {
    expect(refusal('{\r\n"𝄞":?}')).toMatchObject({ offset: 10, message: expect.stringContaining('line 2, column 5') });
  });

  test('text that is cut anywhere is truncated', () => {
    const text = '{"a":[-1.5e+3,true,null,"\\u00e9\\n"],"b":{"$u8":1}}';
    for (let end = 0; end < text.length; end++) expect(refusal(text.slice(0, end)).code).toBe('TRUNCATED');
  });

  test('a huge number gets a short error', () => {
    expect(refusal('9'.repeat(2e6)).message.length).toBeLessThan(200);
  });

  test('refuses what is not text', () => {
    expect(refusal(new Uint8Array(2)).message).toContain('TextDecoder');
  });
});

describe('the parser and the printer', () => {
  test('agree with the built-in JSON on valid text', () => {
    const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), (data) => {
      const tree = parseJson(JSON.stringify(data, null, '\t'));
      expect(printJson(tree)).toBe(JSON.stringify(data));
      expect(printJson(tree, '  ')).toBe(JSON.stringify(data, null, 2));
    });
    fc.assert(property, runs);
  });

  test('accept the same runs of tokens as JSON.parse', () => {
    const accepts = (parse, text) => {
      try {
        parse(text);
        return true;
      } catch {
        return false;
      }
    };
    const tokens = fc.array(fc.constantFrom(...'[]{},:"\\01-+.eE \n\u00a0', '"a"', 'null'), { maxLength: 6 });
    const property = fc.property(
      tokens,
      (run) => accepts(parseJson, run.join('')) === accepts(JSON.parse, run.join('')),
    );
    fc.assert(property, { ...runs, numRuns: 5000 });
  });
});
