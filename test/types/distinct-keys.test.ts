import * as n from 'nson';
import { fromJson, toJson } from 'nson/json';
import { ipAddr } from 'nson/std';
import { describe, expect, it } from 'vitest';
import { formats } from '../support/formats.js';

const ID = '550e8400-e29b-41d4-a716-446655440000';
const lowered = n.convert(n.string, { to: (key) => key.toLowerCase(), from: (key) => key.toLowerCase() });
const refusal = (words: string, path?: string) =>
  expect.objectContaining({ code: 'INVALID_VALUE', message: expect.stringContaining(words), ...(path && { path }) });
const [writtenAlike, readAlike] = ['written exactly like', 'both read as the same'];

/** A type, two values that it writes alike, and a third that differs. */
const keys = {
  uuid: [n.uuid, ID, ID.toUpperCase(), ID.replace('5', '6')],
  ipAddr: [ipAddr, '::1', '0:0:0:0:0:0:0:1', '::2'],
  timestamp: [n.timestamp('s'), new Date(1000), new Date(1500), new Date(2000)],
  fixed: [n.fixed(n.i16, 10), 0.11, 0.12, 0.2],
  f32: [n.f32, 0.1, 0.1 + 1e-12, 0.5],
  convert: [lowered, 'a', 'A', 'b'],
  string: [n.string, 'a\ufffd', 'a\ud800', 'b\ud800'],
  bounded: [n.bounded(n.string, 9), 'a\udc00', 'a\ud800', 'b'],
  option: [n.option(n.u8), null, undefined, 1],
  struct: [n.struct({ x: n.u8 }), { x: 1 }, { x: 1 }, { x: 2 }],
};
const mapOf = (...list) => new Map(list.map((key, index) => [key, index]));

describe.each(formats)('keys in $name', (format) => {
  const carried = Object.entries(keys).filter(([name]) => name !== 'uuid' || format.name !== 'Oct');

  it.each(carried)('of type %s are refused when two are written alike', (name, [key, first, alike, other]) => {
    const [set, map] = [n.set(key), n.map(key, n.u8)];
    expect(() => format.encode(set, new Set([first, other, alike]))).toThrow(refusal(writtenAlike, '[2]'));
    expect(format.decode(set, format.encode(set, new Set([first, other]))).size).toBe(2);
    if (!format.anyMapKey && !['uuid', 'convert', 'string', 'bounded'].includes(name)) return;
    expect(() => format.encode(map, mapOf(first, other, alike))).toThrow(refusal(writtenAlike));
    expect([...format.decode(map, format.encode(map, mapOf(first, other))).values()]).toEqual([0, 1]);
  });

  it('with lone surrogates are refused in a record, however often it is written', () => {
    const codec = format.codecOf(n.record(n.u8));
    for (let round = 0; round < 3; round++)
      expect(() => codec.encode({ 'a\ud800': 1, 'a\ufffd': 2 })).toThrow(refusal(writtenAlike, '["a\ufffd"]'));
  });

  it.runIf(format.keyed)('with lone surrogates are refused in a dynamic value and a flattened record', () => {
    class Open {
      rest = { '\ud800': 1, '\ud801': 2 };
    }
    n.NsonField(n.record(n.u8), { flatten: true })(Open.prototype, 'rest');
    expect(() => format.encode(Open, new Open())).toThrow(refusal(writtenAlike));
    expect(() => format.encode(n.dynamic, n.m(new Open().rest))).toThrow(refusal(writtenAlike));
    expect(() => toJson(new Open())).toThrow(refusal(writtenAlike));
  });

  it('that a conversion merges are refused when read, and a plain repeat wins', () => {
    const bytes = format.encode(n.map(n.string, n.u8), mapOf('a', 'b', 'A'));
    expect(() => format.decode(n.map(lowered, n.u8), bytes)).toThrow(refusal(readAlike, 'a'));
    const repeated = bytes.with(bytes.lastIndexOf(0x41), 0x61);
    expect(Object.fromEntries(format.decode(n.map(lowered, n.u8), repeated))).toEqual({ a: 2, b: 1 });
    const readSet = (...items) => format.decode(n.set(lowered), format.encode(n.array(n.string), items));
    expect(() => readSet('a', 'b', 'a', 'B')).toThrow(refusal(readAlike, '[3]'));
    expect([...readSet('A', 'b', 'A', 'b')]).toEqual(['a', 'b']);
  });

  it('that a conversion merges can be read through a conversion to objects', () => {
    const boxed = n.convert(n.string, { to: ({ key }) => key, from: (key) => ({ key }) });
    const bytes = format.encode(n.map(n.string, n.u8), mapOf('a', 'A'));
    expect(format.decode(n.map(boxed, n.u8), bytes)).toEqual(mapOf({ key: 'a' }, { key: 'A' }));
  });

  it.runIf(format.keyed && format.name !== 'mbon')('that are a name and its alias are refused in a map', () => {
    const bytes = format.encode(n.map(n.enumeration(['New', 'Old']), n.u8), mapOf('New', 'Old'));
    const type = n.map(n.enumeration(['New'], { aliases: { New: ['Old'] } }), n.u8);
    expect(() => format.decode(type, bytes)).toThrow(refusal(readAlike));
    expect(() => fromJson(type, { New: 0, Old: 1 })).toThrow(refusal(readAlike));
  });

  it('of a set are not confused with those of the sets inside it', () => {
    const Tree = n.struct({ below: n.set(() => Tree) });
    const tree = (...below) => ({ below: new Set(below) });
    const value = tree(tree(), tree(tree()), tree(tree(), tree(tree())));
    expect(format.decode(Tree, format.encode(Tree, value))).toEqual(value);
    expect(() => format.encode(Tree, tree(tree(tree()), tree(tree())))).toThrow(refusal(writtenAlike, 'below[1]'));
  });
});

