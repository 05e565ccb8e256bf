import {
  array,
  binary,
  bool,
  char,
  duration,
  enumeration,
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  i128,
  isize,
  map,
  NsonClass,
  NsonField,
  option,
  record,
  set,
  string,
  struct,
  timestamp,
  tuple,
  typedArray,
  u8,
  u16,
  u32,
  u64,
  u128,
  union,
  unit,
  usize,
  variant,
} from 'nson';
import * as std from 'nson/std';
import { make, type Twin, twin } from '../twin.js';

const F32_MAX = (2 - 2 ** -23) * 2 ** 127;
const notFinite = [Number.NEGATIVE_INFINITY, Number.NaN];

/** Rust's `[T; N]`. */
const several = (type, values: unknown[]) => twin(array(type, { length: values.length }), values);

const integers = { u8, i8, u16, i16, u32, i32, u64, i64, u128, i128 };

/** The least value, 1 and the greatest value of the integer type with this name. */
function samplesOf(name: string) {
  const bits = BigInt(name.slice(1).replace('size', '16'));
  const least = name.startsWith('i') ? -(2n ** (bits - 1n)) : 0n;
  const samples = [least, 1n, least + 2n ** bits - 1n];
  return bits > 32n ? samples : samples.map(Number);
}

export const power = enumeration(['On', 'Off']);
export const priority = enumeration(['Low', 'Normal', 'High'], { repr: u8, discriminants: { Low: 5, High: 255 } });
export const result = (Ok, Err) => variant({ Ok, Err }, { repr: u8 });

enum Speed {
  Slow = 10,
  Steady,
  Fast = 32767,
}

@NsonClass()
class Empty {}

const position = struct({ x: i16, y: i16 });
const at = { x: 3, y: -4 };

class Reading {
  @NsonField(u32) sensor!: number;
  @NsonField(position) at!: typeof at;
  @NsonField(array(f32, { length: 2 })) samples!: number[];
  @NsonField(power) power!: 'On' | 'Off';
  @NsonField(duration) age!: { secs: bigint; nanos: number };
}

class Route {
  @NsonField(string) label!: string;
  @NsonField(array(position)) stops!: (typeof at)[];
}

class Circle {
  @NsonField(f32) radius!: number;
}

class Rectangle {
  @NsonField(u16) width!: number;
  @NsonField(u32) height!: number;
}

const command = variant({ Stop: null, Level: u8, Color: tuple(u8, u8, u8), Fade: struct({ to: u8, millis: u32 }) });
const shape = union(
  { Point: Empty, Circle, Rectangle },
  { repr: u32, discriminants: { Point: 7, Rectangle: 0x01020304 } },
);

const scalars = {
  ...Object.fromEntries(Object.entries(integers).map(([name, type]) => [name, several(type, samplesOf(name))])),
  f32: several(f32, [1.5, -0, F32_MAX, ...notFinite]),
  f64: several(f64, [0.1, -0, Number.MAX_VALUE, ...notFinite]),
  usize: several(usize, [0, 1, 65535]),
  'usize above its limit': twin(usize, 65536),
  isize: several(isize, [-32768, -1, 32767]),
  'isize above its limit': twin(isize, 32768),
  'isize below its limit': twin(isize, -32769),
  bool: several(bool, [false, true]),
  char: several(char, ['\0', 'é', '\ud7ff', '\ue000', '🦀', '\u{10ffff}']),
  unit: twin(unit, null),
  SystemTime: twin(timestamp('s'), new Date(1_718_000_000_000)),
  Duration: several(duration, [
    { secs: 0n, nanos: 0 },
    { secs: 90n, nanos: 500_000_000 },
    { secs: 2n ** 64n - 1n, nanos: 999_999_999 },
  ]),
};

