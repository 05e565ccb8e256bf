import {
  array,
  binary,
  bool,
  char,
  convert,
  deserialize,
  f32,
  f64,
  i8,
  i32,
  i64,
  map,
  type NsonType,
  option,
  serialize,
  string,
  struct,
  tuple,
  u8,
  u16,
  u32,
  u64,
  unit,
  variant,
} from 'nson';
import { embedded, mbon } from 'nson/mbon';
import { refusedAs, sequence, series, twin } from '../twin.js';

const signal: NsonType<unknown> = variant({
  Off: null,
  Idle: null,
  Level: u8,
  Trim: i8,
  Text: string,
  Span: tuple(u8, u8),
  Next: () => signal,
});
const signals = array(signal);
const off = { tag: 'Off' };
const of = (tag: string, value: unknown) => ({ tag, value });
const texts = array(string);
const options = array(option(u32));
const uneven = struct({ a: u8, bc: u8 });
const nulls = (length: number) => series(length, () => null);
const bytes = (...items: number[]) => Uint8Array.from(items);

const content = struct({ a: string, b: i32 });
const greeting = convert(embedded, {
  to: (value: { a: string; b: number }) => serialize(value, { type: content, format: mbon }),
  from: (object: Uint8Array) => deserialize(content, object, { format: mbon }),
});

export const marks = {
  'strings of one length': twin(texts, ['ab', 'cd', 'é']),
  'strings whose last differs': twin(texts, ['ab', 'cd', 'e']),
  'one string': twin(texts, ['ab']),
  'binaries of one length': twin(array(binary), [bytes(1, 2), bytes(3, 4)]),
  'tuple of one mark': twin(tuple(u8, i8, bool, char), [200, -1, true, 'a']),
  'chars of one mark': twin(tuple(array(char), array(char)), [[...'ab'], [...'é🦀']]),
  'arrays of one length': twin(array(array(u16)), [
    [1, 2],
    [3, 4],
  ]),
  'arrays of two lengths': twin(array(array(u16)), [[1, 2], [3]]),
  'arrays three deep': twin(array(array(array(u8))), [
    [[1], [2]],
    [[3], [4]],
  ]),
  'empty arrays': twin(array(array(u8)), [[], []]),
  'unlike lists of one size': twin(array(texts), [
    ['a', 'bcd'],
    ['efg', 'h'],
  ]),
  'an array beside a list': twin(array(texts), [
    ['ab', 'cd'],
    ['a', 'bcd'],
  ]),
  'options all present': twin(options, [1, 2]),
  'options all absent': twin(options, nulls(3)),
  'options mixed': twin(options, [1, null]),
  'arrays of nulls': twin(array(array(unit)), [nulls(2), nulls(2), nulls(2)]),
  '65,536 nulls': twin(array(unit), nulls(65_536)),
  'unit variants': twin(signals, [off, { tag: 'Idle' }]),
  'variants of one payload mark': twin(signals, [of('Level', 200), of('Trim', -1)]),
  'variants of several payload marks': twin(signals, [off, of('Level', 1), of('Text', 'a'), of('Span', [1, 2])]),
  'variants within variants': twin(signals, [of('Next', of('Level', 1)), of('Next', of('Trim', 2))]),
  'class of one mark': twin(struct({ a: f32, b: f32 }), { a: 1.5, b: 2.5 }),
  'class with unlike values': twin(struct({ a: u8, b: u16 }), { a: 1, b: 2 }),
  'class with unlike keys': twin(uneven, { a: 1, bc: 2 }),
  'classes that differ by value': twin(
    array(struct({ a: string, b: string }), { length: 3 }),
    ['x', 'y', 'zz'].map((b) => ({ a: 'w', b })),
  ),
  'classes of nulls': twin(
    array(struct({ a: unit, b: option(u8) }), { length: 2 }),
    series(2, () => ({ a: null, b: null })),
  ),
  'map of one mark': twin(map(string, u8), new Map().set('ab', 1).set('cd', 2)),
  'map with unlike values': twin(map(string, string), new Map().set('a', 'x').set('b', 'yz')),
  'maps in a map': twin(map(u8, map(u8, u8)), new Map().set(1, new Map([[2, 3]])).set(4, new Map([[5, 6]]))),
  'empty maps': twin(array(map(string, u8)), [new Map(), new Map()]),
  "integers take the reader's sign": twin(tuple(u8, u8, i64, u64), [200, 200, -5n, 7n], {
    type: tuple(u32, i32, i8, u16),
    value: [200, -56, -5, 7],
  }),
  'double read as a float': twin(f64, 0.1, { type: f32, value: Math.fround(0.1) }),
  'integer is no float': refusedAs(u8, 1, f64, 'TYPE_MISMATCH', ''),
  'binary is no array': refusedAs(binary, bytes(1), array(u8), 'TYPE_MISMATCH', ''),
  'embedded object': twin(greeting, { a: 'hi', b: -2 }),
  'embedded of one length': twin(array(embedded), [bytes(1, 2), bytes(3, 4)]),
  'embedded of two lengths': twin(array(embedded), [bytes(1), bytes()]),
  'embedded beside binary': twin(struct({ a: embedded, b: binary }), { a: bytes(1), b: bytes(2) }),
  'sequence of scalars': sequence([i32, string, u8], [32, 'Hello World', 0x61]),
  'sequence of containers': sequence([array(unit), uneven, signal], [nulls(2), { a: 1, bc: 2 }, off]),
};