describe('keys in JSON', () => {
  it.each(Object.entries(keys))('of type %s are refused when written alike', (_, [key, first, alike, other]) => {
    const [set, map] = [n.set(key), n.map(key, n.u8)];
    expect(() => toJson(new Set([first, other, alike]), { type: set })).toThrow(refusal(writtenAlike, '[2]'));
    expect(() => toJson(mapOf(first, other, alike), { type: map })).toThrow(refusal(writtenAlike));
    expect(fromJson(set, toJson(new Set([first, other]), { type: set })).size).toBe(2);
    expect(fromJson(map, toJson(mapOf(first, other), { type: map })).size).toBe(2);
  });

  it('with lone surrogates are refused in a record', () => {
    expect(() => toJson({ '\ud800': 1, '\ud801': 2 }, { type: n.record(n.u8) })).toThrow(refusal(writtenAlike));
  });

  it('that a conversion merges are refused when read, and a plain repeat wins', () => {
    const read = (...list) =>
      fromJson(
        n.map(n.f32, n.u8),
        [...list.entries()].map(([index, key]) => [key, index]),
      );
    expect(() => fromJson(n.map(lowered, n.u8), { a: 1, A: 2 })).toThrow(refusal(readAlike));
    expect(() => fromJson(n.set(lowered), ['a', 'a', 'A'])).toThrow(refusal(readAlike, '[2]'));
    expect(() => read(0.5, 0.5 + 1e-12)).toThrow(refusal(readAlike, '[1]'));
    expect([...read(0.5, 0.5)]).toEqual([[0.5, 1]]);
  });

  it('that are unknown variants lose no value of a map, and are one item of a set', () => {
    const Kind = n.enumeration(['Known', 'Other'], { other: 'Other' });
    expect(() => fromJson(n.map(Kind, n.u8), { New: 1, Newer: 2 })).toThrow(refusal(readAlike));
    expect([...fromJson(n.set(Kind), ['New', 'Newer'])]).toEqual(['Other']);
  });
});