const collections = {
  strings: several(string, ['', 'plain', 'é€🦀\0', '\ufeffmark']),
  'longest string': twin(string, 'a'.repeat(65535)),
  'string above the limit': twin(string, 'a'.repeat(65536)),
  'string above the limit in bytes alone': twin(string, 'é'.repeat(32768)),
  binary: twin(binary, Uint8Array.of(0, 127, 255)),
  'longest binary': twin(binary, new Uint8Array(65535).fill(7)),
  'binary above the limit': twin(binary, new Uint8Array(65536).fill(7)),
  arrays: twin(array(array(u16)), [[1, 258], []]),
  'array of units': twin(array(unit), [null, null, null]),
  'longest array': twin(array(bool), Array(65535).fill(true)),
  'array above the limit': twin(array(bool), Array(65536).fill(true)),
  'typed array': twin(typedArray(Float32Array), Float32Array.of(1.5, -2)),
  'typed array above the limit': twin(typedArray(Int16Array), new Int16Array(65536)),
  'fixed arrays': several(array(u16, { length: 2 }), [
    [1, 2],
    [3, 4],
  ]),
  'empty fixed array': several(u32, []),
  'map as pairs': twin(map(u8, u16), new Map().set(3, 258).set(1, 4)),
  'set as an array': twin(set(i16), new Set([9, -1])),
  tuple: twin(tuple(u8, i32, u64), [1, -2, 3n]),
  Option: several(option(u16), [null, 258]),
  'Option of an empty class': several(option(Empty), [null, new Empty()]),
  'Option of a string': several(option(string), ['hi', null]),
  Result: several(result(u8, i32), [
    { tag: 'Ok', value: 7 },
    { tag: 'Err', value: -2 },
  ]),
};

/** The crate writes these without the count that its reader expects. */
export const countless: Record<string, Twin> = {
  map: twin(map(u8, u16), new Map().set(3, 258).set(1, 4).set(2, 5)),
  'empty map': twin(map(u8, u16), new Map()),
  record: twin(record(string), { b: 'x', a: '' }),
  set: twin(set(i16), new Set([9, -1, 4])),
};

const structs = {
  'empty class': twin(Empty, new Empty()),
  struct: twin(position, at),
  'struct with options': twin(struct({ main: option(u16), spare: option(u16) }), { main: 3300, spare: null }),
  'tuple struct': twin(tuple(u8, char, bool, usize, f64), [1, 'ß', true, 300, -0.5]),
  class: twin(
    Reading,
    make(Reading, { sensor: 70000, at, samples: [0.5, 8], power: 'Off', age: { secs: 2n, nanos: 5 } }),
  ),
  'class with no largest size': twin(Route, make(Route, { label: 'home', stops: [at, at] })),
};

const reprs = Object.entries({ ...integers, usize: u16, isize: i16 }).map(([name, repr]) => {
  const ends = enumeration(['First', 'Last'], { repr, discriminants: { Last: samplesOf(name)[2] } });
  return [`repr ${name}`, several(ends, ['First', 'Last'])];
});

const enums = {
  enumeration: several(power, ['Off', 'On']),
  'numeric enum': several(enumeration(Speed), [Speed.Slow, Speed.Steady, Speed.Fast]),
  'repr and discriminants': several(priority, ['Low', 'Normal', 'High']),
  variant: several(command, [
    { tag: 'Stop' },
    { tag: 'Level', value: 200 },
    { tag: 'Color', value: [255, 128, 0] },
    { tag: 'Fade', value: { to: 10, millis: 1500 } },
  ]),
  union: several(shape, [new Empty(), make(Circle, { radius: 2.5 }), make(Rectangle, { width: 3, height: 4 })]),
  ...Object.fromEntries(reprs),
};

const stdTypes = {
  ipAddr: several(std.ipAddr, ['192.0.2.7', '2001:db8::1']),
  socketAddr: several(std.socketAddr, ['192.0.2.7:80', '[2001:db8::1%3]:65535']),
  systemTime: several(std.systemTime, [new Date(1_700_000_000_000), new Date(-1000)]),
  exactSystemTime: several(
    std.exactSystemTime,
    [1_700_000_000n, -1n].map((secs) => ({ secs, nanos: 0 })),
  ),
  result: several(std.result(u8, u16), [
    { tag: 'Ok', value: 1 },
    { tag: 'Err', value: 300 },
  ]),
  RangeInclusive: twin(std.range(u16), { start: 1, end: 300 }),
  bound: several(std.bound(u8), [{ tag: 'Unbounded' }, { tag: 'Included', value: 3 }, { tag: 'Excluded', value: 4 }]),
  nonZero: twin(std.nonZero(usize), 1),
  osString: twin(std.osString, 'aé'),
};

/** Every case, under the name of its twin in src/bin/oct/cases.rs. */
export const cases: Record<string, Twin> = {
  ...scalars,
  ...collections,
  ...countless,
  ...stdTypes,
  ...structs,
  ...enums,
};
