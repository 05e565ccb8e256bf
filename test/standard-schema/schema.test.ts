import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import {
  array,
  binary,
  convert,
  map,
  NsonClass,
  NsonField,
  option,
  record,
  string,
  struct,
  tuple,
  u8,
  u64,
  variant,
} from 'nson';
import { standardSchema } from 'nson/standard-schema';
import { expect, test } from 'vitest';

class Line {
  @NsonField(u8, { name: 'unit_count', aliases: ['n'] }) unitCount = 1;
}
class Order {
  @NsonField(u64) id = 1n;
  @NsonField(array(Line), { name: 'order_lines' }) lines = [new Line()];
}
class Flat {
  @NsonField(Line, { flatten: true }) line = new Line();
  @NsonField(record(u8), { flatten: true }) rest = {};
}
const External = variant({ A: Line, B: null });
class FlatEnum {
  @NsonField(External, { flatten: true }) kind;
}
@NsonClass({ denyUnknownFields: true })
class Strict {}
const Tagged = variant({ A: Line }, { tag: 'type' });
const Untagged = variant({ A: struct({ a: u8 }), B: struct({ a: string }) }, { untagged: true });

const validate = (type, data, options = undefined) => standardSchema(type, options)['~standard'].validate(data);

test('gives the value for JSON data', () => {
  expect(standardSchema(Order)['~standard']).toMatchObject({ version: 1, vendor: 'nson' });
  expect(validate(Order, { id: '1', order_lines: [{ n: 1 }] })).toStrictEqual({ value: new Order() });
  expect(validate(option(u8), null)).toStrictEqual({ value: null });
});

test.each([
  [u8, undefined, []],
  [Order, { id: '1', order_lines: [{ n: 1 }, { unit_count: 300 }] }, ['order_lines', 1, 'unit_count']],
  [Order, { id: '1', order_lines: [{ n: 'x' }] }, ['order_lines', 0, 'n']],
  [Order, { id: '1', order_lines: [{}] }, ['order_lines', 0, 'unit_count']],
  [Flat, { unit_count: -1 }, ['unit_count']],
  [Flat, {}, ['unit_count']],
  [Flat, { n: 1, 'a.b': 'x' }, ['a.b']],
  [FlatEnum, { A: { n: 'x' } }, ['A', 'n']],
  [Strict, { extra: 1 }, ['extra']],
  [External, { A: { n: 'x' } }, ['A', 'n']],
  [Tagged, { type: 'A', n: 'x' }, ['n']],
  [Tagged, { type: 'Z' }, ['type']],
  [Tagged, {}, ['type']],
  [variant({ A: Line }, { tag: 't', content: 'c' }), { t: 'A', c: { n: 'x' } }, ['c', 'n']],
  [array(Untagged), [{ a: 'x' }, { a: true }], [1]],
  [tuple(Untagged, u8), [{ a: 'x' }, 'x'], [1]],
  [map(u64, u8), { 7: 'x' }, ['7']],
  [map(u8, u8), { 1: 1, x: 1 }, ['x']],
  [map(Line, u8), [[{ n: 1 }, 'x']], [0, 1]],
  [record(binary), JSON.parse('{"__proto__":[1,256]}'), ['__proto__', 1]],
])('case %#: the path of an issue has the keys of the input', (type, data, path) => {
  expect(validate(type, data)).toEqual({ issues: [{ message: expect.stringMatching(/\w+ \w+/), path }] });
});

test("a limit and a converter's refusal are issues", () => {
  const refusing = convert(u8, { to: Number, from: () => JSON.parse('') });
  expect(validate(array(refusing), [1]).issues).toMatchObject([{ path: [0] }]);
  expect(validate(array(Line), Array(100).fill({ n: 1 }), { maxMemory: 100 }).issues[0].message).toContain('maxMemory');
});

test('a wrong declaration throws at once', () => {
  expect(() => standardSchema(struct({ a: 1 }))).toThrow(expect.objectContaining({ code: 'INVALID_SCHEMA' }));
});

test("Hono's validator hands the instance to the handler, and answers bad data with the issues", async () => {
  const seen = [];
  const app = new Hono().post('/', sValidator('json', standardSchema(Order)), (c) => {
    seen.push(c.req.valid('json'));
    return c.body(null, 204);
  });
  const post = (data) =>
    app.request('/', { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(data) });

  expect((await post({ id: '1', order_lines: [{ unit_count: 1 }] })).status).toBe(204);
  const refused = await post({ id: '1', order_lines: [{ unit_count: '1' }] });
  expect([refused.status, (await refused.json()).error]).toEqual([
    400,
    [{ message: 'expected a whole number, found "1"', path: ['order_lines', 0, 'unit_count'] }],
  ]);
  expect(seen).toStrictEqual([new Order()]);
});
